// A program that uses all that this release's installed headers declare. It must go on compiling,
// linking and running as it stands.

#include <grpcpp/channel.h>

#include <iostream>
#include <set>

#include "client/client.h"
#include "matchprobe/v1/contents.pb.h"
#include "matchprobe/v1/exchange.pb.h"
#include "matchprobe/v1/history.pb.h"
#include "matchprobe/v1/item.pb.h"
#include "matchprobe/v1/market.pb.h"
#include "matchprobe/v1/packing.pb.h"
#include "matchprobe/v1/pair.pb.h"
#include "matchprobe/v1/participant.pb.h"
#include "matchprobe/v1/plan.pb.h"
#include "matchprobe/v1/pool.pb.h"
#include "matchprobe/v1/probe.pb.h"
#include "matchprobe/v1/round.pb.h"
#include "matchprobe/v1/server.pb.h"
#include "matchprobe/v1/service.grpc.pb.h"
#include "matchprobe/v1/service.pb.h"
#include "matchprobe/v1/simulation.pb.h"
#include "proto/names.h"
#include "status/reason.h"

namespace matchprobe {
namespace {

constexpr bool Is(Reason reason, absl::StatusCode code, std::string_view name) {
  return reason.code == code && reason.name == name;
}

using enum absl::StatusCode;
static_assert(Is(reason::kInvalidValue, kInvalidArgument, "INVALID_VALUE"));
static_assert(Is(reason::kConflictingEntries, kInvalidArgument, "CONFLICTING_ENTRIES"));
static_assert(Is(reason::kProbabilityMissing, kInvalidArgument, "PROBABILITY_MISSING"));
static_assert(Is(reason::kArcUnnamed, kInvalidArgument, "ARC_UNNAMED"));
static_assert(Is(reason::kRequestIdReused, kInvalidArgument, "REQUEST_ID_REUSED"));
static_assert(Is(reason::kPoolNotFound, kNotFound, "POOL_NOT_FOUND"));
static_assert(Is(reason::kParticipantNotFound, kNotFound, "PARTICIPANT_NOT_FOUND"));
static_assert(Is(reason::kPairNotFound, kNotFound, "PAIR_NOT_FOUND"));
static_assert(Is(reason::kDonorNotFound, kNotFound, "DONOR_NOT_FOUND"));
static_assert(Is(reason::kArcNotFound, kNotFound, "ARC_NOT_FOUND"));
static_assert(Is(reason::kItemNotFound, kNotFound, "ITEM_NOT_FOUND"));
static_assert(Is(reason::kBuyerTypeNotFound, kNotFound, "BUYER_TYPE_NOT_FOUND"));
static_assert(Is(reason::kBuyerNotFound, kNotFound, "BUYER_NOT_FOUND"));
static_assert(Is(reason::kResourceNotFound, kNotFound, "RESOURCE_NOT_FOUND"));
static_assert(Is(reason::kRoundNotFound, kNotFound, "ROUND_NOT_FOUND"));
static_assert(Is(reason::kProbeNotFound, kNotFound, "PROBE_NOT_FOUND"));
static_assert(Is(reason::kPoolExists, kAlreadyExists, "POOL_EXISTS"));
static_assert(Is(reason::kParticipantExists, kAlreadyExists, "PARTICIPANT_EXISTS"));
static_assert(Is(reason::kPairExists, kAlreadyExists, "PAIR_EXISTS"));
static_assert(Is(reason::kArcExists, kAlreadyExists, "ARC_EXISTS"));
static_assert(Is(reason::kEntryExists, kAlreadyExists, "ENTRY_EXISTS"));
static_assert(Is(reason::kWrongPoolKind, kFailedPrecondition, "WRONG_POOL_KIND"));
static_assert(Is(reason::kProbesPending, kFailedPrecondition, "PROBES_PENDING"));
static_assert(Is(reason::kParticipantUnavailable, kFailedPrecondition, "PARTICIPANT_UNAVAILABLE"));
static_assert(Is(reason::kPairUnavailable, kFailedPrecondition, "PAIR_UNAVAILABLE"));
static_assert(Is(reason::kArcUnavailable, kFailedPrecondition, "ARC_UNAVAILABLE"));
static_assert(Is(reason::kItemUnavailable, kFailedPrecondition, "ITEM_UNAVAILABLE"));
static_assert(Is(reason::kOfferLapsed, kFailedPrecondition, "OFFER_LAPSED"));
static_assert(Is(reason::kExchangeTooLong, kFailedPrecondition, "EXCHANGE_TOO_LONG"));
static_assert(Is(reason::kRoundLimit, kFailedPrecondition, "ROUND_LIMIT"));
static_assert(Is(reason::kRoundFull, kFailedPrecondition, "ROUND_FULL"));
static_assert(Is(reason::kOutcomeDiffers, kFailedPrecondition, "OUTCOME_DIFFERS"));
static_assert(Is(reason::kNothingToCorrect, kFailedPrecondition, "NOTHING_TO_CORRECT"));
static_assert(Is(reason::kCorrectionConflicts, kFailedPrecondition, "CORRECTION_CONFLICTS"));
static_assert(Is(reason::kStrategyUnsuitable, kFailedPrecondition, "STRATEGY_UNSUITABLE"));
static_assert(Is(reason::kRevisionMismatch, kAborted, "REVISION_MISMATCH"));
static_assert(Is(reason::kPoolBusy, kAborted, "POOL_BUSY"));
static_assert(Is(reason::kLimitExceeded, kResourceExhausted, "LIMIT_EXCEEDED"));
static_assert(Is(reason::kServerBusy, kResourceExhausted, "SERVER_BUSY"));
static_assert(Is(reason::kTokenMissing, kUnauthenticated, "TOKEN_MISSING"));
static_assert(Is(reason::kTokenInvalid, kUnauthenticated, "TOKEN_INVALID"));
static_assert(Is(reason::kRoleInsufficient, kPermissionDenied, "ROLE_INSUFFICIENT"));
static_assert(Is(reason::kOutOfTime, kDeadlineExceeded, "OUT_OF_TIME"));
static_assert(Is(reason::kCallCancelled, kCancelled, "CALL_CANCELLED"));
static_assert(Is(reason::kStorageFailed, kUnavailable, "STORAGE_FAILED"));
static_assert(Is(reason::kShuttingDown, kUnavailable, "SHUTTING_DOWN"));
static_assert(Is(reason::kDataCorrupt, kDataLoss, "DATA_CORRUPT"));
static_assert(Is(reason::kSolverFailed, kInternal, "SOLVER_FAILED"));
static_assert(std::string_view(kReasonKey) == "matchprobe-reason");
static_assert(std::string_view(kFieldKey) == "matchprobe-field");

// Makes every call with an empty request, and gives the reasons for which they were refused.
std::set<std::string> CallEach(const client::Client& client) {
  std::set<std::string> reasons;
  const auto note = [&]<typename Reply>(const absl::StatusOr<Reply>& reply, const Reply& /*type*/) {
    if (!reply.ok()) reasons.insert(ReasonOf(reply.status()));
  };
  note(client.StartRound(v1::StartRoundRequest()), v1::StartRoundResponse());
  note(client.UpdatePool(v1::UpdatePoolRequest()), v1::UpdatePoolResponse());
  note(client.DeletePool(v1::DeletePoolRequest()), v1::DeletePoolResponse());
  note(client.AddParticipants(v1::AddParticipantsRequest()), v1::AddParticipantsResponse());
  note(client.UpdateParticipants(v1::UpdateParticipantsRequest()),
       v1::UpdateParticipantsResponse());
  note(client.PauseParticipant(v1::PauseParticipantRequest()), v1::PauseParticipantResponse());
  note(client.ResumeParticipant(v1::ResumeParticipantRequest()), v1::ResumeParticipantResponse());
  note(client.WithdrawParticipant(v1::WithdrawParticipantRequest()),
       v1::WithdrawParticipantResponse());
  note(client.AddPairs(v1::AddPairsRequest()), v1::AddPairsResponse());
  note(client.UpdatePairs(v1::UpdatePairsRequest()), v1::UpdatePairsResponse());
  note(client.BlockPairs(v1::BlockPairsRequest()), v1::BlockPairsResponse());
  note(client.UnblockPairs(v1::UnblockPairsRequest()), v1::UnblockPairsResponse());
  note(client.UpdateRecipients(v1::UpdateRecipientsRequest()), v1::UpdateRecipientsResponse());
  note(client.UpdateDonor(v1::UpdateDonorRequest()), v1::UpdateDonorResponse());
  note(client.UpdateArcs(v1::UpdateArcsRequest()), v1::UpdateArcsResponse());
  note(client.AddItems(v1::AddItemsRequest()), v1::AddItemsResponse());
  note(client.UpdateItems(v1::UpdateItemsRequest()), v1::UpdateItemsResponse());
  note(client.UpdateBuyerTypes(v1::UpdateBuyerTypesRequest()), v1::UpdateBuyerTypesResponse());
  note(client.CreateBuyer(v1::CreateBuyerRequest()), v1::CreateBuyerResponse());
  note(client.NextOffer(v1::NextOfferRequest()), v1::NextOfferResponse());
  note(client.EndVisit(v1::EndVisitRequest()), v1::EndVisitResponse());
  note(client.UpdateResources(v1::UpdateResourcesRequest()), v1::UpdateResourcesResponse());
  note(client.CreateProbe(v1::CreateProbeRequest()), v1::CreateProbeResponse());
  note(client.ReportOutcome(v1::ReportOutcomeRequest()), v1::ReportOutcomeResponse());
  note(client.BatchReportOutcomes(v1::BatchReportOutcomesRequest()),
       v1::BatchReportOutcomesResponse());
  note(client.CorrectOutcome(v1::CorrectOutcomeRequest()), v1::CorrectOutcomeResponse());
  note(client.GetPool(v1::GetPoolRequest()), v1::GetPoolResponse());
  note(client.GetParticipant(v1::GetParticipantRequest()), v1::GetParticipantResponse());
  note(client.GetBuyer(v1::GetBuyerRequest()), v1::GetBuyerResponse());
  note(client.GetRound(v1::GetRoundRequest()), v1::GetRoundResponse());
  note(client.GetProbe(v1::GetProbeRequest()), v1::GetProbeResponse());
  note(client.GetServerInfo(v1::GetServerInfoRequest()), v1::GetServerInfoResponse());
  note(client.PreviewPlan(v1::PreviewPlanRequest()), v1::Plan());
  note(client.ListPools(v1::ListPoolsRequest()), v1::ListPoolsResponse());
  note(client.ListParticipants(v1::ListParticipantsRequest()), v1::ListParticipantsResponse());
  note(client.ListPairs(v1::ListPairsRequest()), v1::ListPairsResponse());
  note(client.ListDonors(v1::ListDonorsRequest()), v1::ListDonorsResponse());
  note(client.ListArcs(v1::ListArcsRequest()), v1::ListArcsResponse());
  note(client.ListItems(v1::ListItemsRequest()), v1::ListItemsResponse());
  note(client.ListBuyerTypes(v1::ListBuyerTypesRequest()), v1::ListBuyerTypesResponse());
  note(client.ListInterests(v1::ListInterestsRequest()), v1::ListInterestsResponse());
  note(client.ListBuyers(v1::ListBuyersRequest()), v1::ListBuyersResponse());
  note(client.ListResources(v1::ListResourcesRequest()), v1::ListResourcesResponse());
  note(client.ListRounds(v1::ListRoundsRequest()), v1::ListRoundsResponse());
  note(client.ListSitOuts(v1::ListSitOutsRequest()), v1::ListSitOutsResponse());
  note(client.ListProbes(v1::ListProbesRequest()), v1::ListProbesResponse());
  note(client.CreatePool(v1::CreatePoolRequest()), v1::Pool());
  note(client.Simulate(v1::SimulateRequest(), [](int /*done*/, int /*total*/) {}),
       v1::Simulation());
  reasons.insert(ReasonOf(client.WatchPool({}, [](const v1::Event& /*event*/) { return true; })));
  return reasons;
}

void ShowNamesAndErrors() {
  for (const char* collection :
       {kParticipants, kDonors, kItems, kBuyers, kResources, kRounds, kProbes}) {
    const std::string name = ChildName("a/b", collection, "1%");
    const Child child = ParseChildName(name, collection).value();
    std::cout << name << " " << child.pool_id << " " << child.id << "\n";
  }
  std::cout << ParsePoolName(PoolName("a/b")).value() << "\n";
  const absl::Status error =
      At("pairs", 3, At("weight", Error(reason::kInvalidValue, Quote("x"), 1)));
  std::cout << error.message() << "|" << FieldOf(Within("pairs[3]", error)) << "|" << CauseOf(error)
            << "|"
            << FieldOf(At("id", absl::StatusOr<int>(MakeError(reason::kPoolBusy, ""))).status())
            << "\n";
}

void Run(const std::string& address) {
  const client::ClientOptions options{absl::Seconds(60), absl::Minutes(1), absl::Seconds(1),
                                      "token"};
  const client::Client client(client::OpenChannel(address), options);
  const client::Client secure(
      client::OpenTlsChannel(address, {.authority = "", .certificate = "", .key = ""}));
  for (const std::string& reason : CallEach(client)) std::cout << reason << "\n";
  std::cout << client.IsServing().value() << client::IsLoopback(address)
            << (client::NewRequestId() != client::NewRequestId())
            << (v1::MatchprobeService::NewStub(client::OpenChannel(address)) != nullptr) << "\n";
  ShowNamesAndErrors();
}

}  // namespace
}  // namespace matchprobe

int main(int /*argc*/, char** argv) try {
  matchprobe::Run(argv[1]);
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
