// How calls are served over HTTP.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/address.h"

namespace matchprobe::server {

// A file of the web console.
struct WebFile {
  std::string type;
  std::string content;
};

struct HttpOptions {
  Address listen;
  // Callers reach it through a proxy that ends TLS, so it speaks plain HTTP itself.
  bool is_behind_proxy = false;
  // Without TLS: the host names by which it may be called, besides `localhost` and IP addresses.
  std::vector<std::string> hosts;
  // Other sites whose pages may call it, such as `https://app.example.org`.
  std::vector<std::string> origins;
  // How long a caller may stall.
  int timeout_seconds = 20;
  std::map<std::string, WebFile> files;  // By path.
};

}  // namespace matchprobe::server
