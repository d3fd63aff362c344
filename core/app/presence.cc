#include "core/app/presence.h"

#include <array>
#include <bit>

namespace matchprobe::app {
namespace {

constexpr uint32_t kRoundsKept = 16;
constexpr uint32_t kRoundsInAPattern = 4;

// The same form of bits, for the latest `rounds` rounds at most.
uint32_t Latest(uint32_t bits, uint32_t rounds) {
  const uint32_t lead = 1U << rounds;
  return bits < 2 * lead ? bits : lead + (bits % lead);
}

struct Count {
  void Add(bool has_answered) {
    ++rounds;
    answered += has_answered ? 1 : 0;
  }
  // With `prior` as one more round.
  double Share(double prior) const { return (answered + prior) / (rounds + 1); }

  int rounds = 0;
  int answered = 0;
};

}  // namespace

Presence Presence::After(bool has_answered) const {
  return Presence(Latest((2 * bits_) + (has_answered ? 1 : 0), kRoundsKept));
}

std::vector<float> AnswerChances(std::span<const Presence> users) {
  Count all;
  std::array<Count, 2U << kRoundsInAPattern> after{};  // By the pattern before the round.
  for (const Presence user : users) {
    for (uint32_t bits = user.bits(); bits > 1; bits /= 2) {
      all.Add(bits % 2 == 1);
      after[Latest(bits / 2, kRoundsInAPattern)].Add(bits % 2 == 1);
    }
  }
  std::vector<float> chances;
  chances.reserve(users.size());
  for (const Presence user : users) {
    const uint32_t pattern = Latest(user.bits(), kRoundsInAPattern);
    const Count own{static_cast<int>(std::bit_width(pattern)) - 1, std::popcount(pattern) - 1};
    chances.push_back(static_cast<float>(after[pattern].Share(own.Share(all.Share(1)))));
  }
  return chances;
}

}  // namespace matchprobe::app
