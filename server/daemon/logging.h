#pragma once

#include <string>

namespace matchprobe::server {

// Sends the log, gRPC's included, to standard error: as text, or as a JSON object on each line.
void StartLogging(const std::string& level, bool as_json);

}  // namespace matchprobe::server
