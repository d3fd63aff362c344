#include "client/cli/output_file.h"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "client/cli/arguments.h"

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

}  // namespace matchprobe::cli
