#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/api/settings.h"

namespace matchprobe::server {
namespace {

// Serves a write to the participant that the request names. `describe(who, event, reply)` says
// what is to happen to them.
template <typename Response>
absl::StatusOr<Response> ChangeParticipant(const Call& call, const auto& request,
                                           const auto& describe) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kParticipants)));
  return Write<Response>(
      call, name.pool_id, request, [&](Transaction& transaction, Response& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const ParticipantId id, transaction.pool().FindParticipant(name.id));
        v1::Event event;
        describe(transaction.pool().GetParticipant(id), event, reply);
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        *reply.mutable_participant() = NamedParticipant(transaction.stored(), id);
        return absl::OkStatus();
      });
}

}  // namespace

absl::StatusOr<v1::AddParticipantsResponse> AddParticipants(
    const Call& call, const v1::AddParticipantsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckBatch(call, request.contents()));
  return Write<v1::AddParticipantsResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& /*reply*/) {
        RETURN_IF_ERROR(CheckIsFor(transaction.pool().kind(), "contents", request.contents()));
        RETURN_IF_ERROR(
            CheckPoolSize(call, transaction.pool().progress(), SizeOf(request.contents())));
        v1::Event event;
        *event.mutable_participants_added() = request.contents();
        return transaction.Apply(std::move(event));
      });
}

absl::StatusOr<v1::UpdateParticipantsResponse> UpdateParticipants(
    const Call& call, const v1::UpdateParticipantsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "participants", request.participants_size()));
  v1::Event event;
  *event.mutable_participants_updated()->mutable_participants() = request.participants();
  return WriteEvent<v1::UpdateParticipantsResponse>(call, request, event);
}

absl::StatusOr<v1::PauseParticipantResponse> PauseParticipant(
    const Call& call, const v1::PauseParticipantRequest& request) {
  return ChangeParticipant<v1::PauseParticipantResponse>(
      call, request, [](const v1::Participant& who, v1::Event& event, auto&) {
        event.set_participant_paused(who.id());
      });
}

absl::StatusOr<v1::ResumeParticipantResponse> ResumeParticipant(
    const Call& call, const v1::ResumeParticipantRequest& request) {
  return ChangeParticipant<v1::ResumeParticipantResponse>(
      call, request, [](const v1::Participant& who, v1::Event& event, auto&) {
        event.set_participant_resumed(who.id());
      });
}

absl::StatusOr<v1::WithdrawParticipantResponse> WithdrawParticipant(
    const Call& call, const v1::WithdrawParticipantRequest& request) {
  return ChangeParticipant<v1::WithdrawParticipantResponse>(
      call, request, [](const v1::Participant& who, v1::Event& event, auto& reply) {
        if (who.state() == v1::PARTICIPANT_STATE_PENDING)
          reply.set_cancelled_probe_id(who.probe_id());
        event.mutable_participant_withdrew()->set_participant_id(who.id());
        event.mutable_participant_withdrew()->set_cancelled_probe_id(reply.cancelled_probe_id());
      });
}

absl::StatusOr<v1::GetParticipantResponse> GetParticipant(
    const Call& call, const v1::GetParticipantRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kParticipants)));
  return Read<v1::GetParticipantResponse>(
      call, name.pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const ParticipantId id, stored.pool->FindParticipant(name.id));
        *reply.mutable_participant() = NamedParticipant(stored, id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListParticipantsResponse> ListParticipants(
    const Call& call, const v1::ListParticipantsRequest& request) {
  return ReadPage<v1::ListParticipantsResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) {
        const AnyPool& pool = *stored.pool;
        if (!pool.kind().has_participants) return pool.WrongKind();
        const auto is_wanted = [&](ParticipantId id) {
          return request.state() == v1::PARTICIPANT_STATE_UNSPECIFIED ||
                 request.state() == pool.GetParticipant(id).state();
        };
        reply.set_next_page_token(
            page.Fill(*reply.mutable_participants(),
                      IdRange<ParticipantId>(0, pool.progress().participant_count()), is_wanted,
                      [&](ParticipantId id) { return NamedParticipant(stored, id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
