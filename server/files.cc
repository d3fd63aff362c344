#include "server/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

namespace fs = std::filesystem;

absl::Status Sync(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  // A directory that we may write but not read cannot be synced.
  if (descriptor < 0) return errno == EACCES ? absl::OkStatus() : SystemError("open", path);
  const absl::Cleanup closer = [descriptor] { close(descriptor); };
  return fsync(descriptor) == 0 ? absl::OkStatus() : SystemError("sync", path);
}

// So that a server can still read what root has rewritten.
absl::Status Inherit(const fs::path& path, const fs::path& model) {
  struct stat old{};
  if (stat(model.c_str(), &old) != 0) return absl::OkStatus();
  if (chown(path.c_str(), old.st_uid, old.st_gid) == 0 && chmod(path.c_str(), old.st_mode) == 0) {
    return absl::OkStatus();
  }
  return SystemError("keep the owner of", model);
}

// A new directory is durable only once its parent has been synced.
absl::Status MakeDirectory(const fs::path& directory, mode_t mode) {
  if (access(directory.c_str(), F_OK) == 0) return absl::OkStatus();
  const fs::path parent = DirectoryOf(directory);
  if (parent != directory) RETURN_IF_ERROR(MakeDirectory(parent, ACCESSPERMS));
  if (mkdir(directory.c_str(), mode) != 0 && errno != EEXIST) {
    return SystemError("create the directory", directory);
  }
  return Sync(parent);
}

}  // namespace

absl::Status SystemError(const std::string& action, const fs::path& path) {
  const std::string cause = std::generic_category().message(errno);
  return Error(reason::kStorageFailed, "cannot ", action, " ", path.string(), ": ", cause);
}

absl::StatusOr<std::string> ReadFile(const fs::path& path) {
  constexpr size_t kMaxBytes = size_t{16} << 20U;
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return SystemError("read", path);
  const absl::Cleanup closer = [descriptor] { close(descriptor); };
  std::string contents;
  for (std::array<char, 4096> buffer{}; contents.size() <= kMaxBytes;) {
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count < 0) return SystemError("read", path);
    if (count == 0) return contents;
    contents.append(buffer.data(), count);
  }
  return Error(reason::kLimitExceeded, path.string(), " is larger than 16 MiB");
}

absl::Status ReplaceFile(const fs::path& path,
                         absl::FunctionRef<absl::Status(const fs::path&)> fill) {
  std::error_code ignored;
  const fs::path target =
      fs::is_symlink(path, ignored) ? fs::weakly_canonical(path, ignored) : path;
  std::string draft = target.string() + ".part-XXXXXX";
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) return SystemError("write", path);
  close(descriptor);
  const absl::Cleanup remover = [&] { unlink(draft.c_str()); };
  RETURN_IF_ERROR(fill(draft));
  RETURN_IF_ERROR(Inherit(draft, target));
  RETURN_IF_ERROR(Sync(draft));
  if (rename(draft.c_str(), target.c_str()) != 0) return SystemError("write", path);
  return Sync(DirectoryOf(target));
}

absl::Status ReplaceFile(const fs::path& path, const std::string& contents) {
  return ReplaceFile(path, [&](const fs::path& draft) {
    std::ofstream file(draft, std::ios::binary);
    return file << contents << std::flush ? absl::OkStatus() : SystemError("write", path);
  });
}

absl::Status MakeDirectory(const fs::path& directory) {
  return MakeDirectory(directory.has_filename() ? directory : directory.parent_path(), S_IRWXU);
}

fs::path DirectoryOf(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

absl::Status Exclusively(const fs::path& path, absl::FunctionRef<absl::Status()> work) {
  // The file itself gets replaced, and its directory may be locked by a server.
  const std::string lock = path.string() + ".lock";
  const int descriptor = open(lock.c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor < 0) return SystemError("write", lock);
  const absl::Cleanup closer = [descriptor] { close(descriptor); };
  return flock(descriptor, LOCK_EX) == 0 ? work() : SystemError("lock", lock);
}

}  // namespace matchprobe::server
