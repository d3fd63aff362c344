#include "client/cli/disk.h"

#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "formats/limits.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::cli {
namespace {

using formats::kMaxFileMebibytes;

bool IsFile(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  const auto failure = [] {
    return Error(reason::kInvalidValue, "cannot be read: ", std::generic_category().message(errno));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) return failure();
  const auto check_size = [](size_t size) {
    if (size <= kMaxFileMebibytes << 20U) return absl::OkStatus();
    return Error(reason::kLimitExceeded, "a file may have at most ", kMaxFileMebibytes, " MiB");
  };
  std::string bytes;
  if (struct stat facts{}; fstat(fileno(file.get()), &facts) == 0 && S_ISREG(facts.st_mode)) {
    RETURN_IF_ERROR(check_size(facts.st_size));
    bytes.reserve(facts.st_size);
  }
  std::array<char, 1U << 16U> block{};
  while (std::feof(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) return failure();
    RETURN_IF_ERROR(check_size(bytes.size()));
  }
  return bytes;
}

}  // namespace

formats::Files Disk() { return {IsFile, ReadBytes}; }

}  // namespace matchprobe::cli
