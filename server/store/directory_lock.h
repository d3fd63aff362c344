// Keeps a second server out of a data directory. The lock ends with its object or its process,
// however that dies.
#pragma once

#include <filesystem>
#include <memory>

#include "absl/status/statusor.h"

namespace matchprobe::server {

class DirectoryLock {
 public:
  // Creates the directory, for its owner alone, if there is none.
  static absl::StatusOr<std::unique_ptr<DirectoryLock>> Acquire(
      const std::filesystem::path& directory);

  explicit DirectoryLock(int descriptor) : descriptor_(descriptor) {}
  DirectoryLock(const DirectoryLock&) = delete;
  DirectoryLock& operator=(const DirectoryLock&) = delete;
  ~DirectoryLock();

 private:
  int descriptor_;
};

}  // namespace matchprobe::server
