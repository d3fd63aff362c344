// Wires a database, the pools and the service into a running server.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "server/access/tls.h"
#include "server/address.h"
#include "server/http/options.h"
#include "server/limits.h"
#include "server/observer.h"
#include "server/store/database.h"

namespace grpc {
class Channel;
}

namespace matchprobe::server {

struct ServerOptions {
  std::optional<Address> listen;  // None serves the in-process channel alone.
  std::optional<HttpOptions> http;
  std::optional<TlsFiles> tls;
  std::optional<std::string> token_file;  // None lets everyone manage the default operator's pools.
  std::shared_ptr<Observer> observer = std::make_shared<Observer>();
  Limits limits;
  int snapshot_every = 1000;
  int idle_seconds = 900;
};

class Server {
 public:
  static absl::StatusOr<std::unique_ptr<Server>> Start(std::unique_ptr<Database> database,
                                                       const ServerOptions& options);

  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  // Says for good that it is not serving, but serves on, so that callers can move elsewhere.
  void Drain();
  // Lets writes under way finish, ends plans and watches, and closes the store. Until the server is
  // destroyed, it answers every call with SHUTTING_DOWN.
  void Stop();

  // The port in use, which the system chose if 0 was asked for.
  int port() const;
  int http_port() const;  // The same, if it serves HTTP.
  std::shared_ptr<grpc::Channel> InProcessChannel() const;

 private:
  struct Parts;
  explicit Server(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace matchprobe::server
