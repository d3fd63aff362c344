set(files app contents dating exchange file guest history item market packing pair participant plan
          pool privacy probe programme round server service simulation sync view)
list(TRANSFORM files PREPEND matchprobe/v1/)
add_proto_library(matchprobe_messages ROOT ${CMAKE_CURRENT_SOURCE_DIR} FILES ${files})
target_precompile_headers(matchprobe_messages PRIVATE ${PROTOBUF_HEADERS})

add_proto_library(matchprobe_grpc GRPC ROOT ${CMAKE_CURRENT_SOURCE_DIR} FILES matchprobe/v1/service)
target_link_libraries(matchprobe_grpc PUBLIC matchprobe_messages gRPC::grpc++)
target_compile_options(matchprobe_grpc PRIVATE ${LIGHT_OPTIMISATION})

add_library(matchprobe_proto
  comments.cc dates.cc names.cc pair_columns.cc parts.cc people.cc settings.cc)
target_link_libraries(matchprobe_proto PUBLIC matchprobe_messages matchprobe_status
                      PRIVATE absl::flat_hash_map absl::time)

# Generated code has no comments. The command line's help and the OpenAPI description need them.
set(commented ${MATCHPROBE_GENERATED}/protos_with_comments)
list(TRANSFORM files APPEND .proto)
add_custom_command(
  OUTPUT ${commented}.cc
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --include_source_info -o${commented}.binpb
          ${files}
  COMMAND ${CMAKE_COMMAND} -DFROM=${commented}.binpb -DTO=${commented}.cc -DNAME=ProtosWithComments
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${files}
  VERBATIM)
target_sources(matchprobe_proto PRIVATE ${commented}.cc)
set_source_files_properties(${commented}.cc PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
