// Accepts HTTP/1.1 connections, with Boost.Beast, and hands each request to a handler.
//
// One thread waits on all the connections that are idle, in their handshake, or sending headers. A
// request gets a thread of its own only once its headers are whole. A caller has `timeout_seconds`
// for all of that. A body, in either direction, must then keep up 16 KiB a second, and may fall
// behind by as many seconds again.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "server/access/tls.h"
#include "server/http/dialogue.h"
#include "server/http/options.h"

namespace matchprobe::server {

class HttpListener {
 public:
  using Handler = std::function<void(Dialogue&)>;

  // Past `most_connections`, a new connection takes the place of the one that has been idle
  // longest.
  static absl::StatusOr<std::unique_ptr<HttpListener>> Start(const HttpOptions& options,
                                                             const std::optional<TlsFiles>& tls,
                                                             size_t most_connections,
                                                             Handler handler);

  // Waits for the handlers to return.
  virtual ~HttpListener() = default;

  virtual int port() const = 0;
  // Whether every request has had its response sent.
  virtual bool is_idle() const = 0;
  // Breaks every connection that is open now.
  virtual void HangUp() = 0;
};

}  // namespace matchprobe::server
