#include "server/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <malloc.h>
#include <spdlog/spdlog.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <thread>

#include "server/api/gate.h"
#include "server/api/service.h"

namespace matchprobe::server {
namespace {

constexpr int kMaxRequestBytes = 64 << 20;
constexpr int kMostIdleThreads = 16;
// How long calls have to end by themselves at a stop, before they are cancelled.
constexpr std::chrono::seconds kGracePeriod(3);
constexpr absl::Duration kCheckEvery = absl::Milliseconds(500);

std::jthread Every(absl::Duration period, std::function<void()> chore) {
  return std::jthread([period, chore = std::move(chore)](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    do {
      chore();
    } while (!std::condition_variable_any().wait_for(lock, stop, absl::ToChronoMilliseconds(period),
                                                     [&] { return stop.stop_requested(); }));
  });
}

std::shared_ptr<grpc::ServerCredentials> CredentialsFor(const std::optional<Tls>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      tls->client_authority.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                    : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls->client_authority;
  options.pem_key_cert_pairs.push_back({tls->key, tls->certificate});
  return grpc::SslServerCredentials(options);
}

}  // namespace

// Each part outlives those below it.
struct Server::Parts {
  Parts(std::unique_ptr<Database> database, const ServerOptions& given)
      : options(given),
        pools(std::move(database), options.snapshot_every),
        tokens(options.token_file ? std::make_unique<TokenFile>(*options.token_file) : nullptr),
        gate(pools, options.limits, tokens.get(), *options.observer),
        service(MakeService(gate)) {}

  void CheckHealth() {
    const absl::Status status = pools.store().Check();
    if (status.ok() != store_works) {
      if (status.ok()) spdlog::info("storage works again");
      if (!status.ok()) spdlog::error("not serving: {}", std::string(status.message()));
      store_works = status.ok();
      server->GetHealthCheckService()->SetServingStatus(store_works);
    }
    options.observer->OnVitals(
        {store_works && !is_draining,
         {gate.active(Lane::kCall), gate.active(Lane::kStream), gate.active(Lane::kUpload)},
         static_cast<int64_t>(pools.size()),
         pools.store().commit_count()});
  }

  const ServerOptions options;
  PoolCache pools;
  const std::unique_ptr<TokenFile> tokens;
  Gate gate;
  const std::unique_ptr<grpc::Service> service;
  std::unique_ptr<grpc::Server> server;
  int port = 0;
  bool store_works = true;
  std::atomic<bool> is_draining = false;
  std::jthread sweeper;
  std::jthread checker;
};

absl::StatusOr<std::unique_ptr<Server>> Server::Start(std::unique_ptr<Database> database,
                                                      const ServerOptions& options) {
  auto parts = std::make_unique<Parts>(std::move(database), options);
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  builder.RegisterService(parts->service.get());
  builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  // Otherwise a second server would share the port, and take half the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // Otherwise nearly every call that waits for a sync would start a thread, and end it.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, kMostIdleThreads);
  std::string address;
  if (options.listen) {
    address = absl::StrCat(options.listen->host, ":", options.listen->port);
    builder.AddListeningPort(address, CredentialsFor(options.tls), &parts->port);
  }
  parts->server = builder.BuildAndStart();
  if (!parts->server) {
    return absl::UnavailableError("cannot listen on " + address +
                                  "; is another program using that port" +
                                  (options.tls ? ", or is the certificate's key too weak?" : "?"));
  }
  parts->server->GetHealthCheckService()->SetServingStatus("matchprobe.v1.MatchprobeService", true);
  const absl::Duration idle = absl::Seconds(options.idle_seconds);
  parts->sweeper = Every(idle / 4, [&pools = parts->pools, idle] {
    if (pools.DropIdle(idle) > 0) malloc_trim(0);
  });
  parts->checker = Every(kCheckEvery, [&own = *parts] { own.CheckHealth(); });
  return std::unique_ptr<Server>(new Server(std::move(parts)));
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() {
  Drain();
  parts_->checker = {};
  parts_->gate.Stop();
  parts_->server->Shutdown(std::chrono::system_clock::now() + kGracePeriod);
}

void Server::Drain() {
  parts_->is_draining = true;
  parts_->server->GetHealthCheckService()->Shutdown();
}

int Server::port() const { return parts_->port; }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  return parts_->server->InProcessChannel({});
}

}  // namespace matchprobe::server
