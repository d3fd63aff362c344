// Work on stored pools that needs no server: checking them, and moving one to another store.
#pragma once

#include <vector>

#include "server/pools/keys.h"
#include "server/store/store.h"

namespace matchprobe::server {

struct Finding {
  OwnedId pool;  // Its id is empty for damage that belongs to no pool.
  absl::Status damage;
};

struct Verification {
  int64_t pool_count = 0;
  int64_t record_count = 0;
  std::vector<Finding> findings;
};

// Checks every checksum, and replays every pool's log under the rules, from its latest erasure if
// it has had one.
absl::StatusOr<Verification> Verify(Store& store);

// Makes a new pool of the same history, and returns its revision. The replies to its requests come
// along unless it gets another id.
absl::StatusOr<int64_t> CopyPool(Store& from, const OwnedId& source, Store& to,
                                 const OwnedId& target);

}  // namespace matchprobe::server
