#include "server/address.h"

#include <arpa/inet.h>

#include <cstdint>
#include <limits>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "status/reason.h"

namespace matchprobe::server {

bool Address::IsLoopback() const {
  in_addr ipv4{};
  return host == "localhost" || host == "[::1]" ||
         (inet_pton(AF_INET, host.c_str(), &ipv4) == 1 && absl::StartsWith(host, "127."));
}

absl::StatusOr<Address> ParseAddress(const std::string& text) {
  const size_t colon = text.rfind(':');
  Address address{.host = text.substr(0, colon)};
  if (colon == std::string::npos || address.host.empty() ||
      !absl::SimpleAtoi(text.substr(colon + 1), &address.port) || address.port < 0 ||
      address.port > std::numeric_limits<uint16_t>::max()) {
    return Error(reason::kInvalidValue, Quote(text),
                 " is not an address of the form HOST:PORT, such as 127.0.0.1:50051");
  }
  return address;
}

}  // namespace matchprobe::server
