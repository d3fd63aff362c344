#include "server/store/directory_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

namespace fs = std::filesystem;

absl::Status SystemError(const char* action, const fs::path& directory) {
  const std::string cause = std::generic_category().message(errno);
  return Error(reason::kStorageFailed, "cannot ", action, " the directory ", directory.string(),
               ": ", cause);
}

int OpenDirectory(const fs::path& directory) {
  return open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

// A new directory is durable only once its parent has been synced.
absl::Status CreateDurably(const fs::path& directory, mode_t mode) {
  if (access(directory.c_str(), F_OK) == 0) return absl::OkStatus();
  const fs::path parent = directory.has_parent_path() ? directory.parent_path() : ".";
  if (parent != directory) RETURN_IF_ERROR(CreateDurably(parent, ACCESSPERMS));
  if (mkdir(directory.c_str(), mode) != 0 && errno != EEXIST) {
    return SystemError("create", directory);
  }
  if (const int descriptor = OpenDirectory(parent); descriptor >= 0) {
    const absl::Status status =
        fsync(descriptor) == 0 ? absl::OkStatus() : SystemError("sync", parent);
    close(descriptor);
    RETURN_IF_ERROR(status);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::unique_ptr<DirectoryLock>> DirectoryLock::Acquire(const fs::path& directory) {
  RETURN_IF_ERROR(
      CreateDurably(directory.has_filename() ? directory : directory.parent_path(), S_IRWXU));
  const int descriptor = OpenDirectory(directory);
  if (descriptor < 0) return SystemError("open", directory);
  auto lock = std::make_unique<DirectoryLock>(descriptor);
  if (access(directory.c_str(), W_OK) != 0) return SystemError("write to", directory);
  if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) return lock;
  if (errno != EWOULDBLOCK) return SystemError("lock", directory);
  return Error(reason::kStorageFailed, "another server is using the data directory ",
               directory.string(), "; stop it, or choose another directory");
}

DirectoryLock::~DirectoryLock() { close(descriptor_); }

}  // namespace matchprobe::server
