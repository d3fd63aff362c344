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

std::span<const Method> Methods() {
  using enum Role;
  using enum Lane;
  static const std::vector<Method> kMethods = {
      {"CreatePool", kManage, kCall, Serving(CreatePool)},
      {"UploadPool", kManage, kUpload, Serving(UploadPool)},
      {"GetPool", kRead, kCall, Serving(GetPool)},
      {"ListPools", kRead, kCall, Serving(ListPools)},
      {"UpdatePool", kManage, kCall, Serving(UpdatePool)},
      {"DeletePool", kManage, kCall, Serving(DeletePool)},
      {"AddParticipants", kManage, kCall, Serving(AddParticipants)},
      {"UpdateParticipants", kManage, kCall, Serving(UpdateParticipants)},
      {"PauseParticipant", kManage, kCall, Serving(PauseParticipant)},
      {"ResumeParticipant", kManage, kCall, Serving(ResumeParticipant)},
      {"WithdrawParticipant", kManage, kCall, Serving(WithdrawParticipant)},
      {"GetParticipant", kRead, kCall, Serving(GetParticipant)},
      {"ListParticipants", kRead, kCall, Serving(ListParticipants)},
      {"AddPairs", kManage, kCall, Serving(AddPairs)},
      {"UpdatePairs", kManage, kCall, Serving(UpdatePairs)},
      {"BlockPairs", kManage, kCall, Serving(BlockPairs)},
      {"UnblockPairs", kManage, kCall, Serving(UnblockPairs)},
      {"ListPairs", kRead, kCall, Serving(ListPairs)},
      {"UpdateRecipients", kManage, kCall, Serving(UpdateRecipients)},
      {"UpdateDonor", kManage, kCall, Serving(UpdateDonor)},
      {"ListDonors", kRead, kCall, Serving(ListDonors)},
      {"UpdateArcs", kManage, kCall, Serving(UpdateArcs)},
      {"ListArcs", kRead, kCall, Serving(ListArcs)},
      {"AddItems", kManage, kCall, Serving(AddItems)},
      {"UpdateItems", kManage, kCall, Serving(UpdateItems)},
      {"ListItems", kRead, kCall, Serving(ListItems)},
      {"UpdateBuyerTypes", kManage, kCall, Serving(UpdateBuyerTypes)},
      {"ListBuyerTypes", kRead, kCall, Serving(ListBuyerTypes)},
      {"ListInterests", kRead, kCall, Serving(ListInterests)},
      {"CreateBuyer", kReport, kCall, Serving(CreateBuyer)},
      {"NextOffer", kReport, kCall, Serving(NextOffer)},
      {"EndVisit", kReport, kCall, Serving(EndVisit)},
      {"GetBuyer", kRead, kCall, Serving(GetBuyer)},
      {"ListBuyers", kRead, kCall, Serving(ListBuyers)},
      {"UpdateResources", kManage, kCall, Serving(UpdateResources)},
      {"ListResources", kRead, kCall, Serving(ListResources)},
      {"PreviewPlan", kRead, kCall, Serving(PreviewPlan)},
      {"Simulate", kRead, kCall, Serving(Simulate)},
      {"StartRound", kManage, kCall, Serving(StartRound)},
      {"GetRound", kRead, kCall, Serving(GetRound)},
      {"ListRounds", kRead, kCall, Serving(ListRounds)},
      {"ListSitOuts", kRead, kCall, Serving(ListSitOuts)},
      {"CreateProbe", kManage, kCall, Serving(CreateProbe)},
      {"GetProbe", kRead, kCall, Serving(GetProbe)},
      {"ListProbes", kRead, kCall, Serving(ListProbes)},
      {"ReportOutcome", kReport, kCall, Serving(ReportOutcome)},
      {"BatchReportOutcomes", kReport, kCall, Serving(BatchReportOutcomes)},
      {"CorrectOutcome", kReport, kCall, Serving(CorrectOutcome)},
      {"WatchPool", kRead, kStream, Serving(WatchPool)},
      {"GetServerInfo", kRead, kCall, Serving(GetServerInfo)},
  };
  return kMethods;
}

}  // namespace matchprobe::server
