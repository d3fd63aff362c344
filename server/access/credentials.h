// A directory with all that a secure server needs, made on its first start.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace matchprobe::server {

struct Credentials {
  struct Made {
    bool certificate = false;  // With its key.
    bool first_token = false;
  };

  std::filesystem::path certificate() const { return directory / "server.crt"; }
  std::filesystem::path key() const { return directory / "server.key"; }
  std::filesystem::path tokens() const { return directory / "tokens"; }
  // The secret of a token that manages the default operator's pools. The server never reads it.
  std::filesystem::path first_token() const { return directory / "first.token"; }

  // Makes the certificate, for loopback and `names`, and the tokens, each unless it is there.
  // Servers that start together get the same.
  absl::StatusOr<Made> MakeMissing(const std::vector<std::string>& names) const;

  std::filesystem::path directory;
};

}  // namespace matchprobe::server
