#include "server/api/service.h"

#include "matchprobe/v1/service.grpc.pb.h"
#include "server/api/gate.h"
#include "server/api/handlers.h"
#include "server/api/id_limit.h"

namespace matchprobe::server {
namespace {

template <typename Request>
concept BringsIds = requires(Request request) { request.contents(); } ||
                    requires(Request request) { request.buyer_id(); };

// Each of these overrides a method of the service with the handler of the same name. The arguments
// after the name are those of a Method.
#define MATCHPROBE_UNARY(Name, ...)                                                 \
  grpc::Status Name(grpc::ServerContext* context, const v1::Name##Request* request, \
                    v1::Name##Response* reply) override {                           \
    return gate_.Serve({#Name, __VA_ARGS__}, *context, [&](const Call& call) {      \
      if constexpr (BringsIds<v1::Name##Request>) {                                 \
        RETURN_IF_ERROR(CheckIdLengths(*request, call.limits));                     \
      }                                                                             \
      return Deliver(server::Name(call, *request), *reply);                         \
    });                                                                             \
  }
#define MATCHPROBE_STREAMING(Name, ...)                                             \
  grpc::Status Name(grpc::ServerContext* context, const v1::Name##Request* request, \
                    grpc::ServerWriter<v1::Name##Response>* writer) override {      \
    return gate_.Serve({#Name, __VA_ARGS__}, *context, [&](const Call& call) {      \
      return server::Name(call, *request, SendTo(*writer));                         \
    });                                                                             \
  }

template <typename Response>
absl::Status Deliver(absl::StatusOr<Response> result, Response& reply) {
  ASSIGN_OR_RETURN(reply, std::move(result));
  return absl::OkStatus();
}

template <typename Response>
Send<Response> SendTo(grpc::ServerWriter<Response>& writer) {
  return [&writer](const Response& part) {
    return writer.Write(part) ? absl::OkStatus() : CallerLeft();
  };
}

class Service final : public v1::MatchprobeService::Service {
 public:
  explicit Service(Gate& gate) : gate_(gate) {}

  MATCHPROBE_UNARY(CreatePool, Role::kManage)
  MATCHPROBE_UNARY(GetPool, Role::kRead)
  MATCHPROBE_UNARY(ListPools, Role::kRead)
  MATCHPROBE_UNARY(UpdatePool, Role::kManage)
  MATCHPROBE_UNARY(DeletePool, Role::kManage)
  MATCHPROBE_UNARY(AddParticipants, Role::kManage)
  MATCHPROBE_UNARY(UpdateParticipants, Role::kManage)
  MATCHPROBE_UNARY(PauseParticipant, Role::kManage)
  MATCHPROBE_UNARY(ResumeParticipant, Role::kManage)
  MATCHPROBE_UNARY(WithdrawParticipant, Role::kManage)
  MATCHPROBE_UNARY(GetParticipant, Role::kRead)
  MATCHPROBE_UNARY(ListParticipants, Role::kRead)
  MATCHPROBE_UNARY(AddPairs, Role::kManage)
  MATCHPROBE_UNARY(UpdatePairs, Role::kManage)
  MATCHPROBE_UNARY(BlockPairs, Role::kManage)
  MATCHPROBE_UNARY(UnblockPairs, Role::kManage)
  MATCHPROBE_UNARY(ListPairs, Role::kRead)
  MATCHPROBE_UNARY(UpdateRecipients, Role::kManage)
  MATCHPROBE_UNARY(UpdateDonor, Role::kManage)
  MATCHPROBE_UNARY(ListDonors, Role::kRead)
  MATCHPROBE_UNARY(UpdateArcs, Role::kManage)
  MATCHPROBE_UNARY(ListArcs, Role::kRead)
  MATCHPROBE_UNARY(AddItems, Role::kManage)
  MATCHPROBE_UNARY(UpdateItems, Role::kManage)
  MATCHPROBE_UNARY(ListItems, Role::kRead)
  MATCHPROBE_UNARY(UpdateBuyerTypes, Role::kManage)
  MATCHPROBE_UNARY(ListBuyerTypes, Role::kRead)
  MATCHPROBE_UNARY(ListInterests, Role::kRead)
  MATCHPROBE_UNARY(CreateBuyer, Role::kReport)
  MATCHPROBE_UNARY(NextOffer, Role::kReport)
  MATCHPROBE_UNARY(EndVisit, Role::kReport)
  MATCHPROBE_UNARY(GetBuyer, Role::kRead)
  MATCHPROBE_UNARY(ListBuyers, Role::kRead)
  MATCHPROBE_UNARY(UpdateResources, Role::kManage)
  MATCHPROBE_UNARY(ListResources, Role::kRead)
  MATCHPROBE_STREAMING(PreviewPlan, Role::kRead)
  MATCHPROBE_STREAMING(Simulate, Role::kRead)
  MATCHPROBE_UNARY(StartRound, Role::kManage)
  MATCHPROBE_UNARY(GetRound, Role::kRead)
  MATCHPROBE_UNARY(ListRounds, Role::kRead)
  MATCHPROBE_UNARY(ListSitOuts, Role::kRead)
  MATCHPROBE_UNARY(CreateProbe, Role::kManage)
  MATCHPROBE_UNARY(GetProbe, Role::kRead)
  MATCHPROBE_UNARY(ListProbes, Role::kRead)
  MATCHPROBE_UNARY(ReportOutcome, Role::kReport)
  MATCHPROBE_UNARY(BatchReportOutcomes, Role::kReport)
  MATCHPROBE_UNARY(CorrectOutcome, Role::kReport)
  MATCHPROBE_STREAMING(WatchPool, Role::kRead, Lane::kStream)
  MATCHPROBE_UNARY(GetServerInfo, Role::kRead)

  grpc::Status UploadPool(grpc::ServerContext* context,
                          grpc::ServerReader<v1::UploadPoolRequest>* reader,
                          v1::UploadPoolResponse* reply) override {
    const auto receive = [reader] {
      v1::UploadPoolRequest part;
      return reader->Read(&part) ? std::optional(std::move(part)) : std::nullopt;
    };
    return gate_.Serve(
        {"UploadPool", Role::kManage, Lane::kUpload}, *context,
        [&](const Call& call) { return Deliver(server::UploadPool(call, receive), *reply); });
  }

 private:
  Gate& gate_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Gate& gate) { return std::make_unique<Service>(gate); }

}  // namespace matchprobe::server
