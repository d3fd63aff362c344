#include "client/cli/output/output_file.h"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "client/cli/options/arguments.h"

namespace matchprobe::cli {

absl::Status WriteFile(const std::string& path, const std::string& text) {
  if (path == "-") return Error(kWrongUsage, "give the name of a file to write, and not -");
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (file) return absl::OkStatus();
  return Error(reason::kInvalidValue, path,
               ": cannot be written: ", std::generic_category().message(errno));
}

absl::Status WritePage(const std::string& path, const std::string& html) {
  std::error_code ignored;
  if (char first = 0; std::filesystem::is_regular_file(path, ignored) &&
                      std::ifstream(path) >> first && first != '<') {
    return Error(reason::kInvalidValue, path,
                 " is there, and is no web page; remove it, or choose another name");
  }
  return WriteFile(path, html);
}

}  // namespace matchprobe::cli
