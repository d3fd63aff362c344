#include "core/solver/edge_lp_steps.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/parallel.h"

// Every version does the same operations in the same order, so they agree to the last bit.
#if defined(__x86_64__)
#define MATCHPROBE_FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default")))
#else
#define MATCHPROBE_FOR_EACH_PROCESSOR
#endif

namespace matchprobe::solver {
namespace {

constexpr size_t kLanes = 8;
using Floats = float __attribute__((vector_size(kLanes * sizeof(float))));

struct Price {
  float supply = 0;
  float patience = 0;
};

// An edge of each of eight vertices. A lane that has none keeps y = 0.
struct alignas(sizeof(Floats)) Layer {
  std::array<int, kLanes> partner{};  // A seat: the group times kLanes, plus the lane.
  Floats p{};
  Floats profit{};
  Floats step{};
  Floats y{};
  Floats anchor{};
};

// One constraint of each of eight vertices.
struct alignas(sizeof(Floats)) Rows {
  Floats capacity{};
  Floats step{};
  Floats price{};
  Floats anchor{};
};

struct Group {
  Rows supply;
  Rows patience;
  size_t first_layer = 0;
  size_t last_layer = 0;
};

// The next point is `moved` times the result of a plain step, plus `last` times the point before,
// plus `anchor` times the first.
struct Blend {
  float moved = 1;
  float last = 0;
  float anchor = 0;
};

[[gnu::always_inline]] inline void Step(Rows& rows, const Floats& load, const Blend& blend) {
  Floats moved = rows.price + rows.step * (load - rows.capacity);
  moved = moved > 0 ? moved : 0;
  rows.price = blend.moved * moved + blend.last * rows.price + blend.anchor * rows.anchor;
}

// Returns the load on the total, twice over.
MATCHPROBE_FOR_EACH_PROCESSOR
double StepGroups(std::span<Group> groups, std::span<Layer> layers, const Price* prices,
                  float total_price, Blend blend, Price* next_prices) {
  Floats total_load{};
  for (Group& group : groups) {
    Floats supply_load{};
    Floats patience_load{};
    for (Layer& layer : layers.subspan(group.first_layer, group.last_layer - group.first_layer)) {
      Floats supply_price;
      Floats patience_price;
#pragma GCC unroll 8
      for (size_t lane = 0; lane < kLanes; ++lane) {
        supply_price[lane] = prices[layer.partner[lane]].supply;
        patience_price[lane] = prices[layer.partner[lane]].patience;
      }
      const Floats surplus = layer.profit - layer.p * (supply_price + group.supply.price) -
                             (patience_price + group.patience.price) - total_price;
      Floats moved = layer.y + layer.step * surplus;
      moved = moved > 0 ? moved : 0;
      moved = moved < 1 ? moved : 1;
      const Floats ahead = 2 * moved - layer.y;
      supply_load += layer.p * ahead;
      patience_load += ahead;
      layer.y = blend.moved * moved + blend.last * layer.y + blend.anchor * layer.anchor;
    }
    Step(group.supply, supply_load, blend);
    Step(group.patience, patience_load, blend);
    total_load += patience_load;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      *next_prices++ = {group.supply.price[lane], group.patience.price[lane]};
    }
  }
  double sum = 0;
  for (size_t lane = 0; lane < kLanes; ++lane) sum += total_load[lane];
  return sum;
}

// The active edges at a vertex, or in all.
struct Tally {
  void Add(const EdgeLp::Edge& edge) {
    ++count;
    p += edge.p;
    profit += edge.profit;
  }

