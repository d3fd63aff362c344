// The calls that only an exchange pool has.

#include "absl/container/btree_set.h"
#include "server/api/handlers.h"
#include "server/api/lookup.h"
#include "server/api/paging.h"
#include "server/kinds/exchange/messages.h"
#include "server/kinds/exchange/pool.h"

namespace matchprobe::server {
namespace {

using exchange::ArcId;
using exchange::DonorId;

v1::Donor NamedDonor(const std::string& pool_id, const exchange::Pool& pool, DonorId id) {
  v1::Donor donor = DescribeDonor(pool, id);
  donor.set_name(ChildName(pool_id, kDonors, donor.id()));
  return donor;
}

}  // namespace

absl::StatusOr<v1::UpdateRecipientsResponse> UpdateRecipients(
    const Call& call, const v1::UpdateRecipientsRequest& request) {
  RETURN_IF_ERROR(CheckBatch(call, "recipients", request.recipients_size()));
  v1::Event event;
  *event.mutable_recipients_updated()->mutable_recipients() = request.recipients();
  return WriteEvent<v1::UpdateRecipientsResponse>(call, request, event);
}

absl::StatusOr<v1::UpdateDonorResponse> UpdateDonor(const Call& call,
                                                    const v1::UpdateDonorRequest& request) {
  ASSIGN_OR_RETURN(const Child name, At("name", ParseChildName(request.name(), kDonors)));
  return Write<v1::UpdateDonorResponse>(
      call, name.pool_id, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* pool, As<ExchangePool>(transaction.pool()));
        ASSIGN_OR_RETURN(const DonorId id, pool->core().FindDonor(name.id));
        // Stored history has such pauses, so the pool itself must go on taking them.
        if (request.availability() == v1::AVAILABILITY_PAUSED &&
            pool->core()[id].availability == exchange::Availability::kWithdrawn) {
          return Error(reason::kParticipantUnavailable, "donor ", Quote(name.id),
                       " has withdrawn; resume them first if they are to return");
        }
        const std::optional<ProbeId> pending = pool->core().PendingProbe(id);
        if (pending && request.availability() == v1::AVAILABILITY_WITHDRAWN) {
          reply.set_cancelled_probe_id(ProbeLabel(*pending));
        }
        v1::Event event;
        v1::DonorUpdated& update = *event.mutable_donor_updated();
        update.set_donor_id(name.id);
        update.set_availability(request.availability());
        update.set_cancelled_probe_id(reply.cancelled_probe_id());
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));
        *reply.mutable_donor() = NamedDonor(name.pool_id, pool->core(), id);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListDonorsResponse> ListDonors(const Call& call,
                                                  const v1::ListDonorsRequest& request) {
  return ReadPage<v1::ListDonorsResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* pool, As<ExchangePool>(*stored.pool));
        reply.set_next_page_token(
            page.Fill(*reply.mutable_donors(), pool->core().state().donors.ids(), kKeepAll,
                      [&](DonorId id) { return NamedDonor(stored.id, pool->core(), id); }));
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::UpdateArcsResponse> UpdateArcs(const Call& call,
                                                  const v1::UpdateArcsRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckBatch(call, "arcs", request.arcs_size()));
  return Write<v1::UpdateArcsResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* wrapped, As<ExchangePool>(transaction.pool()));
        v1::Event event;
        *event.mutable_arcs_updated()->mutable_arcs() = request.arcs();
        RETURN_IF_ERROR(transaction.Apply(std::move(event)));

        const exchange::Pool& pool = wrapped->core();
        absl::btree_set<ProbeId> pending;
        for (const v1::ArcEntry& entry : request.arcs()) {
          ASSIGN_OR_RETURN(const ArcId arc, pool.FindArc({entry.donor(), entry.recipient()}));
          const std::optional<ProbeId> probe = pool.PendingProbe(pool[arc].donor);
          if (entry.blocked() && probe &&
              std::ranges::count(pool[*probe].transplants, arc, &exchange::Transplant::arc) > 0) {
            pending.insert(*probe);
          }
        }
        for (const ProbeId probe : pending) reply.add_pending_probe_ids(ProbeLabel(probe));
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::ListArcsResponse> ListArcs(const Call& call,
                                              const v1::ListArcsRequest& request) {
  return ReadPage<v1::ListArcsResponse>(
      call, request, [&](const StoredPool& stored, Page page, auto& reply) -> absl::Status {
        ASSIGN_OR_RETURN(const auto* wrapped, As<ExchangePool>(*stored.pool));
        const exchange::Pool& pool = wrapped->core();
        ASSIGN_OR_RETURN(const std::optional<ParticipantId> recipient,
                         FindMember(*wrapped, "recipient_id", request.recipient_id()));
        std::optional<DonorId> donor;
        if (!request.donor_id().empty()) {
          ASSIGN_OR_RETURN(donor, At("donor_id", pool.FindDonor(request.donor_id())));
        }
        const auto is_wanted = [&](ArcId id) {
          return (!donor || donor == pool[id].donor) &&
                 (!recipient || recipient == pool[id].recipient) &&
                 (request.state() == v1::ARC_STATE_UNSPECIFIED ||
                  request.state() == StateOf(pool[id]));
        };
        reply.set_next_page_token(page.Fill(*reply.mutable_arcs(), pool.state().arcs.ids(),
                                            is_wanted,
                                            [&](ArcId id) { return DescribeArc(pool, id); }));
        return absl::OkStatus();
      });
}

}  // namespace matchprobe::server
