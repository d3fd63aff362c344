#include "server/pools/history.h"

#include "proto/pair_columns.h"
#include "proto/parts.h"
#include "server/memory.h"
#include "status/macros.h"

namespace matchprobe::server {
namespace {

// An event that fits in one part must be sent as one.
constexpr size_t kLeastBytesOfAPair = 16;
constexpr int kMostPairsToSpellOut = kPartBytes / kLeastBytesOfAPair;

PastEvent Prepare(v1::Event event) {
  PastEvent past{std::move(event)};
  v1::Contents* const contents = past.event.pool_created().has_contents()
                                     ? past.event.mutable_pool_created()->mutable_contents()
                                 : past.event.has_participants_added()
                                     ? past.event.mutable_participants_added()
                                     : nullptr;
  if (contents == nullptr || !contents->pairing().has_pair_columns()) return past;
  v1::PairingContents& pairing = *contents->mutable_pairing();
  if (pairing.pair_columns().a_size() > kMostPairsToSpellOut) {
    past.more_pairs.Swap(pairing.mutable_pair_columns());
  }
  SpellOutPairs(pairing);
  return past;
}

}  // namespace

absl::StatusOr<PastEvents> SharedHistory::After(const std::string& uid, int64_t erased_at,
                                                int64_t revision,
                                                absl::FunctionRef<Records()> read) {
  const absl::MutexLock lock(&mutex_);
  std::erase_if(held_, [](const auto& entry) { return entry.second.expired(); });
  PastEvents::weak_type& held = held_[{uid, erased_at, revision}];
  if (PastEvents events = held.lock()) return events;

  ASSIGN_OR_RETURN(std::vector<format::Record> records, read());
  auto events = std::make_unique<std::vector<PastEvent>>();
  size_t bytes = 0;
  for (format::Record& record : records) {
    bytes += record.ByteSizeLong();
    events->push_back(Prepare(std::move(*record.mutable_event())));
  }
  PastEvents shared(events.release(), [bytes](const std::vector<PastEvent>* unwanted) {
    delete unwanted;
    if (bytes > kPartBytes / 4) NoteFreedMemory();
  });
  held = shared;
  return shared;
}

}  // namespace matchprobe::server
