// A client for the calls of service.proto. It sets deadlines, gives each write a request id if it
// has none, retries while the server is away, and joins pages and parts into whole answers.
//
// An error carries the server's reason and field; see status/reason.h. Thread-safe.
#pragma once

#include <functional>
#include <memory>
#include <string>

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

class Client {
 public:
  explicit Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options = {});

  // Makes the call that takes this request, which is any but UploadPool and WatchPool. `on_part`
  // sees each page or part of the reply as it comes. The methods below are short for this, or add
  // to it.
  template <typename Response>
  absl::StatusOr<Response> Call(
      const google::protobuf::Message& request,
      const std::function<void(const Response&)>& on_part = nullptr) const {
    Response whole;
    const absl::Status status = Call(request, whole, [&](const google::protobuf::Message& part) {
      if (on_part) on_part(static_cast<const Response&>(part));
    });
    if (!status.ok()) return status;
    return whole;
  }

  // Sends a pool of any size.
  absl::StatusOr<v1::Pool> CreatePool(v1::CreatePoolRequest request) const;
  // The reply has all of the round's probes.
  absl::StatusOr<v1::StartRoundResponse> StartRound(const v1::StartRoundRequest& request) const;
  absl::StatusOr<v1::UpdatePoolResponse> UpdatePool(const v1::UpdatePoolRequest& request) const {
    return Call<v1::UpdatePoolResponse>(request);
  }
  absl::StatusOr<v1::DeletePoolResponse> DeletePool(const v1::DeletePoolRequest& request) const {
    return Call<v1::DeletePoolResponse>(request);
  }
  absl::StatusOr<v1::AddParticipantsResponse> AddParticipants(
      const v1::AddParticipantsRequest& request) const {
    return Call<v1::AddParticipantsResponse>(request);
  }
  absl::StatusOr<v1::UpdateParticipantsResponse> UpdateParticipants(
      const v1::UpdateParticipantsRequest& request) const {
    return Call<v1::UpdateParticipantsResponse>(request);
  }
  absl::StatusOr<v1::PauseParticipantResponse> PauseParticipant(
      const v1::PauseParticipantRequest& request) const {
    return Call<v1::PauseParticipantResponse>(request);
  }
  absl::StatusOr<v1::ResumeParticipantResponse> ResumeParticipant(
      const v1::ResumeParticipantRequest& request) const {
    return Call<v1::ResumeParticipantResponse>(request);
  }
  absl::StatusOr<v1::WithdrawParticipantResponse> WithdrawParticipant(
      const v1::WithdrawParticipantRequest& request) const {
    return Call<v1::WithdrawParticipantResponse>(request);
  }
  absl::StatusOr<v1::AddPairsResponse> AddPairs(const v1::AddPairsRequest& request) const {
    return Call<v1::AddPairsResponse>(request);
  }
  absl::StatusOr<v1::UpdatePairsResponse> UpdatePairs(const v1::UpdatePairsRequest& request) const {
    return Call<v1::UpdatePairsResponse>(request);
  }
  absl::StatusOr<v1::BlockPairsResponse> BlockPairs(const v1::BlockPairsRequest& request) const {
    return Call<v1::BlockPairsResponse>(request);
  }
  absl::StatusOr<v1::UnblockPairsResponse> UnblockPairs(
      const v1::UnblockPairsRequest& request) const {
    return Call<v1::UnblockPairsResponse>(request);
  }
  absl::StatusOr<v1::UpdateRecipientsResponse> UpdateRecipients(
      const v1::UpdateRecipientsRequest& request) const {
    return Call<v1::UpdateRecipientsResponse>(request);
  }
  absl::StatusOr<v1::UpdateDonorResponse> UpdateDonor(const v1::UpdateDonorRequest& request) const {
    return Call<v1::UpdateDonorResponse>(request);
  }
  absl::StatusOr<v1::UpdateArcsResponse> UpdateArcs(const v1::UpdateArcsRequest& request) const {
    return Call<v1::UpdateArcsResponse>(request);
  }
  absl::StatusOr<v1::AddItemsResponse> AddItems(const v1::AddItemsRequest& request) const {
    return Call<v1::AddItemsResponse>(request);
  }
  absl::StatusOr<v1::UpdateItemsResponse> UpdateItems(const v1::UpdateItemsRequest& request) const {
    return Call<v1::UpdateItemsResponse>(request);
  }
  absl::StatusOr<v1::UpdateBuyerTypesResponse> UpdateBuyerTypes(
      const v1::UpdateBuyerTypesRequest& request) const {
    return Call<v1::UpdateBuyerTypesResponse>(request);
  }
  absl::StatusOr<v1::CreateBuyerResponse> CreateBuyer(const v1::CreateBuyerRequest& request) const {
    return Call<v1::CreateBuyerResponse>(request);
  }
  absl::StatusOr<v1::NextOfferResponse> NextOffer(const v1::NextOfferRequest& request) const {
    return Call<v1::NextOfferResponse>(request);
  }
  absl::StatusOr<v1::EndVisitResponse> EndVisit(const v1::EndVisitRequest& request) const {
    return Call<v1::EndVisitResponse>(request);
  }
  absl::StatusOr<v1::UpdateResourcesResponse> UpdateResources(
      const v1::UpdateResourcesRequest& request) const {
    return Call<v1::UpdateResourcesResponse>(request);
  }
  absl::StatusOr<v1::CreateProbeResponse> CreateProbe(const v1::CreateProbeRequest& request) const {
    return Call<v1::CreateProbeResponse>(request);
  }
  absl::StatusOr<v1::ReportOutcomeResponse> ReportOutcome(
      const v1::ReportOutcomeRequest& request) const {
    return Call<v1::ReportOutcomeResponse>(request);
  }
  absl::StatusOr<v1::BatchReportOutcomesResponse> BatchReportOutcomes(
      const v1::BatchReportOutcomesRequest& request) const {
    return Call<v1::BatchReportOutcomesResponse>(request);
  }
  absl::StatusOr<v1::CorrectOutcomeResponse> CorrectOutcome(
      const v1::CorrectOutcomeRequest& request) const {
    return Call<v1::CorrectOutcomeResponse>(request);
  }

  absl::StatusOr<v1::GetPoolResponse> GetPool(const v1::GetPoolRequest& request) const {
    return Call<v1::GetPoolResponse>(request);
  }
  absl::StatusOr<v1::GetParticipantResponse> GetParticipant(
      const v1::GetParticipantRequest& request) const {
    return Call<v1::GetParticipantResponse>(request);
  }
  absl::StatusOr<v1::GetBuyerResponse> GetBuyer(const v1::GetBuyerRequest& request) const {
    return Call<v1::GetBuyerResponse>(request);
  }
  absl::StatusOr<v1::GetRoundResponse> GetRound(const v1::GetRoundRequest& request) const {
    return Call<v1::GetRoundResponse>(request);
  }
  absl::StatusOr<v1::GetProbeResponse> GetProbe(const v1::GetProbeRequest& request) const {
    return Call<v1::GetProbeResponse>(request);
  }
  absl::StatusOr<v1::GetServerInfoResponse> GetServerInfo(
      const v1::GetServerInfoRequest& request) const {
    return Call<v1::GetServerInfoResponse>(request);
  }
  absl::StatusOr<v1::Plan> PreviewPlan(const v1::PreviewPlanRequest& request) const;
  // `on_progress` hears how many trials are done, and of how many.
  absl::StatusOr<v1::Simulation> Simulate(const v1::SimulateRequest& request,
                                          const std::function<void(int, int)>& on_progress) const;

  // These return every page.
  absl::StatusOr<v1::ListPoolsResponse> ListPools(const v1::ListPoolsRequest& request) const {
    return Call<v1::ListPoolsResponse>(request);
  }
  absl::StatusOr<v1::ListParticipantsResponse> ListParticipants(
      const v1::ListParticipantsRequest& request) const {
    return Call<v1::ListParticipantsResponse>(request);
  }
  absl::StatusOr<v1::ListPairsResponse> ListPairs(const v1::ListPairsRequest& request) const {
    return Call<v1::ListPairsResponse>(request);
  }
  absl::StatusOr<v1::ListDonorsResponse> ListDonors(const v1::ListDonorsRequest& request) const {
    return Call<v1::ListDonorsResponse>(request);
  }
  absl::StatusOr<v1::ListArcsResponse> ListArcs(const v1::ListArcsRequest& request) const {
    return Call<v1::ListArcsResponse>(request);
  }
  absl::StatusOr<v1::ListItemsResponse> ListItems(const v1::ListItemsRequest& request) const {
    return Call<v1::ListItemsResponse>(request);
  }
  absl::StatusOr<v1::ListBuyerTypesResponse> ListBuyerTypes(
      const v1::ListBuyerTypesRequest& request) const {
    return Call<v1::ListBuyerTypesResponse>(request);
  }
  absl::StatusOr<v1::ListInterestsResponse> ListInterests(
      const v1::ListInterestsRequest& request) const {
    return Call<v1::ListInterestsResponse>(request);
  }
  absl::StatusOr<v1::ListBuyersResponse> ListBuyers(const v1::ListBuyersRequest& request) const {
    return Call<v1::ListBuyersResponse>(request);
  }
  absl::StatusOr<v1::ListResourcesResponse> ListResources(
      const v1::ListResourcesRequest& request) const {
    return Call<v1::ListResourcesResponse>(request);
  }
  absl::StatusOr<v1::ListRoundsResponse> ListRounds(const v1::ListRoundsRequest& request) const {
    return Call<v1::ListRoundsResponse>(request);
  }
  absl::StatusOr<v1::ListSitOutsResponse> ListSitOuts(const v1::ListSitOutsRequest& request) const {
    return Call<v1::ListSitOutsResponse>(request);
  }
  absl::StatusOr<v1::ListProbesResponse> ListProbes(const v1::ListProbesRequest& request) const {
    return Call<v1::ListProbesResponse>(request);
  }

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

}  // namespace matchprobe::client
