#include "core/app/prices.h"

#include <algorithm>
#include <cmath>

#include "core/parallel.h"

namespace matchprobe::app {
namespace {

constexpr int kPasses = 36;
constexpr int kCoolingPasses = 26;
// The softmax's temperature, as a share of the pair's value.
constexpr float kFirstTemperature = 0.3;
constexpr float kLastTemperature = 0.02;
// The pairs are split in this many parts, whatever the number of threads.
constexpr size_t kParts = 4;

struct Column {
  float worth = 0;  // As a share of the pair's value.
  std::array<Views, 2> uses{};
};

// Inlined, so that the zeros in `uses` cost nothing.
[[gnu::always_inline]] inline void ForEachColumn(const Prospect& prospect, Horizon horizon,
                                                 const auto& visit) {
  const auto [y, z] = prospect.yes_chances;
  const auto [first_needs, second_needs] = prospect.needs_view;
  const float wait = horizon.discount;
  visit(Column{1, {{{first_needs ? 1.F : 0.F, 0}, {second_needs ? 1.F : 0.F, 0}}}});
  if (horizon.later_rounds == 0 || (!first_needs && !second_needs)) return;
  if (prospect.has_begun()) {
    visit(Column{wait, {{{0, first_needs ? z : 0}, {0, second_needs ? y : 0}}}});
    return;
  }
  visit(Column{wait, {{{1, 0}, {0, y}}}});
  visit(Column{wait, {{{0, z}, {1, 0}}}});
  if (horizon.later_rounds == 1) {
    visit(Column{wait, {{{0, 1}, {0, 1}}}});
    return;
  }
  visit(Column{wait * wait, {{{0, 1}, {0, y}}}});
  visit(Column{wait * wait, {{{0, z}, {0, 1}}}});
}

float Cost(const Column& column, Views first, Views second) {
  return (column.uses[0].now * first.now) + (column.uses[0].later * first.later) +
         (column.uses[1].now * second.now) + (column.uses[1].later * second.later);
}

// Visits the columns that have any share, each with a weight. Returns the whole of the weights.
[[gnu::always_inline]] inline float Spread(const Prospect& prospect, Horizon horizon,
                                           const Prices& prices, float temperature,
                                           const auto& visit) {
  constexpr float kNegligible = -7;
  float whole = 1;  // To leave the pair unused has no profit.
  if (prospect.value < std::numeric_limits<float>::min()) return whole;
  const Views first = prices[prospect.users[0]];
  const Views second = prices[prospect.users[1]];
  const float per_value = 1 / prospect.value;
  const float sharpness = 1 / temperature;
  ForEachColumn(prospect, horizon, [&](const Column& column) {
    const float profit = (column.worth - (Cost(column, first, second) * per_value)) * sharpness;
    if (profit < kNegligible) return;
    const float weight = std::exp(profit);
    whole += weight;
    visit(column, weight);
  });
  return whole;
}

using Loads = IdVector<ParticipantId, Views>;

void AddLoads(std::span<const Prospect> prospects, Horizon horizon, const Prices& prices,
              float temperature, Loads& loads) {
  for (const Prospect& prospect : prospects) {
    std::array<Views, 2> uses{};
    const float whole =
        Spread(prospect, horizon, prices, temperature, [&](const Column& column, float weight) {
          for (const size_t member : {0, 1}) {
            uses[member].now += weight * column.uses[member].now;
            uses[member].later += weight * column.uses[member].later;
          }
        });
    if (whole == 1) continue;
    for (const size_t member : {0, 1}) {
      loads[prospect.users[member]].now += uses[member].now / whole;
      loads[prospect.users[member]].later += uses[member].later / whole;
    }
  }
}

// Moves one price. Its step grows while the row stays too full or too empty, and shrinks when that
// turns, so it finds its own scale (Riedmiller and Braun's Rprop).
class Stepper {
 public:
  explicit Stepper(float step) : step_(step) {}

