// A file of tokens as a server uses it. It is read for every call, so a change holds at once.
#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/synchronization/mutex.h"
#include "server/access/tokens.h"

namespace matchprobe::server {

// Thread-safe.
class TokenFile {
 public:
  explicit TokenFile(std::filesystem::path path) : path_(std::move(path)) {}

  // Takes the same time however near `secret` comes to a token. While the file cannot be read,
  // there are none.
  std::optional<Token> Find(const std::string& secret);

  // As the latest Find saw the file.
  bool has_several_operators() const { return has_several_operators_; }

 private:
  std::shared_ptr<const std::vector<Token>> Current();

  const std::filesystem::path path_;
  absl::Mutex mutex_;
  absl::StatusOr<std::string> text_;
  std::shared_ptr<const std::vector<Token>> tokens_;
  std::atomic<bool> has_several_operators_ = false;
};

}  // namespace matchprobe::server
