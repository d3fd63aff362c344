#include "server/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <malloc.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <thread>

#include "server/api/service.h"
#include "server/pools/registry.h"
#include "server/store/sqlite_store.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

constexpr const char* kServiceName = "matchprobe.v1.MatchprobeService";
constexpr int kMaxRequestBytes = 64 << 20;
// How long calls have to end by themselves at a stop, before they are cancelled.
constexpr std::chrono::seconds kGracePeriod(3);

void SweepIdlePools(const std::stop_token& stop, Registry& pools, absl::Duration idle) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  while (!std::condition_variable_any().wait_for(lock, stop, absl::ToChronoMilliseconds(idle / 4),
                                                 [&] { return stop.stop_requested(); })) {
    if (pools.DropIdle(idle) > 0) malloc_trim(0);
  }
}

}  // namespace

// Each part outlives those below it.
struct Server::Parts {
  Limits limits;
  std::atomic<bool> stopping = false;
  std::unique_ptr<Registry> pools;
  std::unique_ptr<grpc::Service> service;
  std::unique_ptr<grpc::Server> server;
  int port = 0;
  std::jthread sweeper;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const ServerOptions& options) {
  ASSIGN_OR_RETURN(std::unique_ptr<Store> store, options.data_directory
                                                     ? OpenSqliteStore(*options.data_directory)
                                                     : OpenMemoryStore());
  auto parts = std::make_unique<Parts>();
  parts->limits = options.limits;
  parts->pools = std::make_unique<Registry>(std::move(store), options.snapshot_every);
  parts->service = MakeService(*parts->pools, parts->limits, parts->stopping);

  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  builder.RegisterService(parts->service.get());
  builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  // Otherwise a second server would share the port, and take half the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  std::string address;
  if (options.listen) {
    address = absl::StrCat(options.listen->host, ":", options.listen->port);
    builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &parts->port);
  }
  parts->server = builder.BuildAndStart();
  if (!parts->server) {
    return absl::UnavailableError("cannot listen on " + address +
                                  "; is another program using that port?");
  }
  parts->server->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  parts->sweeper =
      std::jthread(SweepIdlePools, std::ref(*parts->pools), absl::Seconds(options.idle_seconds));
  return std::unique_ptr<Server>(new Server(std::move(parts)));
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() {
  parts_->server->GetHealthCheckService()->Shutdown();
  parts_->stopping = true;
  parts_->server->Shutdown(std::chrono::system_clock::now() + kGracePeriod);
}

int Server::port() const { return parts_->port; }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  return parts_->server->InProcessChannel({});
}

}  // namespace matchprobe::server
