#include "server/grpc/credentials.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>

#include <utility>

#include "absl/synchronization/mutex.h"
#include "status/macros.h"

namespace matchprobe::server {
namespace {

// gRPC's own watcher of files would serve a certificate beside a key that is not its own. Only its
// C API lets us check them first.
class Renewable final : public grpc::ServerCredentials {
 public:
  explicit Renewable(RenewableTls tls) : tls_(std::move(tls)) {}

  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>& /*unused*/) override {}

 private:
  int AddPortToServer(const std::string& address, grpc_server* server) override {
    const auto fetch = [](void* self, grpc_ssl_server_certificate_config** config) {
      *config = static_cast<Renewable*>(self)->Fetch();
      return *config == nullptr ? GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED
                                : GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
    };
    grpc_server_credentials* const credentials = grpc_ssl_server_credentials_create_with_options(
        grpc_ssl_server_credentials_create_options_using_config_fetcher(
            tls_.served().client_authority.empty()
                ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY,
            fetch, this));
    const int port = grpc_server_add_http2_port(server, address.c_str(), credentials);
    grpc_server_credentials_release(credentials);
    return port;
  }

  // Null if gRPC has the latest already.
  grpc_ssl_server_certificate_config* Fetch() {
    const absl::MutexLock lock(&mutex_);
    if (!std::exchange(is_first_, false) && !tls_.Renew()) return nullptr;
    const auto& [certificate, key, client_authority] = tls_.served();
    const grpc_ssl_pem_key_cert_pair pair{key.c_str(), certificate.c_str()};
    // gRPC insists on an authority even where no caller is asked for a certificate.
    return grpc_ssl_server_certificate_config_create(
        (client_authority.empty() ? certificate : client_authority).c_str(), &pair, 1);
  }

  absl::Mutex mutex_;  // For the rest.
  RenewableTls tls_;
  bool is_first_ = true;
};

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> RenewableCredentials(
    const TlsFiles& files) {
  ASSIGN_OR_RETURN(Tls first, ReadTls(files));
  return std::make_shared<Renewable>(RenewableTls(files, std::move(first)));
}

}  // namespace matchprobe::server
