// The facts of a market pool: all that must be stored to bring one back.
//
// The model is that of section 3. Type b has e_b expected arrivals over the pool's whole life. In
// all, n = sum e_b buyers come, and each is of type b with chance e_b / n, whoever came before. If
// n is not whole, its fraction is the chance of one last buyer.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/ids.h"
#include "core/outcome.h"
#include "core/probes.h"
#include "core/settings.h"

namespace matchprobe::market {

// Positions in the lists of `State`, which only ever grow. Buyers are in order of arrival.
enum class ItemId : int32_t {};
enum class TypeId : int32_t {};
enum class BuyerId : int32_t {};

// A time, on whatever clock the caller keeps, or a span of it.
using Milliseconds = int64_t;

struct Rules {
  std::optional<Milliseconds> hold_time;  // Unset, a unit is held until its offer is answered.

  bool operator==(const Rules&) const = default;
};

struct Item {
  std::string id;
  int stock = 0;  // All units ever stocked, with those that are sold or held.
  bool withdrawn = false;

  bool operator==(const Item&) const = default;
};

struct BuyerType {
  std::string id;
  double expected_arrivals = 0;  // With those who have come already.
  std::optional<int> patience;   // Its own.

  bool operator==(const BuyerType&) const = default;
};

struct Interest {
  TypeId type{};
  ItemId item{};
  double probability = 0;
  double weight = 0;

  bool operator==(const Interest&) const = default;
};

// How a visit was ended, other than by the outcome of an offer. These numbers are stored.
enum class Departure : uint8_t { kNone = 0, kLeft = 1, kTurnedAway = 2 };

struct Buyer {
  std::string id;
  TypeId type{};
  Departure departure = Departure::kNone;

  bool operator==(const Buyer&) const = default;
};

// An offer, with its values at the time of issue.
struct Probe {
  BuyerId buyer{};
  ItemId item{};
  double probability = 0;
  double weight = 0;
  std::optional<Milliseconds> expiry;
  Outcome outcome = Outcome::kPending;
  bool manual = false;

  bool operator==(const Probe&) const = default;
};

// Each arrival has the chance `rate` of buying a unit that is worth `value` to the pool.
struct Bid {
  double value = 0;
  double rate = 0;

  bool operator==(const Bid&) const = default;
};

// A positive y of LP3.
struct OfferRate {
  ItemId item{};
  double y = 0;

  bool operator==(const OfferRate&) const = default;
};

struct TypePlan {
  double copies = 0;  // The arrivals that were still expected.
  std::vector<OfferRate> rates;

  bool operator==(const TypePlan&) const = default;
};

// What a strategy keeps from solving its LP. Its lists lack the items and types added since.
struct Guide {
  std::string strategy;  // Empty if the pool has no guide.
  // The pool's counts when it was made.
  int arrivals = 0;
  int64_t disturbances = 0;
  bool cut_short = false;
  IdVector<ItemId, std::vector<Bid>> bids;  // For `lookahead`, by descending value.
  IdVector<TypeId, TypePlan> plans;         // For `paper`.
  std::optional<double> ratio;              // Proven for the arrivals that were still expected.

  bool operator==(const Guide&) const = default;
};

struct State {
  Settings settings;
  Rules rules;
  IdVector<ItemId, Item> items;
  IdVector<TypeId, BuyerType> buyer_types;
  std::vector<Interest> interests;  // By ascending type, and then item.
  IdVector<BuyerId, Buyer> buyers;
  IdVector<ProbeId, Probe> offers;
  Guide guide;
  // Rises with each event that the paper's model has no place for; see Pool::guarantee().
  int64_t disturbances = 0;
  // For each restock since the guide was made, the share by which it moved its item's price.
  double drift = 0;

  bool operator==(const State&) const = default;
};

}  // namespace matchprobe::market
