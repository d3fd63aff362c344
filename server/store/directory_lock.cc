#include "server/store/directory_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "server/files.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

absl::StatusOr<std::unique_ptr<DirectoryLock>> DirectoryLock::Acquire(
    const std::filesystem::path& directory) {
  RETURN_IF_ERROR(MakeDirectory(directory));
  const int descriptor = open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return SystemError("open the directory", directory);
  auto lock = std::make_unique<DirectoryLock>(descriptor);
  if (access(directory.c_str(), W_OK) != 0) return SystemError("write to the directory", directory);
  if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) return lock;
  if (errno != EWOULDBLOCK) return SystemError("lock the directory", directory);
  return Error(reason::kStorageFailed, "another server is using the data directory ",
               directory.string(), "; stop it, or choose another directory");
}

DirectoryLock::~DirectoryLock() { close(descriptor_); }

}  // namespace matchprobe::server
