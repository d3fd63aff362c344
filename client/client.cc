#include "client/client.h"

#include <random>

#include "absl/strings/str_format.h"
#include "client/transport.h"
#include "proto/parts.h"

namespace matchprobe::client {

using Stub = Transport::Stub;

std::string NewRequestId() {
  std::random_device random;
  return absl::StrFormat("%08x-%08x-%08x-%08x", random(), random(), random(), random());
}

Client::Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options)
    : transport_(std::make_shared<Transport>(channel, options)) {}

absl::StatusOr<v1::Pool> Client::CreatePool(v1::CreatePoolRequest request) const {
  if (request.request_id().empty()) request.set_request_id(NewRequestId());
  v1::UploadPoolRequest whole;
  *whole.mutable_part() = std::move(request);
  v1::UploadPoolRequest end;
  end.set_last(true);
  v1::UploadPoolResponse reply;
  RETURN_IF_ERROR(
      transport_->Retry(Effort::kSolving, [&](Stub& stub, grpc::ClientContext& context) {
        const auto writer = stub.UploadPool(&context, &reply);
        const auto write = [&](const v1::UploadPoolRequest& part) {
          return writer->Write(part) ? absl::OkStatus() : absl::CancelledError();
        };
        if (ForEachPart(whole, write).ok()) writer->WriteLast(end, {});
        return writer->Finish();
      }));
  return reply.pool();
}

absl::StatusOr<v1::StartRoundResponse> Client::StartRound(
    const v1::StartRoundRequest& request) const {
  ASSIGN_OR_RETURN(v1::StartRoundResponse reply,
                   transport_->Write(&Stub::StartRound, request, Effort::kSolving));
  if (reply.next_page_token().empty()) return reply;
  v1::ListProbesRequest rest;
  rest.set_parent(request.parent());
  rest.set_round(reply.round().number());
  rest.set_page_token(reply.next_page_token());
  ASSIGN_OR_RETURN(const v1::ListProbesResponse more, ListProbes(rest));
  reply.mutable_probes()->MergeFrom(more.probes());
  reply.clear_next_page_token();
  return reply;
}

absl::StatusOr<v1::UpdatePoolResponse> Client::UpdatePool(
    const v1::UpdatePoolRequest& request) const {
  // A market solves its LP again.
  return transport_->Write(&Stub::UpdatePool, request, Effort::kSolving);
}

absl::StatusOr<v1::DeletePoolResponse> Client::DeletePool(
    const v1::DeletePoolRequest& request) const {
  return transport_->Write(&Stub::DeletePool, request);
}

absl::StatusOr<v1::AddParticipantsResponse> Client::AddParticipants(
    const v1::AddParticipantsRequest& request) const {
  return transport_->Write(&Stub::AddParticipants, request);
}

absl::StatusOr<v1::UpdateParticipantsResponse> Client::UpdateParticipants(
    const v1::UpdateParticipantsRequest& request) const {
  return transport_->Write(&Stub::UpdateParticipants, request);
}

absl::StatusOr<v1::PauseParticipantResponse> Client::PauseParticipant(
    const v1::PauseParticipantRequest& request) const {
  return transport_->Write(&Stub::PauseParticipant, request);
}

absl::StatusOr<v1::ResumeParticipantResponse> Client::ResumeParticipant(
    const v1::ResumeParticipantRequest& request) const {
  return transport_->Write(&Stub::ResumeParticipant, request);
}

absl::StatusOr<v1::WithdrawParticipantResponse> Client::WithdrawParticipant(
    const v1::WithdrawParticipantRequest& request) const {
  return transport_->Write(&Stub::WithdrawParticipant, request);
}

absl::StatusOr<v1::AddPairsResponse> Client::AddPairs(const v1::AddPairsRequest& request) const {
  return transport_->Write(&Stub::AddPairs, request);
}

absl::StatusOr<v1::UpdatePairsResponse> Client::UpdatePairs(
    const v1::UpdatePairsRequest& request) const {
  return transport_->Write(&Stub::UpdatePairs, request);
}

absl::StatusOr<v1::BlockPairsResponse> Client::BlockPairs(
    const v1::BlockPairsRequest& request) const {
  return transport_->Write(&Stub::BlockPairs, request);
}

absl::StatusOr<v1::UnblockPairsResponse> Client::UnblockPairs(
    const v1::UnblockPairsRequest& request) const {
  return transport_->Write(&Stub::UnblockPairs, request);
}

