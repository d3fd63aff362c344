// Which server a command talks to, and how: from its options, or else from the environment.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/options/arguments.h"
#include "client/client.h"

namespace matchprobe::cli {

Parameters ConnectionOptions();

struct Connection {
  static absl::StatusOr<Connection> Read(const Arguments& arguments);

  client::Client MakeClient() const;
  // What to make of a server that could not be reached. `cause` is gRPC's own message.
  std::string ExplainSilence(const std::string& cause) const;
  // What to do about an error, if it is the connection's; else empty.
  std::string Advice(const absl::Status& status) const;

  std::vector<std::string> addresses;
  std::optional<client::TlsOptions> tls;
  client::ClientOptions options;
  bool has_timeout = false;
  bool withholds_token = false;  // It would have crossed a network in the clear.
};

}  // namespace matchprobe::cli
