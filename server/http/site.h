// Everything that is served over HTTP, and what keeps the pages of other sites away from it.
//
// A browser sends requests for any page that it shows, also to loopback. Three checks stop those. A
// call needs a content type that no form can send. Its `Origin` must be this site or an allowed
// one. And without TLS its `Host` must be one that we know, or a stranger's name could be pointed
// here.
#pragma once

#include <functional>

#include "server/http/dialogue.h"
#include "server/http/options.h"

namespace matchprobe::server {

class Gate;

struct Site {
  Gate& gate;
  HttpOptions options;
  bool has_tls = false;  // Its own, or a proxy's.
  std::function<bool()> is_serving;

  // Thread-safe.
  void operator()(Dialogue& dialogue) const;
};

// Of the form `https://app.example.org` or `http://localhost:3000`, as a browser sends it.
absl::Status CheckOrigin(const std::string& origin);

}  // namespace matchprobe::server
