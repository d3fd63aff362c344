// The facts of an app, which is a dating pool with views in place of tables: all that must be
// stored to bring one back.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/app/links.h"
#include "core/app/presence.h"
#include "core/dating/calibration.h"
#include "core/dating/features.h"
#include "core/dating/state.h"

namespace matchprobe::app {

using dating::Guest;
using dating::Members;
using dating::Rules;
using learning::Answer;

inline Answer AnswerIn(Side side) {
  if (side == Side::kYes) return Answer::kYes;
  return side == Side::kNo ? Answer::kNo : Answer::kNone;
}

// One user is shown another.
struct Showing {
  ParticipantId viewer{};
  ParticipantId shown{};

  auto operator<=>(const Showing&) const = default;
};

struct View {
  ParticipantId shown{};
  int round = 0;
  int64_t time = 0;  // On whatever clock the caller keeps.
};

struct Activity {
  std::vector<View> views;    // In order of issue, until they are old enough to lapse.
  Presence presence;          // Without the present round.
  bool has_answered = false;  // In the present round.
};

// An app's probes are its matches.
struct Match {
  Members members{};
  int round = 0;
  double weight = 1;
  bool stands = true;  // Until it is undone, or one of its answers is corrected.
};

// An answer, as learning needs it. A later one of the same viewer about the same user replaces it.
struct Heard {
  Showing showing;
  Answer answer = Answer::kNone;
  std::optional<float> odds;
};

// What the pool's own answers have taught.
struct Lesson {
  learning::Features effects{};
  learning::Population population;
  std::vector<learning::Evidence> evidence;  // Lacks the users who have joined since.
};

// What a round was planned by. Views that are added during the round go by it too.
struct Forecast {
  Lesson lesson;
  std::vector<float> answer_chances;
  std::vector<float> later_prices;  // What one view of each user in a later round is worth.
};

struct RoundViews {
  int count = 0;
  double expected_weight = 0;
};

struct Counts {
  int64_t views = 0;
  int64_t answers = 0;
  int64_t yeses = 0;
  int64_t lapses = 0;
};

struct State {
  Settings settings;
  Rules rules;
  IdVector<ParticipantId, Guest> guests;
  IdVector<ParticipantId, Activity> activities;
  Links links;
  dating::MeanOdds mean_odds;  // Of all the pairs that were ever listed.
  IdVector<ProbeId, Match> probes;
  RoundLog rounds;
  std::vector<RoundViews> round_views;
  Counts counts;

  // From other pools, by user and then by the pool that it came from.
  std::map<std::pair<ParticipantId, std::string>, learning::Evidence> earlier_evidence;
  std::optional<Lesson> settled;  // Of the answers that came before `recent`; see estimates.h.
  std::vector<Heard> recent;
  std::optional<Forecast> forecast;  // From the first round on.
  dating::CalibrationBands calibration{};
};

}  // namespace matchprobe::app
