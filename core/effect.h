#pragma once

#include <cstdint>
#include <utility>

namespace matchprobe {

// Whether a change made a difference. Asking for what already holds is no error.
enum class Effect : uint8_t { kNone, kChanged };

// Gives `values` what the map `changes` has for them.
Effect Overwrite(auto& values, const auto& changes) {
  Effect effect = Effect::kNone;
  for (const auto& [id, value] : changes) {
    if (std::exchange(values[id], value) != value) effect = Effect::kChanged;
  }
  return effect;
}

}  // namespace matchprobe
