// The web console, which the build makes from client/web/ and puts into the program.
#pragma once

#include <map>
#include <string>

#include "server/http/options.h"

namespace matchprobe::server {

// By path.
std::map<std::string, WebFile> ConsoleFiles();

}  // namespace matchprobe::server
