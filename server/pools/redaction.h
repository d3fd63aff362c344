// Takes erased people out of a pool's log and stored replies.
//
// In the log, their ids become those of their stand-ins, and their details and answers are cleared,
// as are the notes that are about them or name them. What is left can still be watched, but not
// replayed, so the record of the erasure carries the whole pool, and the first record points to it.
#pragma once

#include <string>

#include "absl/container/flat_hash_set.h"
#include "core/erasure.h"
#include "server/pools/stored_pool.h"
#include "server/pools/word_set.h"
#include "server/store/store.h"

namespace matchprobe::server {

// The id of a stand-in is random, and has a form of its own.
std::string NewStandIn();
bool IsStandIn(absl::string_view id);
absl::Status CheckRevivesNoStandIn(const v1::Event& event);

struct Redaction {
  StandIns people;  // Participants, buyers or resources.
  StandIns donors;
  absl::flat_hash_set<int> positions;          // Of those who are participants.
  absl::flat_hash_set<std::string> probe_ids;  // Theirs, where those may have notes.
  WordSet words;                               // All that they are known by.
};

// Those of `probes` that have any of their ids.
std::vector<ProbeId> FindTheirs(const Redaction& redaction, const AnyPool& pool,
                                std::vector<ProbeId> probes);

// What must be replaced in the store, for an erasure that follows the revision `last`.
absl::StatusOr<Rewrites> Redact(const Redaction& redaction, const PoolReader& reader, int64_t last);

}  // namespace matchprobe::server
