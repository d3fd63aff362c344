// TLS for gRPC, with a certificate that can be renewed while the server runs.
#pragma once

#include <grpcpp/security/server_credentials.h>

#include <memory>

#include "absl/status/statusor.h"
#include "server/access/tls.h"

namespace matchprobe::server {

// Each new connection gets what the files hold at that moment. The result must outlive the server.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> RenewableCredentials(
    const TlsFiles& files);

}  // namespace matchprobe::server
