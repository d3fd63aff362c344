#include "client/cli/output/output_file.h"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "absl/strings/str_replace.h"
#include "client/cli/options/arguments.h"
#include "formats/text/text.h"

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
                 " exists and is not a web page, so it is not overwritten; remove it, or choose "
                 "another name");
  }
  return WriteFile(path, html);
}

absl::Status WriteTable(const std::string& path, const std::string& csv) {
  const auto headings = [](const std::string& text) {
    return formats::Simplify(
        absl::StrReplaceAll(text.substr(0, text.find('\n')), {{"\uFEFF", ""}}));
  };
  std::error_code ignored;
  if (std::string first; std::filesystem::is_regular_file(path, ignored) &&
                         std::getline(std::ifstream(path), first) &&
                         headings(first) != headings(csv)) {
    return Error(reason::kInvalidValue, path,
                 " exists and holds something else, so it is not overwritten; remove it, or choose "
                 "another name");
  }
  return WriteFile(path, csv);
}

}  // namespace matchprobe::cli
