// All that `explain` needs to know of one participant.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "client/cli/roster.h"
#include "client/cli/round_view.h"

namespace matchprobe::cli {

// An open pair of the person's, or an arc into them.
struct Prospect {
  std::string partner;  // For an arc, its donor.
  std::string label;
  double probability;
  double weight;

  double expected_weight() const { return probability * weight; }
};

struct Case {
  v1::Pool pool;
  Roster roster;
  v1::Participant who;
  v1::ListProbesResponse probes;
  std::map<int, v1::SitOutReason> sit_outs;  // By round.
  std::vector<Prospect> options;             // The best first.
  List<v1::Pair> best_pairs;
  List<v1::Arc> best_arcs;
  RoundView round;  // The latest, or before any, the one that would come.
  bool is_planned = false;
};

// `person` is an id or a name.
absl::StatusOr<Case> LoadCase(const Session& session, const std::string& person);

// Whether they may yet be probed.
bool IsInPlay(const v1::Participant& who);

}  // namespace matchprobe::cli
