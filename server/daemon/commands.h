// What matchprobed can be asked to do. Results go to standard output.
#pragma once

#include <memory>

#include "server/daemon/flags.h"

namespace matchprobe::server {

// serve.cc. Returns only if it cannot start, and ends the process on SIGTERM or SIGINT.
absl::Status Serve(const Flags& flags);

// access_commands.cc
absl::Status InitCommand(const Flags& flags);
absl::Status CreateTokenCommand(const Flags& flags);
absl::Status ListTokensCommand(const Flags& flags);
absl::Status RevokeTokenCommand(const Flags& flags);

// store_commands.cc
absl::Status BackupCommand(const Flags& flags);
absl::Status RestoreCommand(const Flags& flags);
absl::Status ExportCommand(const Flags& flags);
absl::Status ImportCommand(const Flags& flags);
absl::Status VerifyCommand(const Flags& flags);
// The one that --data or --database names.
absl::StatusOr<std::unique_ptr<Database>> OpenDatabase(const Flags& flags, Access access);

}  // namespace matchprobe::server
