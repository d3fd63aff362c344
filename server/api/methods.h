// The table of handlers.h, as a transport sees it. A transport finds the method by its name, and
// hands it to the Gate with a Wire.
#pragma once

#include <functional>
#include <span>

#include "absl/status/statusor.h"
#include "google/protobuf/message.h"
#include "server/access/caller.h"
#include "server/observer.h"

namespace matchprobe::server {

struct Call;

// The messages of one call, as a transport carries them.
class Wire {
 public:
  using Message = google::protobuf::Message;

  // Reads and parses the next request. False once the caller has no more, or has gone.
  virtual absl::StatusOr<bool> Receive(Message& request) = 0;
  // Sends one part of a streamed reply.
  virtual absl::Status Send(const Message& part) = 0;
  // Sends the reply of a call that has only one.
  virtual void Reply(const Message& reply) = 0;

 protected:
  ~Wire() = default;
};

struct Method {
  using Handler = std::function<absl::Status(const Call&, Wire&)>;

  const char* name;  // As in service.proto.
  Role role;         // The least that may call it.
  Lane lane;
  Handler handler;
};

std::span<const Method> Methods();

}  // namespace matchprobe::server
