// What a guest is and seeks, in a form that is quick to compare.
#pragma once

#include <cstdint>

#include "absl/container/inlined_vector.h"
#include "core/dating/guest.h"

namespace matchprobe::dating {

// A word stands here as a hash of its key. 0 is for what the guest has not said.
struct Criteria {
  Criteria() = default;
  explicit Criteria(const Guest& guest);

  bool Accepts(const Criteria& other) const;

  uint64_t gender = 0;
  absl::InlinedVector<uint64_t, 2> seeking;  // Empty means anyone.
  uint64_t group = 0;
  uint64_t company = 0;
  uint8_t age = 0;
  uint8_t min_age = 0;
  uint8_t max_age = 0;
  int8_t side = 0;  // 1 for a woman, -1 for a man, and otherwise 0.
  bool came_with_pairs = false;
};

// Which of the two guests' words keep them from meeting. Null if none do.
const char* Clash(const Criteria& one, const Criteria& other);

}  // namespace matchprobe::dating
