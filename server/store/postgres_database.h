// The Database that replicas share: the schema `matchprobe` in PostgreSQL. Connections are made as
// they are needed, so it outlasts a restart of the database.
#pragma once

#include <memory>
#include <string>

#include "server/store/database.h"

namespace matchprobe::server {

// Refuses a format from a later release and, to write, a server that does not sync.
absl::StatusOr<std::unique_ptr<Database>> OpenPostgres(const std::string& url,
                                                       Access access = Access::kReadWrite);

}  // namespace matchprobe::server
