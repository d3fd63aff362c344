// How likely each user is to answer at all in the next round.
//
// Users come and go in spells, so the best sign is what they did in their last few rounds. For each
// pattern of those, the pool counts how often its users went on to answer. Where it has seen a
// pattern seldom, it goes by the share of those rounds in which the user answered.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace matchprobe::app {

// In which of their latest rounds a user gave any answer.
class Presence {
 public:
  Presence() = default;
  // From bits(), which is stored.
  explicit Presence(uint32_t bits) : bits_(bits) {}

  // The oldest round is forgotten once there are too many.
  Presence After(bool has_answered) const;

  // A 1, followed by a bit for each round, the latest last.
  uint32_t bits() const { return bits_; }

 private:
  uint32_t bits_ = 1;
};

// One for each user. All are 1 until someone has let a round pass.
std::vector<float> AnswerChances(std::span<const Presence> users);

}  // namespace matchprobe::app
