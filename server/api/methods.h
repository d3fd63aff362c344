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

inline constexpr const char* kMethodPathPrefix = "/matchprobe.v1.MatchprobeService/";
inline constexpr int kMaxRequestBytes = 64 << 20;  // Of one message.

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

  const google::protobuf::MethodDescriptor& descriptor() const;
  // Whether its messages are a true sequence, and not just the parts of one reply.
  bool must_stream() const { return lane != Lane::kCall; }

  const char* name;  // As in service.proto.
  Role role;         // The least that may call it.
  Lane lane;
  Handler handler;
};

std::span<const Method> Methods();

// The error for bytes that cannot be parsed as this request.
absl::Status Unreadable(const Wire::Message& request);

}  // namespace matchprobe::server
