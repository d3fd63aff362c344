// What a server tells its metrics. None of it names an operator, a pool or a participant.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"

namespace matchprobe::server {

// Calls are counted, and limited, in three lanes, so that long ones cannot crowd out an outcome.
enum class Lane : uint8_t { kCall, kStream, kUpload };
inline constexpr std::array kLanes = {"calls", "streams", "uploads"};

struct Vitals {
  bool is_serving = false;
  std::array<int, kLanes.size()> active{};
  int64_t pools_in_memory = 0;
  int64_t commits = 0;
};

struct PoolTotals {
  int64_t matches = 0;
  int64_t answers = 0;  // Outside dating pools, the probes that have an outcome.
  int64_t pending = 0;  // Probes, or an app's views.
  int64_t lapsed = 0;   // Views.
};
using TotalsByKind = std::map<std::string, PoolTotals>;

// This one takes no notice.
class Observer {
 public:
  virtual ~Observer() = default;

  // From any thread.
  virtual void OnCall(const char* /*method*/, const absl::Status& /*status*/,
                      absl::Duration /*time*/) {}
  // A few times a second, from one thread.
  virtual void OnVitals(const Vitals& /*vitals*/) {}
  // Now and then, from one thread, if it wants them.
  virtual bool wants_totals() const { return false; }
  virtual void OnTotals(const TotalsByKind& /*totals*/) {}
};

}  // namespace matchprobe::server
