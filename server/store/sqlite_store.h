// The default Store: one SQLite file, with a write-ahead log that is synced at every commit.
#pragma once

#include <filesystem>
#include <memory>

#include "absl/status/statusor.h"
#include "server/store/store.h"

namespace matchprobe::server {

// Creates the directory and the database as needed. Refuses a directory that another server holds,
// a file that is not ours, and a format from a later release.
absl::StatusOr<std::unique_ptr<Store>> OpenSqliteStore(const std::filesystem::path& directory);

// The same store in memory, which ends with the process.
absl::StatusOr<std::unique_ptr<Store>> OpenMemoryStore();

}  // namespace matchprobe::server
