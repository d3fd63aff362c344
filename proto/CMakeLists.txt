set(files contents exchange history item market packing pair participant plan pool probe round
          server service simulation)
list(TRANSFORM files PREPEND matchprobe/v1/)
add_proto_library(matchprobe_messages ROOT ${CMAKE_CURRENT_SOURCE_DIR} FILES ${files})
target_precompile_headers(matchprobe_messages PRIVATE ${PROTOBUF_HEADERS})

add_proto_library(matchprobe_grpc GRPC ROOT ${CMAKE_CURRENT_SOURCE_DIR} FILES matchprobe/v1/service)
target_link_libraries(matchprobe_grpc PUBLIC matchprobe_messages gRPC::grpc++)

add_library(matchprobe_proto names.cc pair_columns.cc parts.cc)
target_link_libraries(matchprobe_proto PUBLIC matchprobe_messages matchprobe_status)
