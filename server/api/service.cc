#include "server/api/service.h"

#include <spdlog/spdlog.h>

#include <algorithm>

#include "absl/time/clock.h"
#include "matchprobe/v1/service.grpc.pb.h"
#include "server/api/handlers.h"
#include "server/api/id_limit.h"

namespace matchprobe::server {
namespace {

// Of the time to a deadline, what is kept back from solvers for the work that cannot be stopped.
absl::Duration Reserve(absl::Duration time_left) {
  return std::min(std::max(absl::Milliseconds(500), time_left * 0.3), time_left * 0.6);
}

// Only these errors are the server's own, and only they are sure to name no participant.
bool IsFault(const absl::Status& status) {
  return absl::IsInternal(status) || absl::IsDataLoss(status) ||
         ReasonOf(status) == reason::kStorageFailed.name;
}

grpc::Status ToGrpc(const absl::Status& status, grpc::ServerContext& context) {
  if (status.ok()) return grpc::Status::OK;
  if (const std::string reason = ReasonOf(status); !reason.empty()) {
    context.AddTrailingMetadata(kReasonKey, reason);
  }
  if (const std::string field = FieldOf(status); !field.empty()) {
    context.AddTrailingMetadata(kFieldKey, field);
  }
  return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
}

template <typename Request>
concept BringsIds = requires(Request request) { request.contents(); } ||
                    requires(Request request) { request.buyer_id(); };

// Each of these overrides a method of the service with the handler of the same name.
#define MATCHPROBE_UNARY(Method)                                                        \
  grpc::Status Method(grpc::ServerContext* context, const v1::Method##Request* request, \
                      v1::Method##Response* reply) override {                           \
    return Serve(#Method, *context, [&](const Call& call) {                             \
      if constexpr (BringsIds<v1::Method##Request>) {                                   \
        RETURN_IF_ERROR(CheckIdLengths(*request, limits_));                             \
      }                                                                                 \
      return Deliver(server::Method(call, *request), *reply);                           \
    });                                                                                 \
  }
#define MATCHPROBE_STREAMING(Method)                                                    \
  grpc::Status Method(grpc::ServerContext* context, const v1::Method##Request* request, \
                      grpc::ServerWriter<v1::Method##Response>* writer) override {      \
    return Serve(#Method, *context, [&](const Call& call) {                             \
      return server::Method(call, *request, SendTo(*writer));                           \
    });                                                                                 \
  }

absl::Status CallerLeft() { return Error(reason::kCallCancelled, "the caller has gone"); }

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
  Service(Registry& pools, const Limits& limits, const std::atomic<bool>& stopping)
      : pools_(pools), solves_(limits.max_solves), limits_(limits), stopping_(stopping) {}

  MATCHPROBE_UNARY(CreatePool)
  MATCHPROBE_UNARY(GetPool)
  MATCHPROBE_UNARY(ListPools)
  MATCHPROBE_UNARY(UpdatePool)
  MATCHPROBE_UNARY(DeletePool)
  MATCHPROBE_UNARY(AddParticipants)
  MATCHPROBE_UNARY(UpdateParticipants)
  MATCHPROBE_UNARY(PauseParticipant)
  MATCHPROBE_UNARY(ResumeParticipant)
  MATCHPROBE_UNARY(WithdrawParticipant)
  MATCHPROBE_UNARY(GetParticipant)
  MATCHPROBE_UNARY(ListParticipants)
  MATCHPROBE_UNARY(AddPairs)
  MATCHPROBE_UNARY(UpdatePairs)
  MATCHPROBE_UNARY(BlockPairs)
  MATCHPROBE_UNARY(UnblockPairs)
  MATCHPROBE_UNARY(ListPairs)
  MATCHPROBE_UNARY(UpdateRecipients)
  MATCHPROBE_UNARY(UpdateDonor)
  MATCHPROBE_UNARY(ListDonors)
  MATCHPROBE_UNARY(UpdateArcs)
  MATCHPROBE_UNARY(ListArcs)
  MATCHPROBE_UNARY(AddItems)
  MATCHPROBE_UNARY(UpdateItems)
  MATCHPROBE_UNARY(ListItems)
  MATCHPROBE_UNARY(UpdateBuyerTypes)
  MATCHPROBE_UNARY(ListBuyerTypes)
  MATCHPROBE_UNARY(ListInterests)
  MATCHPROBE_UNARY(CreateBuyer)
  MATCHPROBE_UNARY(NextOffer)
  MATCHPROBE_UNARY(EndVisit)
  MATCHPROBE_UNARY(GetBuyer)
  MATCHPROBE_UNARY(ListBuyers)
  MATCHPROBE_UNARY(UpdateResources)
  MATCHPROBE_UNARY(ListResources)
  MATCHPROBE_STREAMING(PreviewPlan)
  MATCHPROBE_STREAMING(Simulate)
  MATCHPROBE_UNARY(StartRound)
  MATCHPROBE_UNARY(GetRound)
  MATCHPROBE_UNARY(ListRounds)
  MATCHPROBE_UNARY(ListSitOuts)
  MATCHPROBE_UNARY(CreateProbe)
  MATCHPROBE_UNARY(GetProbe)
  MATCHPROBE_UNARY(ListProbes)
  MATCHPROBE_UNARY(ReportOutcome)
  MATCHPROBE_UNARY(BatchReportOutcomes)
  MATCHPROBE_UNARY(CorrectOutcome)
  MATCHPROBE_STREAMING(WatchPool)
  MATCHPROBE_UNARY(GetServerInfo)

  grpc::Status UploadPool(grpc::ServerContext* context,
                          grpc::ServerReader<v1::UploadPoolRequest>* reader,
                          v1::UploadPoolResponse* reply) override {
    const auto receive = [reader] {
      v1::UploadPoolRequest part;
      return reader->Read(&part) ? std::optional(std::move(part)) : std::nullopt;
    };
    return Serve("UploadPool", *context, [&](const Call& call) {
      return Deliver(server::UploadPool(call, receive), *reply);
    });
  }

 private:
  grpc::Status Serve(const char* method, grpc::ServerContext& context,
                     absl::FunctionRef<absl::Status(const Call&)> handler) {
    const absl::Time start = absl::Now();
    absl::Mutex context_mutex;
    const auto check_alive = [&] {
      if (stopping_) return Error(reason::kShuttingDown, "the server is stopping; try again");
      const absl::MutexLock lock(&context_mutex);
      return context.IsCancelled() ? CallerLeft() : absl::OkStatus();
    };
    const absl::Time deadline = absl::FromChrono(context.deadline());
    const absl::Status status =
        handler({pools_, solves_, limits_, check_alive, deadline - Reserve(deadline - start)});

    if (IsFault(status)) spdlog::error("{}: {}", method, std::string(status.message()));
    spdlog::debug("{} {} in {:.1f} ms", method, status.ok() ? "OK" : ReasonOf(status),
                  absl::ToDoubleMilliseconds(absl::Now() - start));
    return ToGrpc(status, context);
  }

  Registry& pools_;
  Solves solves_;
  const Limits& limits_;
  const std::atomic<bool>& stopping_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Registry& pools, const Limits& limits,
                                           const std::atomic<bool>& stopping) {
  return std::make_unique<Service>(pools, limits, stopping);
}

}  // namespace matchprobe::server
