#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace matchprobe::server {

// An address to listen on.
struct Address {
  std::string host;  // An IPv6 address keeps its brackets.
  int port = 0;

  // Only what is sure to be: `localhost`, 127.0.0.0/8 and [::1].
  bool IsLoopback() const;
};

// Reads HOST:PORT.
absl::StatusOr<Address> ParseAddress(const std::string& text);

}  // namespace matchprobe::server
