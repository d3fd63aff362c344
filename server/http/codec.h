// Messages as bytes: protobuf's own encoding, or its standard mapping to JSON.
#pragma once

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "google/protobuf/message.h"

namespace matchprobe::server {

enum class Codec : uint8_t { kProto, kJson };

std::string Encode(Codec codec, const google::protobuf::Message& message);

// In JSON, a field that is unknown, given twice or of the wrong type is an error that names it.
absl::Status Decode(Codec codec, const std::string& bytes, google::protobuf::Message& message);

}  // namespace matchprobe::server
