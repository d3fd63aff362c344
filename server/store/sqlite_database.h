// The default Database: one SQLite file, with a write-ahead log that is synced at every commit.
#pragma once

#include <filesystem>
#include <memory>

#include "server/store/database.h"

namespace matchprobe::server {

// These refuse a file that is not ours, and a format from a later release.

// To write, it creates the directory as needed, and refuses one that another server holds.
absl::StatusOr<std::unique_ptr<Database>> OpenDataDirectory(const std::filesystem::path& directory,
                                                            Access access = Access::kReadWrite);
// A backup or an export, which is one file with no log beside it.
absl::StatusOr<std::unique_ptr<Database>> OpenArchive(const std::filesystem::path& file,
                                                      Access access);
// It ends with the process.
absl::StatusOr<std::unique_ptr<Database>> OpenMemoryDatabase();

}  // namespace matchprobe::server
