# Most of the time to compile a file goes into the libraries' headers: parsing them, and compiling
# the same templates again. So each target precompiles them, and compiles the files of a directory
# as one. Two files in a directory must therefore not give the same name to private helpers.
option(MATCHPROBE_UNITY "Compile each directory as one file; turn off to rebuild less after an edit" ON)

set(BASIC_HEADERS
  <algorithm> <cmath> <functional> <map> <memory> <optional> <span> <string> <vector>
  <absl/container/flat_hash_map.h> <absl/container/flat_hash_set.h> <absl/status/statusor.h>
  <absl/strings/str_cat.h> <absl/strings/str_join.h>)
set(PROTOBUF_HEADERS
  <google/protobuf/generated_message_reflection.h> <google/protobuf/message.h>
  <google/protobuf/wire_format.h>)
set(API_HEADERS ${BASIC_HEADERS} <matchprobe/v1/service.pb.h>)

# For code that takes longer to optimise than it ever runs.
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O[23]")
  set(LIGHT_OPTIMISATION $<$<CONFIG:Release>:-O1>)
endif()

# share_compile_time(<target> <headers to precompile>...)
# Call it once the target has all its sources.
function(share_compile_time target)
  if(ARGN)
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MATCHPROBE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(source ${source} ABSOLUTE)
    get_filename_component(directory ${source} DIRECTORY)
    file(RELATIVE_PATH directory ${PROJECT_SOURCE_DIR} ${directory})
    string(MAKE_C_IDENTIFIER ${directory} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
