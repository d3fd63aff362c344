// One function for each call of the API, which service.proto describes. They know nothing of gRPC.
#pragma once

#include <functional>
#include <optional>

#include "absl/status/statusor.h"
#include "matchprobe/v1/service.pb.h"
#include "server/api/call.h"

namespace matchprobe::server {

// pools.cc
absl::StatusOr<v1::CreatePoolResponse> CreatePool(const Call& call,
                                                  const v1::CreatePoolRequest& request);
absl::StatusOr<v1::UploadPoolResponse> UploadPool(const Call& call,
                                                  const Receive<v1::UploadPoolRequest>& receive);
absl::StatusOr<v1::GetPoolResponse> GetPool(const Call& call, const v1::GetPoolRequest& request);
absl::StatusOr<v1::ListPoolsResponse> ListPools(const Call& call,
                                                const v1::ListPoolsRequest& request);
absl::StatusOr<v1::UpdatePoolResponse> UpdatePool(const Call& call,
                                                  const v1::UpdatePoolRequest& request);
absl::StatusOr<v1::DeletePoolResponse> DeletePool(const Call& call,
                                                  const v1::DeletePoolRequest& request);

// participants.cc
absl::StatusOr<v1::AddParticipantsResponse> AddParticipants(
    const Call& call, const v1::AddParticipantsRequest& request);
absl::StatusOr<v1::UpdateParticipantsResponse> UpdateParticipants(
    const Call& call, const v1::UpdateParticipantsRequest& request);
absl::StatusOr<v1::PauseParticipantResponse> PauseParticipant(
    const Call& call, const v1::PauseParticipantRequest& request);
absl::StatusOr<v1::ResumeParticipantResponse> ResumeParticipant(
    const Call& call, const v1::ResumeParticipantRequest& request);
absl::StatusOr<v1::WithdrawParticipantResponse> WithdrawParticipant(
    const Call& call, const v1::WithdrawParticipantRequest& request);
absl::StatusOr<v1::GetParticipantResponse> GetParticipant(const Call& call,
                                                          const v1::GetParticipantRequest& request);
absl::StatusOr<v1::ListParticipantsResponse> ListParticipants(
    const Call& call, const v1::ListParticipantsRequest& request);

// pairs.cc
absl::StatusOr<v1::AddPairsResponse> AddPairs(const Call& call, const v1::AddPairsRequest& request);
absl::StatusOr<v1::UpdatePairsResponse> UpdatePairs(const Call& call,
                                                    const v1::UpdatePairsRequest& request);
absl::StatusOr<v1::BlockPairsResponse> BlockPairs(const Call& call,
                                                  const v1::BlockPairsRequest& request);
absl::StatusOr<v1::UnblockPairsResponse> UnblockPairs(const Call& call,
                                                      const v1::UnblockPairsRequest& request);
absl::StatusOr<v1::ListPairsResponse> ListPairs(const Call& call,
                                                const v1::ListPairsRequest& request);

// exchanges.cc
absl::StatusOr<v1::UpdateRecipientsResponse> UpdateRecipients(
    const Call& call, const v1::UpdateRecipientsRequest& request);
absl::StatusOr<v1::UpdateDonorResponse> UpdateDonor(const Call& call,
                                                    const v1::UpdateDonorRequest& request);
absl::StatusOr<v1::ListDonorsResponse> ListDonors(const Call& call,
                                                  const v1::ListDonorsRequest& request);
absl::StatusOr<v1::UpdateArcsResponse> UpdateArcs(const Call& call,
                                                  const v1::UpdateArcsRequest& request);
absl::StatusOr<v1::ListArcsResponse> ListArcs(const Call& call, const v1::ListArcsRequest& request);

// items.cc
absl::StatusOr<v1::AddItemsResponse> AddItems(const Call& call, const v1::AddItemsRequest& request);
absl::StatusOr<v1::UpdateItemsResponse> UpdateItems(const Call& call,
                                                    const v1::UpdateItemsRequest& request);
absl::StatusOr<v1::ListItemsResponse> ListItems(const Call& call,
                                                const v1::ListItemsRequest& request);

// buyer_types.cc
absl::StatusOr<v1::UpdateBuyerTypesResponse> UpdateBuyerTypes(
    const Call& call, const v1::UpdateBuyerTypesRequest& request);
absl::StatusOr<v1::ListBuyerTypesResponse> ListBuyerTypes(const Call& call,
                                                          const v1::ListBuyerTypesRequest& request);
absl::StatusOr<v1::ListInterestsResponse> ListInterests(const Call& call,
                                                        const v1::ListInterestsRequest& request);

// buyers.cc
absl::StatusOr<v1::CreateBuyerResponse> CreateBuyer(const Call& call,
                                                    const v1::CreateBuyerRequest& request);
absl::StatusOr<v1::NextOfferResponse> NextOffer(const Call& call,
                                                const v1::NextOfferRequest& request);
absl::StatusOr<v1::EndVisitResponse> EndVisit(const Call& call, const v1::EndVisitRequest& request);
absl::StatusOr<v1::GetBuyerResponse> GetBuyer(const Call& call, const v1::GetBuyerRequest& request);
absl::StatusOr<v1::ListBuyersResponse> ListBuyers(const Call& call,
                                                  const v1::ListBuyersRequest& request);

// resources.cc
absl::StatusOr<v1::UpdateResourcesResponse> UpdateResources(
    const Call& call, const v1::UpdateResourcesRequest& request);
absl::StatusOr<v1::ListResourcesResponse> ListResources(const Call& call,
                                                        const v1::ListResourcesRequest& request);

// plans.cc
absl::Status PreviewPlan(const Call& call, const v1::PreviewPlanRequest& request,
                         const Send<v1::PreviewPlanResponse>& send);

// simulations.cc
absl::Status Simulate(const Call& call, const v1::SimulateRequest& request,
                      const Send<v1::SimulateResponse>& send);

// rounds.cc
absl::StatusOr<v1::StartRoundResponse> StartRound(const Call& call,
                                                  const v1::StartRoundRequest& request);
absl::StatusOr<v1::GetRoundResponse> GetRound(const Call& call, const v1::GetRoundRequest& request);
absl::StatusOr<v1::ListRoundsResponse> ListRounds(const Call& call,
                                                  const v1::ListRoundsRequest& request);
absl::StatusOr<v1::ListSitOutsResponse> ListSitOuts(const Call& call,
                                                    const v1::ListSitOutsRequest& request);

// probes.cc
absl::StatusOr<v1::CreateProbeResponse> CreateProbe(const Call& call,
                                                    const v1::CreateProbeRequest& request);
absl::StatusOr<v1::GetProbeResponse> GetProbe(const Call& call, const v1::GetProbeRequest& request);
absl::StatusOr<v1::ListProbesResponse> ListProbes(const Call& call,
                                                  const v1::ListProbesRequest& request);

// outcomes.cc
absl::StatusOr<v1::ReportOutcomeResponse> ReportOutcome(const Call& call,
                                                        const v1::ReportOutcomeRequest& request);
absl::StatusOr<v1::BatchReportOutcomesResponse> BatchReportOutcomes(
    const Call& call, const v1::BatchReportOutcomesRequest& request);
absl::StatusOr<v1::CorrectOutcomeResponse> CorrectOutcome(const Call& call,
                                                          const v1::CorrectOutcomeRequest& request);

// history.cc
absl::Status WatchPool(const Call& call, const v1::WatchPoolRequest& request,
                       const Send<v1::WatchPoolResponse>& send);

// server_info.cc
absl::StatusOr<v1::GetServerInfoResponse> GetServerInfo(const Call& call,
                                                        const v1::GetServerInfoRequest& request);

}  // namespace matchprobe::server