absl::StatusOr<v1::UpdateRecipientsResponse> Client::UpdateRecipients(
    const v1::UpdateRecipientsRequest& request) const {
  return transport_->Write(&Stub::UpdateRecipients, request);
}

absl::StatusOr<v1::UpdateDonorResponse> Client::UpdateDonor(
    const v1::UpdateDonorRequest& request) const {
  return transport_->Write(&Stub::UpdateDonor, request);
}

absl::StatusOr<v1::UpdateArcsResponse> Client::UpdateArcs(
    const v1::UpdateArcsRequest& request) const {
  return transport_->Write(&Stub::UpdateArcs, request);
}

absl::StatusOr<v1::AddItemsResponse> Client::AddItems(const v1::AddItemsRequest& request) const {
  return transport_->Write(&Stub::AddItems, request, Effort::kSolving);
}

absl::StatusOr<v1::UpdateItemsResponse> Client::UpdateItems(
    const v1::UpdateItemsRequest& request) const {
  return transport_->Write(&Stub::UpdateItems, request, Effort::kSolving);
}

absl::StatusOr<v1::UpdateBuyerTypesResponse> Client::UpdateBuyerTypes(
    const v1::UpdateBuyerTypesRequest& request) const {
  return transport_->Write(&Stub::UpdateBuyerTypes, request, Effort::kSolving);
}

absl::StatusOr<v1::CreateBuyerResponse> Client::CreateBuyer(
    const v1::CreateBuyerRequest& request) const {
  return transport_->Write(&Stub::CreateBuyer, request);
}

absl::StatusOr<v1::NextOfferResponse> Client::NextOffer(const v1::NextOfferRequest& request) const {
  return transport_->Write(&Stub::NextOffer, request);
}

absl::StatusOr<v1::EndVisitResponse> Client::EndVisit(const v1::EndVisitRequest& request) const {
  return transport_->Write(&Stub::EndVisit, request);
}

absl::StatusOr<v1::UpdateResourcesResponse> Client::UpdateResources(
    const v1::UpdateResourcesRequest& request) const {
  return transport_->Write(&Stub::UpdateResources, request);
}

absl::StatusOr<v1::CreateProbeResponse> Client::CreateProbe(
    const v1::CreateProbeRequest& request) const {
  return transport_->Write(&Stub::CreateProbe, request);
}

absl::StatusOr<v1::ReportOutcomeResponse> Client::ReportOutcome(
    const v1::ReportOutcomeRequest& request) const {
  return transport_->Write(&Stub::ReportOutcome, request);
}

absl::StatusOr<v1::BatchReportOutcomesResponse> Client::BatchReportOutcomes(
    const v1::BatchReportOutcomesRequest& request) const {
  return transport_->Write(&Stub::BatchReportOutcomes, request);
}

absl::StatusOr<v1::CorrectOutcomeResponse> Client::CorrectOutcome(
    const v1::CorrectOutcomeRequest& request) const {
  return transport_->Write(&Stub::CorrectOutcome, request);
}

absl::StatusOr<v1::GetPoolResponse> Client::GetPool(const v1::GetPoolRequest& request) const {
  return transport_->Call(&Stub::GetPool, request,
                          request.with_bounds() ? Effort::kSolving : Effort::kQuick);
}

absl::StatusOr<v1::GetParticipantResponse> Client::GetParticipant(
    const v1::GetParticipantRequest& request) const {
  return transport_->Call(&Stub::GetParticipant, request);
}

absl::StatusOr<v1::GetBuyerResponse> Client::GetBuyer(const v1::GetBuyerRequest& request) const {
  return transport_->Call(&Stub::GetBuyer, request);
}

absl::StatusOr<v1::GetRoundResponse> Client::GetRound(const v1::GetRoundRequest& request) const {
  return transport_->Call(&Stub::GetRound, request);
}

absl::StatusOr<v1::GetProbeResponse> Client::GetProbe(const v1::GetProbeRequest& request) const {
  return transport_->Call(&Stub::GetProbe, request);
}

absl::StatusOr<v1::GetServerInfoResponse> Client::GetServerInfo(
    const v1::GetServerInfoRequest& request) const {
  return transport_->Call(&Stub::GetServerInfo, request);
}

