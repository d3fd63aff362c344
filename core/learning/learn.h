// Fits the model of model.h to answers. It is a pure function and keeps nothing between calls, so
// an answer that is corrected leaves no trace.
//
// The traits are found by expectation propagation (Minka, 2001): each answer is stood in for by
// Gaussian evidence on its two people, which is refitted by moment matching against all the rest.
// After each sweep over the answers, the effects take a Newton step, and the population's spreads
// and correlation move to their posterior means. The cost is linear in answers and people.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/learning/model.h"

namespace matchprobe::learning {

enum class Answer : uint8_t { kNone, kYes, kNo };

// A date. Each array has the first person's side of it, and then the other's.
struct Observation {
  std::array<int, 2> people{};
  std::array<Features, 2> features{};
  std::array<Answer, 2> answers{};  // If neither is given: at least one of them said no.
};

struct Lesson {
  Model model;
  std::vector<Evidence> evidence;  // Of the observations alone, for each person.
};

// `earlier` has an entry for each person. `usual_odds` is the quantile of the usual pair's given
// chance of a yes. With no evidence at all, the model's chances are the given ones.
Lesson Learn(std::span<const Observation> observations, std::span<const Evidence> earlier,
             double usual_odds);

// The same for answers that follow many others, of which `earlier` has the evidence and `start` the
// effects and population. Those then move little, so it takes fewer sweeps.
Lesson LearnMore(std::span<const Observation> observations, std::span<const Evidence> earlier,
                 const Model& start);

}  // namespace matchprobe::learning
