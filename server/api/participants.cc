#include "server/api/handlers.h"
#include "server/api/paging.h"
#include "server/api/settings.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

using ParticipantId;

// Serves a write to the participant that the request names. `describe(pool, id, event, reply)` says
// what is to happen to them.
template <typename Response>
absl::StatusOr<Response> ChangeParticipant(const Call& call, const auto& request,
                                           const auto& describe) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kParticipants)));
  return Write<Response>(
      call, name.pool_id, request, [&](Transaction& transaction, Response& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const ParticipantId id, transaction.pool().FindParticipant(name.id));
        v1::Event event;
        describe(transaction.pool(), id, event, reply);
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        *reply.mutable_participant() = ToProto(name.pool_id, transaction.pool(), id);
        return absl::OkStatus();
      });
}

}  // namespace

absl::StatusOr<v1::AddParticipantsResponse> AddParticipants(
    const Call& call, const v1::AddParticipantsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckKnown("contents", request.contents()));
  const v1::PairingContents& contents = request.contents().pairing();
  RETURN_IF_ERROR(CheckBatch(call, "participants", contents.participants_size()));
  RETURN_IF_ERROR(CheckBatch(call, "pairs", contents.pairs_size()));
  return Write<v1::AddParticipantsResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& /*reply*/) {
        const pairing::State& state = transaction.pool().state();
        RETURN_IF_ERROR(CheckPoolSize(call,
                                      std::ssize(state.participants) + contents.participants_size(),
                                      std::ssize(state.pairs) + contents.pairs_size()));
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
      call, request, [](const pairing::Pool& pool, ParticipantId id, v1::Event& event, auto&) {
        event.set_participant_paused(pool[id].id);
      });
}

absl::StatusOr<v1::ResumeParticipantResponse> ResumeParticipant(
    const Call& call, const v1::ResumeParticipantRequest& request) {
  return ChangeParticipant<v1::ResumeParticipantResponse>(
      call, request, [](const pairing::Pool& pool, ParticipantId id, v1::Event& event, auto&) {
        event.set_participant_resumed(pool[id].id);
      });
}

absl::StatusOr<v1::WithdrawParticipantResponse> WithdrawParticipant(
    const Call& call, const v1::WithdrawParticipantRequest& request) {
  return ChangeParticipant<v1::WithdrawParticipantResponse>(
      call, request,
      [](const pairing::Pool& pool, ParticipantId id, v1::Event& event, auto& reply) {
        const std::optional<ProbeId> probe = pool.Engagement(id);
        if (probe && pool[*probe].result.outcome == Outcome::kPending) {
          reply.set_cancelled_probe_id(ProbeLabel(*probe));
        }
        event.mutable_participant_withdrew()->set_participant_id(pool[id].id);
        event.mutable_participant_withdrew()->set_cancelled_probe_id(reply.cancelled_probe_id());
      });
}

absl::StatusOr<v1::GetParticipantResponse> GetParticipant(
    const Call& call, const v1::GetParticipantRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kParticipants)));
  return Read<v1::GetParticipantResponse>(
      call, name.pool_id, [&](const StoredPool& stored, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const ParticipantId id, stored.pool.FindParticipant(name.id));
        *reply.mutable_participant() = ToProto(stored.id, stored.pool, id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListParticipantsResponse> ListParticipants(
    const Call& call, const v1::ListParticipantsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  ASSIGN_OR_RETURN(const Page page, ParsePage(request.page_size(), request.page_token()));
  return Read<v1::ListParticipantsResponse>(
      call, pool_id, [&](const StoredPool& stored, auto& reply) {
        const pairing::Pool& pool = stored.pool;
        const auto is_wanted = [&](ParticipantId id) {
          return request.state() == v1::PARTICIPANT_STATE_UNSPECIFIED ||
                 request.state() == ToProto(pool.StatusOf(id));
        };
        reply.set_next_page_token(
            page.Fill(*reply.mutable_participants(), pool.state().participants.ids(), is_wanted,
                      [&](ParticipantId id) { return ToProto(pool_id, pool, id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
