set(MATCHPROBE_GENERATED ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${MATCHPROBE_GENERATED})

# add_proto_library(<target> [GRPC] ROOT <dir> FILES <paths under ROOT, without .proto>...)
# Compiles the messages of the files or, with GRPC, their services.
function(add_proto_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "GRPC" "ROOT" "FILES")
  if(arg_GRPC)
    set(suffix grpc.pb)
    set(output --grpc_out=${MATCHPROBE_GENERATED}
               --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  else()
    set(suffix pb)
    set(output --cpp_out=${MATCHPROBE_GENERATED})
  endif()
  list(TRANSFORM arg_FILES REPLACE ".+" "${arg_ROOT}/\\0.proto" OUTPUT_VARIABLE protos)
  list(TRANSFORM arg_FILES REPLACE ".+" "${MATCHPROBE_GENERATED}/\\0.${suffix}.cc"
       OUTPUT_VARIABLE sources)
  list(TRANSFORM sources REPLACE "cc$" "h" OUTPUT_VARIABLE headers)
  add_custom_command(
    OUTPUT ${sources} ${headers}
    COMMAND protobuf::protoc -I${arg_ROOT} -I${PROJECT_SOURCE_DIR}/proto ${output} ${protos}
    DEPENDS ${protos}
    VERBATIM)
  add_library(${target} ${sources})
  target_include_directories(${target} SYSTEM PUBLIC $<BUILD_INTERFACE:${MATCHPROBE_GENERATED}>)
  target_compile_options(${target} PRIVATE -w -fno-sanitize=undefined)
  target_link_libraries(${target} PUBLIC protobuf::libprotobuf)
endfunction()
