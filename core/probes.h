// How the probes of a pool of any kind are numbered and found.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "absl/strings/numbers.h"
#include "core/ids.h"
#include "status/reason.h"

namespace matchprobe {

// A position in a pool's list of probes, which is in order of round and only ever grows.
enum class ProbeId : int32_t {};

// The id that operators know a probe by.
inline std::string ProbeLabel(ProbeId probe) { return std::to_string(Index(probe) + 1); }

inline absl::StatusOr<ProbeId> FindProbe(std::string_view label, size_t probe_count) {
  size_t number = 0;
  if (absl::SimpleAtoi({label.data(), label.size()}, &number) && number >= 1 &&
      number <= probe_count && std::to_string(number) == label) {
    return static_cast<ProbeId>(number - 1);
  }
  return Error(reason::kProbeNotFound, "probe ", Quote(label), " was never issued in this pool");
}

template <typename Probe>
IdRange<ProbeId> ProbesOfRound(const IdVector<ProbeId, Probe>& probes, int number) {
  const auto count_through = [&](int round) -> size_t {
    return std::partition_point(probes.begin(), probes.end(),
                                [round](const Probe& probe) { return probe.round <= round; }) -
           probes.begin();
  };
  return {count_through(number - 1), count_through(number)};
}

}  // namespace matchprobe
