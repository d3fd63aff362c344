// A pool's events as watchers get them. All who are at one revision share one copy of what follows
// it, so a large event is in memory once, and only while somebody is being sent it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "server/pools/stored_pool.h"

namespace matchprobe::server {

struct PastEvent {
  v1::Event event;
  // The pairs that it adds, if they are so many that they are spelt out only as they are sent.
  v1::PairColumns more_pairs;
};

using PastEvents = std::shared_ptr<const std::vector<PastEvent>>;

// Thread-safe.
class SharedHistory {
 public:
  using Records = absl::StatusOr<std::vector<format::Record>>;

  // Some of the events after `revision` of the pool with this uid, as its latest erasure left them.
  // Calls `read` for them unless somebody holds them already.
  absl::StatusOr<PastEvents> After(const std::string& uid, int64_t erased_at, int64_t revision,
                                   absl::FunctionRef<Records()> read);

 private:
  absl::Mutex mutex_;
  std::map<std::tuple<std::string, int64_t, int64_t>, PastEvents::weak_type> held_;
};

}  // namespace matchprobe::server
