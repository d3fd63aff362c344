set(files app contents dating exchange file history item market packing pair participant plan pool
          privacy probe programme round server service simulation sync view)
list(TRANSFORM files PREPEND matchprobe/v1/)
add_proto_library(matchprobe_messages ROOT ${CMAKE_CURRENT_SOURCE_DIR} FILES ${files})
target_precompile_headers(matchprobe_messages PRIVATE ${PROTOBUF_HEADERS})

add_proto_library(matchprobe_grpc GRPC ROOT ${CMAKE_CURRENT_SOURCE_DIR} FILES matchprobe/v1/service)
target_link_libraries(matchprobe_grpc PUBLIC matchprobe_messages gRPC::grpc++)

add_library(matchprobe_proto dates.cc names.cc pair_columns.cc parts.cc people.cc settings.cc)
target_link_libraries(matchprobe_proto PUBLIC matchprobe_messages matchprobe_status 
                      PRIVATE absl::flat_hash_map absl::time)

# Generated code has no comments, and those of the settings are the command line's help.
set(commented ${MATCHPROBE_GENERATED}/pool_with_comments)
add_custom_command(
  OUTPUT ${commented}.cc
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --include_source_info -o${commented}.binpb
          matchprobe/v1/pool.proto
  COMMAND ${CMAKE_COMMAND} -DFROM=${commented}.binpb -DTO=${commented}.cc -DNAME=PoolProtoWithComments
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS matchprobe/v1/pool.proto
  VERBATIM)
target_sources(matchprobe_proto PRIVATE ${commented}.cc)
