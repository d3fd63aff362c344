#include "server/daemon/console.h"

#include <nlohmann/json.hpp>

namespace matchprobe {

std::string ConsoleBundle();  // What client/web/build.mjs writes.

std::map<std::string, server::WebFile> server::ConsoleFiles() {
  std::map<std::string, WebFile> files;
  for (const nlohmann::json& file : nlohmann::json::parse(ConsoleBundle()))
    files[file["path"]] = {file["type"], file["content"]};
  return files;
}

}  // namespace matchprobe
