// A client for the calls of service.proto. It sets deadlines, gives each write a request id if it
// has none, retries while the server is away, and joins pages and parts into whole answers.
//
// An error carries the server's reason and field; see status/reason.h. Thread-safe.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "matchprobe/v1/service.pb.h"

namespace grpc {
class Channel;
}

namespace matchprobe::client {

struct ClientOptions {
  absl::Duration timeout = absl::Seconds(30);
  // For calls that solve or upload. The server cuts a solve short to answer within it.
  absl::Duration solve_timeout = absl::Minutes(10);
  // How long to keep trying once the server is unavailable.
  absl::Duration retry_for = absl::Seconds(3);
  // A bearer token. It is sent on any channel, so beyond loopback use one with TLS.
  std::string token;
};

// All in PEM.
struct TlsOptions {
  std::string authority;  // Whom to trust; if empty, those that the system does.
  // For a server that asks for the caller's.
  std::string certificate;
  std::string key;
};

// A channel without encryption, and one with. They connect at the first call.
std::shared_ptr<grpc::Channel> OpenChannel(const std::string& address);
std::shared_ptr<grpc::Channel> OpenTlsChannel(const std::string& address, const TlsOptions& tls);
// Only what is sure to be: `localhost`, 127.0.0.0/8 and [::1], with a port.
bool IsLoopback(const std::string& address);

std::string NewRequestId();

class Transport;

// Defines a method of Client that takes the call's request and returns its reply.
#define MATCHPROBE_CALL(Name)                                                       \
  absl::StatusOr<v1::Name##Response> Name(const v1::Name##Request& request) const { \
    return Call<v1::Name##Response>(request);                                       \
  }

class Client {
 public:
  explicit Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options = {});
  // For the replicas of one service, of which there is at least one. Calls go to one of them, and
  // move on to the next when that is unavailable.
  explicit Client(const std::vector<std::shared_ptr<grpc::Channel>>& channels,
                  const ClientOptions& options = {});

  // Makes the call that takes this request, which is any but UploadPool and WatchPool. `on_part`
  // sees each page or part of the reply as it comes. The methods below are short for this, or add
  // to it.
  template <typename Response>
  absl::StatusOr<Response> Call(
      const google::protobuf::Message& request,
      const std::function<void(const Response&)>& on_part = nullptr) const {
    Response whole;
    absl::Status status = Call(request, whole, [&](const google::protobuf::Message& part) {
      if (on_part) on_part(static_cast<const Response&>(part));
    });
    if (!status.ok()) return status;
    return whole;
  }

  // Sends a pool of any size.
  absl::StatusOr<v1::Pool> CreatePool(v1::CreatePoolRequest request) const;
  // The reply has all of the round's probes or views.
  absl::StatusOr<v1::StartRoundResponse> StartRound(const v1::StartRoundRequest& request) const;
  MATCHPROBE_CALL(UpdatePool)
  MATCHPROBE_CALL(DeletePool)
  MATCHPROBE_CALL(AddParticipants)
  MATCHPROBE_CALL(UpdateParticipants)
  MATCHPROBE_CALL(PauseParticipant)
  MATCHPROBE_CALL(ResumeParticipant)
  MATCHPROBE_CALL(WithdrawParticipant)
  MATCHPROBE_CALL(WelcomeParticipant)
  MATCHPROBE_CALL(EraseParticipants)
  MATCHPROBE_CALL(AddPairs)
  MATCHPROBE_CALL(UpdatePairs)
  MATCHPROBE_CALL(BlockPairs)
  MATCHPROBE_CALL(UnblockPairs)
  MATCHPROBE_CALL(UpdateRecipients)
  MATCHPROBE_CALL(UpdateDonor)
  MATCHPROBE_CALL(UpdateArcs)
  MATCHPROBE_CALL(AddItems)
  MATCHPROBE_CALL(UpdateItems)
  MATCHPROBE_CALL(UpdateBuyerTypes)
  MATCHPROBE_CALL(CreateBuyer)
  MATCHPROBE_CALL(NextOffer)
  MATCHPROBE_CALL(EndVisit)
  MATCHPROBE_CALL(UpdateResources)
  MATCHPROBE_CALL(CreateProbe)
  MATCHPROBE_CALL(ReportOutcome)
  MATCHPROBE_CALL(BatchReportOutcomes)
  MATCHPROBE_CALL(CorrectOutcome)
  MATCHPROBE_CALL(BatchCorrectOutcomes)
  MATCHPROBE_CALL(CloseProbe)
  MATCHPROBE_CALL(ConfirmProbe)
  MATCHPROBE_CALL(CallOffProbe)
  MATCHPROBE_CALL(SyncPool)
  MATCHPROBE_CALL(FixRounds)
  MATCHPROBE_CALL(UpdateGuestAccess)
  MATCHPROBE_CALL(AddViews)
  MATCHPROBE_CALL(AnswerView)
  MATCHPROBE_CALL(Unmatch)

  MATCHPROBE_CALL(GetPool)
  MATCHPROBE_CALL(GetParticipant)
  MATCHPROBE_CALL(GetBuyer)
  MATCHPROBE_CALL(GetRound)
  MATCHPROBE_CALL(GetProbe)
  MATCHPROBE_CALL(GetServerInfo)
  MATCHPROBE_CALL(ReviewGuests)
  MATCHPROBE_CALL(ReviewTyping)
  MATCHPROBE_CALL(GetProgrammeReport)
  MATCHPROBE_CALL(ExportPool)
  MATCHPROBE_CALL(ExportParticipant)
  MATCHPROBE_CALL(GetLearning)
  MATCHPROBE_CALL(CarryOver)
  MATCHPROBE_CALL(GetGuestCards)
  absl::StatusOr<v1::Plan> PreviewPlan(const v1::PreviewPlanRequest& request) const;
  // `on_progress` hears how many trials are done, and of how many.
  absl::StatusOr<v1::Simulation> Simulate(const v1::SimulateRequest& request,
                                          const std::function<void(int, int)>& on_progress) const;

  // These return every page.
  MATCHPROBE_CALL(ListPools)
  MATCHPROBE_CALL(ListParticipants)
  MATCHPROBE_CALL(ListPairs)
  MATCHPROBE_CALL(ListDonors)
  MATCHPROBE_CALL(ListArcs)
  MATCHPROBE_CALL(ListItems)
  MATCHPROBE_CALL(ListBuyerTypes)
  MATCHPROBE_CALL(ListInterests)
  MATCHPROBE_CALL(ListBuyers)
  MATCHPROBE_CALL(ListResources)
  MATCHPROBE_CALL(ListGuestLinks)
  MATCHPROBE_CALL(ListRounds)
  MATCHPROBE_CALL(ListSitOuts)
  MATCHPROBE_CALL(ListProbes)
  MATCHPROBE_CALL(ListViews)

  // What the standard health check says. It needs no token.
  absl::StatusOr<bool> IsServing() const;

  // Calls `on_event` with each whole event until that returns false, and picks up where it was
  // after a lost connection.
  absl::Status WatchPool(v1::WatchPoolRequest request,
                         const std::function<bool(const v1::Event&)>& on_event) const;

 private:
  absl::Status Call(const google::protobuf::Message& request, google::protobuf::Message& whole,
                    const std::function<void(const google::protobuf::Message&)>& on_part) const;

  std::shared_ptr<const Transport> transport_;
};

#undef MATCHPROBE_CALL

}  // namespace matchprobe::client