  void Move(float& price, float load, float capacity) {
    const float excess = std::clamp(std::log(load / capacity), -1.F, 1.F);
    if (price == 0 && excess < 0) return;
    step_ *= excess * last_excess_ > 0 ? 1.3F : 0.6F;
    last_excess_ = excess;
    price = std::max(0.F, price + (step_ * excess));
  }

 private:
  float step_;
  float last_excess_ = 0;
};

// The mean of each user's pairs.
IdVector<ParticipantId, float> UsualValues(const Position& position) {
  IdVector<ParticipantId, float> sums(position.views.size());
  IdVector<ParticipantId, int> counts(position.views.size());
  for (const Prospect& prospect : position.prospects) {
    for (const ParticipantId user : prospect.users) {
      sums[user] += prospect.value;
      ++counts[user];
    }
  }
  for (const ParticipantId user : sums.ids()) sums[user] /= std::max(1, counts[user]);
  return sums;
}

}  // namespace

Prices FindPrices(const Position& position, Horizon horizon, const StopToken& stop) {
  Prices prices;
  IdVector<ParticipantId, std::array<Stepper, 2>> steppers;
  for (const float value : UsualValues(position)) {
    prices.Add({value / 2, horizon.later_rounds > 0 ? value / 2 : 0});
    steppers.Add({Stepper(value / 2), Stepper(value / 2)});
  }
  const std::span<const Prospect> prospects = position.prospects;
  const size_t part_size = std::max(kLightBlock, (prospects.size() / kParts) + 1);
  std::vector<Loads> parts((prospects.size() / part_size) + 1, Loads(prices.size()));
  for (int pass = 0; pass < kPasses && !stop.Poll(); ++pass) {
    const float cooled = std::min(1.F, static_cast<float>(pass) / kCoolingPasses);
    const float temperature =
        kFirstTemperature * std::pow(kLastTemperature / kFirstTemperature, cooled);
    ForEachBlock(prospects.size(), part_size, [&](size_t first, size_t last) {
      Loads& loads = parts[first / part_size] = Loads(prices.size());
      AddLoads(prospects.subspan(first, last - first), horizon, prices, temperature, loads);
    });
    for (const ParticipantId user : prices.ids()) {
      const auto views = static_cast<float>(position.views[user]);
      if (views == 0) continue;
      Views load;
      for (const Loads& part : parts)
        load = {load.now + part[user].now, load.later + part[user].later};
      steppers[user][0].Move(prices[user].now, load.now, views);
      if (horizon.later_rounds > 0)
        steppers[user][1].Move(prices[user].later, load.later, views * horizon.later_rounds);
    }
  }
  return prices;
}

double BoundAt(const Position& position, Horizon horizon, const Prices& prices) {
  double bound = 0;
  for (const ParticipantId user : prices.ids()) {
    const double later = horizon.later_rounds;
    bound += position.views[user] * (prices[user].now + (later * prices[user].later));
  }
  for (const Prospect& prospect : position.prospects) {
    float profit = 0;
    ForEachColumn(prospect, horizon, [&](const Column& column) {
      const float cost = Cost(column, prices[prospect.users[0]], prices[prospect.users[1]]);
      profit = std::max(profit, (column.worth * prospect.value) - cost);
    });
    bound += profit;
  }
  return bound;
}

Shares SharesAt(const Prospect& prospect, Horizon horizon, const Prices& prices) {
  Shares shares;
  const float whole =
      Spread(prospect, horizon, prices, kLastTemperature, [&](const Column& column, float weight) {
        const bool has_first = column.uses[0].now > 0;
        const bool has_second = column.uses[1].now > 0;
        if (has_first && has_second) shares.together = weight;
        if (has_first != has_second) shares.alone[has_first ? 0 : 1] = weight;
      });
  return {shares.together / whole, {shares.alone[0] / whole, shares.alone[1] / whole}};
}

}  // namespace matchprobe::app
