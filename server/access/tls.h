// A server's certificate and key: read and checked, or made anew.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace matchprobe::server {

// All in PEM.
struct Tls {
  std::string certificate;  // With any chain after it.
  std::string key;
  std::string client_authority;  // If there is one, every caller needs a certificate from it.

  bool operator==(const Tls&) const = default;
};

// Where each of those is kept. The last may be empty.
struct TlsFiles {
  std::string certificate;
  std::string key;
  std::string client_authority;
};

// It checks what gRPC would only fail on.
absl::StatusOr<Tls> ReadTls(const TlsFiles& files);

// For loopback and these host names or IP addresses, for ten years. It signs nothing but itself.
absl::StatusOr<Tls> MakeSelfSigned(const std::vector<std::string>& names);

}  // namespace matchprobe::server
