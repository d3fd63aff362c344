// An exchange pool as the entries that would make it.
#include "core/exchange/screen.h"
#include "server/kinds/exchange/messages.h"
#include "server/kinds/exchange/pool.h"

namespace matchprobe::server {

namespace {

v1::RecipientEntry EntryOf(const exchange::Recipient& recipient) {
  v1::RecipientEntry entry;
  entry.set_id(recipient.id);
  if (recipient.patience) entry.set_patience(*recipient.patience);
  entry.set_display_name(recipient.display_name);
  SetDetails(entry, recipient);
  return entry;
}

v1::DonorEntry EntryOf(const exchange::Pool& pool, exchange::DonorId id) {
  v1::DonorEntry entry;
  SetDetails(entry, pool[id]);
  if (pool[id].recipient) entry.set_recipient(pool[*pool[id].recipient].id);
  return entry;
}

v1::ArcEntry EntryOf(const exchange::Pool& pool, exchange::ArcId id) {
  const exchange::Arc& arc = pool[id];
  return ToProto(exchange::ArcEntry{{pool[arc.donor].id, pool[arc.recipient].id},
                                    arc.score,
                                    arc.probability,
                                    arc.blocked,
                                    arc.dropped,
                                    pool.NoteOf(id)});
}

}  // namespace

v1::ExchangeContents ExchangePool::GetContents() const {
  v1::ExchangeContents contents;
  for (const exchange::Recipient& recipient : pool_.state().recipients)
    *contents.add_recipients() = EntryOf(recipient);
  for (const exchange::DonorId id : pool_.state().donors.ids())
    *contents.add_donors() = EntryOf(pool_, id);
  for (const exchange::ArcId id : pool_.state().arcs.ids())
    *contents.add_arcs() = EntryOf(pool_, id);
  return contents;
}

v1::ExchangeContents ExchangePool::Export() const {
  v1::ExchangeContents contents;
  for (const ParticipantId id : pool_.state().recipients.ids()) {
    if (IsInPlay(pool_, id)) *contents.add_recipients() = EntryOf(pool_[id]);
  }
  IdVector<exchange::DonorId, bool> is_listed(pool_.state().donors.size());
  for (const exchange::DonorId id : is_listed.ids()) {
    const std::optional<ParticipantId> paired = pool_[id].recipient;
    const bool is_bridge = paired && !IsInPlay(pool_, *paired);
    // One who is erased has withdrawn, but may still be in a pending probe.
    if (pool_[id].availability == exchange::Availability::kWithdrawn ||
        (is_bridge && pool_.StatusOf(*paired) != ParticipantStatus::kMatched))
      continue;
    // Just one of a recipient's bridge donors may give.
    if (!IsInPlay(pool_, id) ||
        (is_bridge &&
         std::ranges::any_of(pool_.DonorsOf(*paired),
                             [&](exchange::DonorId other) -> bool { return is_listed[other]; })))
      continue;
    is_listed[id] = true;
    v1::DonorEntry& entry = *contents.add_donors() = EntryOf(pool_, id);
    if (is_bridge) entry.clear_recipient();
  }
  for (const exchange::ArcId id : pool_.state().arcs.ids()) {
    const exchange::Arc& arc = pool_[id];
    if (arc.dropped || !is_listed[arc.donor] || !IsInPlay(pool_, arc.recipient)) continue;
    v1::ArcEntry& entry = *contents.add_arcs() = EntryOf(pool_, id);
    entry.clear_dropped();
    entry.clear_blocked();
    if (arc.blocked || arc.result == Outcome::kFailure) entry.set_blocked(true);
  }
  return contents;
}

}  // namespace matchprobe::server
