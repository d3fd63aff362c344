# Most of the time to compile a file goes into the libraries' headers, so each target parses them
# once.
set(BASIC_HEADERS
  <algorithm> <cmath> <functional> <map> <memory> <optional> <span> <string> <vector>
  <absl/container/flat_hash_map.h> <absl/container/flat_hash_set.h> <absl/status/statusor.h>
  <absl/strings/str_cat.h> <absl/strings/str_join.h>)
set(PROTOBUF_HEADERS
  <google/protobuf/generated_message_reflection.h> <google/protobuf/message.h>
  <google/protobuf/wire_format.h>)
set(API_HEADERS ${BASIC_HEADERS} <matchprobe/v1/service.pb.h>)
