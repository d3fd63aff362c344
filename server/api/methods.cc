#include "server/api/methods.h"

#include <vector>

#include "server/api/handlers.h"
#include "server/api/id_limit.h"

namespace matchprobe::server {
namespace {

absl::Status ReceiveOne(Wire& wire, Wire::Message& request) {
  ASSIGN_OR_RETURN(const bool has_request, wire.Receive(request));
  return has_request ? absl::OkStatus() : Error(reason::kCallCancelled, "no request has come");
}

// These three fit a handler of each shape to the wire: one reply, a stream of replies, and a stream
// of requests.
template <typename Request, typename Response>
Method::Handler Serving(absl::StatusOr<Response> (*handler)(const Call&, const Request&)) {
  return [handler](const Call& call, Wire& wire) -> absl::Status {
    Request request;
    RETURN_IF_ERROR(ReceiveOne(wire, request));
    if constexpr (requires { request.contents(); } || requires { request.buyer_id(); }) {
      RETURN_IF_ERROR(CheckIdLengths(request, call.limits));
    }
    ASSIGN_OR_RETURN(const Response reply, handler(call, request));
    wire.Reply(reply);
    return absl::OkStatus();
  };
}

template <typename Request, typename Response>
Method::Handler Serving(absl::Status (*handler)(const Call&, const Request&,
                                                const Send<Response>&)) {
  return [handler](const Call& call, Wire& wire) {
    Request request;
    RETURN_IF_ERROR(ReceiveOne(wire, request));
    return handler(call, request, [&](const Response& part) { return wire.Send(part); });
  };
}

template <typename Request, typename Response>
Method::Handler Serving(absl::StatusOr<Response> (*handler)(const Call&, const Receive<Request>&)) {
  return [handler](const Call& call, Wire& wire) -> absl::Status {
    ASSIGN_OR_RETURN(const Response reply,
                     handler(call, [&](Request& part) { return wire.Receive(part); }));
    wire.Reply(reply);
    return absl::OkStatus();
  };
}

}  // namespace

const google::protobuf::MethodDescriptor& Method::descriptor() const {
  // To find it by way of this option makes the linker keep service.proto, which reflection needs
  // too.
  static const auto& service =
      *google::protobuf::DescriptorPool::generated_pool()
           ->FindExtensionByNumber(google::protobuf::MethodOptions::descriptor(),
                                   v1::solves.number())
           ->file()
           ->service(0);
  return *service.FindMethodByName(name);
}

absl::Status Unreadable(const Wire::Message& request) {
  return Error(reason::kInvalidValue, "the request is not a valid ", request.GetTypeName(),
               ", or has text that is not UTF-8");
}

std::span<const Method> Methods() {
#define MATCHPROBE_ROW(name, role, lane, Shape) {#name, Role::role, Lane::lane, Serving(name)},
  static const std::vector<Method> kMethods = {MATCHPROBE_METHODS(MATCHPROBE_ROW)};
#undef MATCHPROBE_ROW
  return kMethods;
}

}  // namespace matchprobe::server
