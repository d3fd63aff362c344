// Small files that must be whole, private and durable, such as those with secrets.
#pragma once

#include <filesystem>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace matchprobe::server {

// Says what errno says, as "cannot ACTION PATH: ...".
absl::Status SystemError(const std::string& action, const std::filesystem::path& path);

absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path);

// Puts a file in place at a stroke, once `fill` has written it under the name that it is given. It
// is for its owner alone, or keeps the owner and mode of the one that it replaces.
absl::Status ReplaceFile(const std::filesystem::path& path,
                         absl::FunctionRef<absl::Status(const std::filesystem::path&)> fill);
absl::Status ReplaceFile(const std::filesystem::path& path, const std::string& contents);

// Creates the directory, for its owner alone, if there is none.
absl::Status MakeDirectory(const std::filesystem::path& directory);

// The directory that holds `path`.
std::filesystem::path DirectoryOf(const std::filesystem::path& path);

// Runs `work` once no other process does so for the same file, which need not exist.
absl::Status Exclusively(const std::filesystem::path& path, absl::FunctionRef<absl::Status()> work);

}  // namespace matchprobe::server