absl::StatusOr<v1::Plan> Client::PreviewPlan(const v1::PreviewPlanRequest& request) const {
  ASSIGN_OR_RETURN(const v1::PreviewPlanResponse whole,
                   transport_->Merge(&Stub::PreviewPlan, request, [](const auto& /*part*/) {}));
  return whole.plan();
}

absl::StatusOr<v1::Simulation> Client::Simulate(
    const v1::SimulateRequest& request, const std::function<void(int, int)>& on_progress) const {
  const auto on_part = [&](const v1::SimulateResponse& part) {
    if (part.trials_total() > 0) on_progress(part.trials_done(), part.trials_total());
  };
  ASSIGN_OR_RETURN(const v1::SimulateResponse whole,
                   transport_->Merge(&Stub::Simulate, request, on_part));
  return whole.simulation();
}

absl::StatusOr<v1::ListPoolsResponse> Client::ListPools(const v1::ListPoolsRequest& request) const {
  return transport_->List(&Stub::ListPools, request);
}

absl::StatusOr<v1::ListParticipantsResponse> Client::ListParticipants(
    const v1::ListParticipantsRequest& request) const {
  return transport_->List(&Stub::ListParticipants, request);
}

absl::StatusOr<v1::ListPairsResponse> Client::ListPairs(const v1::ListPairsRequest& request) const {
  return transport_->List(&Stub::ListPairs, request);
}

absl::StatusOr<v1::ListDonorsResponse> Client::ListDonors(
    const v1::ListDonorsRequest& request) const {
  return transport_->List(&Stub::ListDonors, request);
}

absl::StatusOr<v1::ListArcsResponse> Client::ListArcs(const v1::ListArcsRequest& request) const {
  return transport_->List(&Stub::ListArcs, request);
}

absl::StatusOr<v1::ListItemsResponse> Client::ListItems(const v1::ListItemsRequest& request) const {
  return transport_->List(&Stub::ListItems, request);
}

absl::StatusOr<v1::ListBuyerTypesResponse> Client::ListBuyerTypes(
    const v1::ListBuyerTypesRequest& request) const {
  return transport_->List(&Stub::ListBuyerTypes, request);
}

absl::StatusOr<v1::ListInterestsResponse> Client::ListInterests(
    const v1::ListInterestsRequest& request) const {
  return transport_->List(&Stub::ListInterests, request);
}

absl::StatusOr<v1::ListBuyersResponse> Client::ListBuyers(
    const v1::ListBuyersRequest& request) const {
  return transport_->List(&Stub::ListBuyers, request);
}

absl::StatusOr<v1::ListResourcesResponse> Client::ListResources(
    const v1::ListResourcesRequest& request) const {
  return transport_->List(&Stub::ListResources, request);
}

absl::StatusOr<v1::ListRoundsResponse> Client::ListRounds(
    const v1::ListRoundsRequest& request) const {
  return transport_->List(&Stub::ListRounds, request);
}

absl::StatusOr<v1::ListSitOutsResponse> Client::ListSitOuts(
    const v1::ListSitOutsRequest& request) const {
  return transport_->List(&Stub::ListSitOuts, request);
}

absl::StatusOr<v1::ListProbesResponse> Client::ListProbes(
    const v1::ListProbesRequest& request) const {
  return transport_->List(&Stub::ListProbes, request);
}

absl::StatusOr<bool> Client::IsServing() const { return transport_->IsServing(); }

absl::Status Client::WatchPool(v1::WatchPoolRequest request,
                               const std::function<bool(const v1::Event&)>& on_event) const {
  if (request.uid().empty()) {
    v1::GetPoolRequest get;
    get.set_name(request.name());
    ASSIGN_OR_RETURN(const v1::GetPoolResponse found, GetPool(get));
    request.set_uid(found.pool().uid());
  }
  const Effort effort = request.stop_at_end() ? Effort::kSolving : Effort::kEndless;
  return transport_->Retry(effort, [&](Stub& stub, grpc::ClientContext& context) {
    const auto reader = stub.WatchPool(&context, request);
    v1::Event event;
    for (v1::WatchPoolResponse part; reader->Read(&part);) {
      event.MergeFrom(part.event());
      if (part.continues()) continue;
      request.set_after_revision(event.revision());
      if (!on_event(std::exchange(event, {}))) {
        context.TryCancel();
        reader->Finish();
        return grpc::Status::OK;
      }
    }
    return reader->Finish();
  });
}

}  // namespace matchprobe::client
