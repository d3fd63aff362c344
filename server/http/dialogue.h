// One HTTP request and its response, with no trace of the library that carries them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace matchprobe::server {

// Its methods block, and fail once the caller has gone or has stalled for too long.
class Dialogue {
 public:
  virtual std::string verb() const = 0;
  // Without any query.
  virtual std::string path() const = 0;
  // Empty if the request has none. Several of one name are joined by commas.
  virtual std::string header(std::string_view name) const = 0;
  // The name in the caller's certificate, if they showed one.
  virtual std::string certificate() const = 0;
  // The length of the body, if the request states it.
  virtual std::optional<size_t> body_size() const = 0;
  // Thread-safe.
  virtual bool HasCallerLeft() const = 0;

  // The next `size` bytes of the body, or fewer if it ends first.
  virtual absl::StatusOr<std::string> Read(size_t size) = 0;

  // For the response that is to come.
  virtual void AddHeader(std::string name, std::string value) = 0;
  virtual void Respond(int status, std::string_view type, std::string_view body) = 0;
  // In place of Respond: a response with the status 200, whose body is written piece by piece.
  virtual void BeginStream(std::string_view type) = 0;
  virtual bool Write(std::string_view piece) = 0;

 protected:
  ~Dialogue() = default;
};

}  // namespace matchprobe::server
