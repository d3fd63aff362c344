# The console, as one function that returns all its files. Packages and generated code go into the
# source tree, where Node's tools look for them.
find_program(NPM npm REQUIRED)
find_program(NODE node REQUIRED)

set(packages ${CMAKE_CURRENT_BINARY_DIR}/packages.stamp)
add_custom_command(
  OUTPUT ${packages}
  COMMAND ${NPM} ci --no-audit --no-fund --prefer-offline --ignore-scripts --loglevel=error
  COMMAND ${CMAKE_COMMAND} -E touch ${packages}
  DEPENDS ${PROJECT_SOURCE_DIR}/package-lock.json
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)

file(GLOB protos ${PROJECT_SOURCE_DIR}/proto/matchprobe/v1/*.proto)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*)
file(GLOB examples ${PROJECT_SOURCE_DIR}/examples/*/*.csv)
set(bundle ${CMAKE_CURRENT_BINARY_DIR}/console)
add_custom_command(
  OUTPUT ${bundle}.cc
  COMMAND ${CMAKE_COMMAND} -E make_directory build
  COMMAND protobuf::protoc -I${PROJECT_SOURCE_DIR}/proto --es_out=build --es_opt=target=ts,json_types=true
          --plugin=${PROJECT_SOURCE_DIR}/node_modules/.bin/protoc-gen-es ${protos}
  COMMAND ${NODE} build.mjs ${bundle}.json
  COMMAND ${CMAKE_COMMAND} -DFROM=${bundle}.json -DTO=${bundle}.cc -DNAME=ConsoleBundle
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${packages} ${protos} ${sources} ${examples} build.mjs
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)
add_library(matchprobe_console ${bundle}.cc)
target_compile_options(matchprobe_console PRIVATE -Wno-overlength-strings)
