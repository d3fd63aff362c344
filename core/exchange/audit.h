// Checks that the probes of an exchange pool could still have followed each other after a
// correction.
#pragma once

#include <string>

#include "core/exchange/state.h"

namespace matchprobe::exchange {

// A probe that could not have been issued after those before it.
struct Conflict {
  ProbeId probe{};
  std::optional<ProbeId> earlier;
  std::string cause;
};

// The first one. It goes through the whole history.
std::optional<Conflict> FindConflict(const State& before, const State& after);

}  // namespace matchprobe::exchange
