// The facts of a packing pool: all that must be stored to bring one back.
//
// Stochastic k-set packing. Resources have whole capacities. A probe starts an item, which then has
// one of its results at random, independently of all other items. The result pays its weight, and
// uses one unit of each of its resources for good. The aim is the most expected weight.
//
// A group is the item that the paper's pairs generalise to: it either matches, and uses a unit of
// each member, or fails, and costs each member a unit of patience.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/ids.h"
#include "core/outcome.h"
#include "core/probes.h"
#include "core/proofs.h"
#include "core/rounds.h"
#include "core/settings.h"

namespace matchprobe::packing {

// Positions in the lists of `State`, which only ever grow.
enum class ResourceId : int32_t {};
enum class ItemId : int32_t {};
// A position in one item's list of results.
enum class ResultId : int32_t {};

struct Resource {
  std::string id;
  int capacity = 1;
  std::optional<int> patience;  // Its own. How many of its groups may fail.

  bool operator==(const Resource&) const = default;
};

// One way for an item to turn out. Operators call these its outcomes.
struct Result {
  std::string id;
  double probability = 0;
  double weight = 0;
  std::vector<ResourceId> uses;  // Ascending.

  bool operator==(const Result&) const = default;
};

// The two results of a group, which are named "failure" and "success".
inline constexpr ResultId kNoMatch{0};
inline constexpr ResultId kMatch{1};

struct Item {
  std::string id;
  bool is_group = false;               // Then its members are what kMatch uses.
  IdVector<ResultId, Result> results;  // In byte order of their ids.
  bool blocked = false;

  // Success or failure.
  Outcome OutcomeOf(ResultId result) const {
    const bool wins = is_group ? result == kMatch : results[result].weight > 0;
    return wins ? Outcome::kSuccess : Outcome::kFailure;
  }
  bool operator==(const Item&) const = default;
};

struct Ending {
  Outcome outcome = Outcome::kPending;
  std::optional<ResultId> result;  // Set in a success or a failure.
  std::vector<ResourceId> absent;  // Set in a no-show. Ascending.

  bool operator==(const Ending&) const = default;
};

struct Probe {
  ItemId item{};
  int round = 0;  // From 1.
  bool manual = false;
  Ending ending;

  bool operator==(const Probe&) const = default;
};

// Items in the order of their turns. One that has started, or no longer can, is passed over.
using Schedule = std::vector<ItemId>;

struct State {
  Settings settings;
  IdVector<ResourceId, Resource> resources;
  IdVector<ItemId, Item> items;
  IdVector<ProbeId, Probe> probes;  // In order of round.
  RoundLog rounds;
  std::optional<Schedule> schedule;
  std::optional<Guarantee> guarantee;

  bool operator==(const State&) const = default;
};

}  // namespace matchprobe::packing