  int count = 0;
  double p = 0;
  double profit = 0;
};

// Any positive scale s_i for each price gives steps that converge: s_i / sum_j a_ij for row i, and
// 1 / sum_i a_ij s_i for column j. They converge fastest if s_i is like the distance that the price
// has to go, which we guess from the prices at which the edges would break even.
EdgeLp::Vertex ScaleOf(const Tally& tally, double balance) {
  constexpr double kSupplyShare = 0.7;
  constexpr double kPatienceShare = 0.4;
  if (tally.count == 0) return {};
  return {balance * kSupplyShare * tally.profit / tally.p,
          balance * kPatienceShare * tally.profit / tally.count};
}

class Stepper {
 public:
  Stepper(const EdgeLp& lp, std::span<const int> active, const EdgeLpIterate& iterate)
      : lp_(lp),
        active_(active),
        balance_(iterate.balance),
        seats_(lp.vertices.size()),
        places_(active.size()) {
    std::vector<Tally> tallies(lp.vertices.size());
    Tally all;
    for (size_t i = 0; i < active.size(); ++i) {
      const EdgeLp::Edge& edge = lp.edges[active[i]];
      places_[i] = {tallies[edge.u].count, tallies[edge.v].count};
      for (Tally* tally : {&tallies[edge.u], &tallies[edge.v], &all}) tally->Add(edge);
      unit_ = std::max(unit_, edge.profit);
    }
    const double total_scale = lp.total ? ScaleOf(all, balance_).patience : 0;
    total_step_ = total_scale / all.count / unit_;
    total_price_ = total_anchor_ = iterate.prices.total / unit_;
    SeatVertices(tallies, iterate.prices);
    LayEdges(tallies, total_scale, iterate.y);
  }

  void Step(const Blend& blend) {
    constexpr size_t kGroupsAtOnce = 256;
    const double load =
        SumOverBlocks(groups_.size(), kGroupsAtOnce, [&](size_t first, size_t last) {
          return StepGroups(std::span(groups_).subspan(first, last - first), layers_,
                            prices_.data(), static_cast<float>(total_price_), blend,
                            &next_prices_[first * kLanes]);
        });
    prices_.swap(next_prices_);
    const double moved =
        std::max(0.0, total_price_ + total_step_ * (load / 2 - lp_.total.value_or(0)));
    total_price_ = blend.moved * moved + blend.last * total_price_ + blend.anchor * total_anchor_;
  }

  void Read(EdgeLpIterate& iterate) const {
    for (size_t i = 0; i < active_.size(); ++i) {
      const size_t seat = seats_[lp_.edges[active_[i]].u];
      iterate.y[active_[i]] = layers_[LayerOf(seat, places_[i][0])].y[seat % kLanes];
    }
    for (size_t v = 0; v < seats_.size(); ++v) {
      const Price price = prices_[seats_[v]];
      iterate.prices.vertices[v] = {price.supply * unit_, price.patience * unit_};
    }
    iterate.prices.total = total_price_ * unit_;
    double of_y = 0;
    double of_prices = 0;
    for (const Layer& layer : layers_) of_y += SquaredWay(layer.y, layer.anchor, layer.step) / 2;
    for (const Group& group : groups_) {
      for (const Rows* rows : {&group.supply, &group.patience})
        of_prices += SquaredWay(rows->price, rows->anchor, rows->step);
    }
    constexpr double kMostBalance = 1e4;
    if (of_y > 0 && of_prices > 0)
      iterate.balance = std::clamp(balance_ * std::pow(of_prices / of_y, 0.25), 1.0, kMostBalance);
  }

 private:
  // In the norm that the steps' sizes give.
  static double SquaredWay(const Floats& to, const Floats& from, const Floats& step) {
    double sum = 0;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const double way = to[lane] - from[lane];
      if (step[lane] > 0) sum += way * way / step[lane];
    }
    return sum;
  }

  size_t LayerOf(size_t seat, int place) const {
    return groups_[seat / kLanes].first_layer + place;
  }

