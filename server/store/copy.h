// Copies a whole store, from either kind of database to either.
#pragma once

#include "server/store/database.h"

namespace matchprobe::server {

// Copies the rows of one moment in one transaction, checksums and any damage included. Refuses a
// `to` that has pools. The two must not be the same.
absl::Status CopyStore(Database& from, Database& to);

}  // namespace matchprobe::server