  void SeatVertices(const std::vector<Tally>& tallies, const EdgePrices& prices) {
    // Sorting only within windows keeps the blocks of groups alike in their work.
    constexpr size_t kWindow = 1024;
    std::vector<int> order(tallies.size());
    std::iota(order.begin(), order.end(), 0);
    ForEachBlock(order.size(), kWindow, [&](size_t first, size_t last) {
      std::stable_sort(order.begin() + first, order.begin() + last,
                       [&](int u, int v) { return tallies[u].count > tallies[v].count; });
    });
    groups_.resize((order.size() + kLanes - 1) / kLanes);
    prices_.resize(groups_.size() * kLanes);
    size_t layer_count = 0;
    for (size_t seat = 0; seat < order.size(); ++seat) {
      const int v = order[seat];
      const size_t lane = seat % kLanes;
      const Tally& tally = tallies[v];
      Group& group = groups_[seat / kLanes];
      seats_[v] = static_cast<int>(seat);
      if (lane == 0) {
        group.first_layer = layer_count;
        group.last_layer = layer_count += tally.count;
      }
      if (tally.count == 0) continue;
      const auto fill = [&](Rows& rows, double EdgeLp::Vertex::* row, double size) {
        rows.capacity[lane] = static_cast<float>(lp_.vertices[v].*row);
        rows.step[lane] = Narrow(ScaleOf(tally, balance_).*row / unit_ / size);
        rows.anchor[lane] = rows.price[lane] = Narrow(prices.vertices[v].*row / unit_);
      };
      fill(group.supply, &EdgeLp::Vertex::supply, tally.p);
      fill(group.patience, &EdgeLp::Vertex::patience, tally.count);
      prices_[seat] = {group.supply.price[lane], group.patience.price[lane]};
    }
    next_prices_ = prices_;
    layers_.resize(layer_count);
  }

  void LayEdges(const std::vector<Tally>& tallies, double total_scale,
                const std::vector<double>& y) {
    std::vector<EdgeLp::Vertex> scales(tallies.size());
    std::ranges::transform(tallies, scales.begin(),
                           [&](const Tally& tally) { return ScaleOf(tally, balance_); });
    ForEachBlock(active_.size(), kLightBlock, [&](size_t first, size_t last) {
      for (size_t i = first; i < last; ++i) {
        const EdgeLp::Edge& edge = lp_.edges[active_[i]];
        const double cost = edge.p * (scales[edge.u].supply + scales[edge.v].supply) +
                            scales[edge.u].patience + scales[edge.v].patience + total_scale;
        const std::array<int, 2> seats = {seats_[edge.u], seats_[edge.v]};
        for (const size_t end : {0, 1}) {
          Layer& layer = layers_[LayerOf(seats[end], places_[i][end])];
          const size_t lane = seats[end] % kLanes;
          layer.partner[lane] = seats[1 - end];
          layer.p[lane] = static_cast<float>(edge.p);
          layer.profit[lane] = static_cast<float>(edge.profit / unit_);
          layer.step[lane] = Narrow(unit_ / cost);
          layer.anchor[lane] = layer.y[lane] = static_cast<float>(y[active_[i]]);
        }
      }
    });
  }

  // Keeps products finite. A smaller step converges too.
  static float Narrow(double value) { return static_cast<float>(std::min(1e18, value)); }

  const EdgeLp& lp_;
  const std::span<const int> active_;
  const double balance_;
  double unit_ = 0;  // Of profits and prices.
  std::vector<int> seats_;
  std::vector<std::array<int, 2>> places_;  // Of each active edge, among those at u and at v.
  std::vector<Group> groups_;
  std::vector<Layer> layers_;
  std::vector<Price> prices_;  // By seat.
  std::vector<Price> next_prices_;
  double total_step_ = 0;
  double total_price_ = 0;
  double total_anchor_ = 0;
};

}  // namespace

void TakeSteps(const EdgeLp& lp, std::span<const int> active, int steps, EdgeLpIterate& iterate,
               const StopToken& stop) {
  if (active.empty()) return;
  Stepper stepper(lp, active, iterate);

  for (int step = 1; step < steps && !stop.Poll(); ++step) {
    const float anchor = 1 / static_cast<float>(step + 1);
    stepper.Step({.moved = 2 * (1 - anchor), .last = anchor - 1, .anchor = anchor});
  }
  stepper.Step({});  // A plain step ends within the bounds.
  stepper.Read(iterate);
}

}  // namespace matchprobe::solver
