#include "core/market/relaxation.h"

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <limits>

#include "core/solver/growing_lp.h"
#include "status/macros.h"

namespace matchprobe::market {
namespace {

constexpr double kNegligible = 1e-9;
// Beyond this many columns, the last of the gap costs Clp more than all the rest.
constexpr size_t kManyColumns = 10'000;
constexpr double kLargeGap = 1e-2;
constexpr size_t kMostWork = 500'000;  // In columns, summed over the solves.
constexpr size_t kSeedsPerItem = 3;
constexpr int kHalvings = 10;

// Its variables are e_b y_ab, which keeps all coefficients within 0 and 1.
class Master {
 public:
  Master(const Outlook& outlook, double unit, const StopToken& stop)
      : outlook_(outlook), lp_(unit, stop) {
    for (const double supply : outlook.supply) lp_.AddRow(supply);
    for (const Cohort& cohort : outlook.cohorts) {
      lp_.AddRow(cohort.count);
      lp_.AddRow(cohort.count *
                 cohort.patience.value_or(static_cast<int>(cohort.interests.size())));
      has_column_.emplace_back(cohort.interests.size());
    }
  }

  absl::Status Solve() { return lp_.Solve(); }
  size_t size() const { return columns_.size(); }
  double value() const { return lp_.value(); }

  // Adds, for each item, the columns of those who buy the most of it.
  void Seed(const StarSolution& guess) {
    for (const ItemId item : guess.sales.ids()) {
      std::vector<Sale> sales = guess.sales[item];
      std::ranges::sort(sales, {},
                        [](const Sale& sale) { return std::pair(-sale.units, sale.cohort); });
      sales.resize(std::min(sales.size(), kSeedsPerItem));
      for (const Sale& sale : sales) {
        const std::span<const Interest> interests = outlook_.cohorts[sale.cohort].interests;
        const auto found = std::ranges::lower_bound(interests, item, {}, &Interest::item);
        Add({sale.cohort, static_cast<size_t>(found - interests.begin())});
      }
    }
  }

  // Adds the best missing column of each item, and returns the bound that the prices prove.
  double Grow() {
    struct Candidate {
      double surplus = 0;
      Column column;
    };
    IdVector<ItemId, Candidate> best(outlook_.supply.size());
    double bound = lp_.rent();
    for (size_t c = 0; c < outlook_.cohorts.size(); ++c) {
      const Cohort& cohort = outlook_.cohorts[c];
      for (size_t i = 0; i < cohort.interests.size(); ++i) {
        const Interest& interest = cohort.interests[i];
        if (!outlook_.IsLive(interest)) continue;
        const double profit = interest.probability * interest.weight;
        double surplus = profit;
        for (const auto [row, amount] : EntriesOf({c, i})) surplus -= lp_.prices()[row] * amount;
        if (surplus <= 0) continue;
        surplus *= std::min(cohort.count, outlook_.supply[interest.item] / interest.probability);
        bound += surplus;
        if (!has_column_[c][i] && surplus > best[interest.item].surplus) {
          best[interest.item] = {surplus, {c, i}};
        }
      }
    }
    for (const auto& [surplus, column] : best) {
      if (surplus > 0) Add(column);
    }
    return bound;
  }

  // Of the last solve.
  std::vector<std::vector<OfferRate>> Rates() const {
    std::vector<std::vector<OfferRate>> rates(outlook_.cohorts.size());
    for (size_t j = 0; j < columns_.size(); ++j) {
      const size_t c = columns_[j].cohort;
      if (lp_.amounts()[j] <= kNegligible) continue;
      const double y = std::min(1.0, lp_.amounts()[j] / outlook_.cohorts[c].count);
      rates[c].push_back({InterestOf(columns_[j]).item, y});
    }
    for (auto& of_cohort : rates) std::ranges::sort(of_cohort, {}, &OfferRate::item);
    return rates;
  }

 private:
  struct Column {
    size_t cohort = 0;
    size_t interest = 0;
  };

  const Interest& InterestOf(Column column) const {
    return outlook_.cohorts[column.cohort].interests[column.interest];
  }

  std::array<solver::GrowingLp::Entry, 3> EntriesOf(Column column) const {
    const Interest& interest = InterestOf(column);
    const int row = static_cast<int>(outlook_.supply.size() + 2 * column.cohort);
    return {{{static_cast<int>(interest.item), interest.probability},
             {row, interest.probability},
             {row + 1, 1}}};
  }

  void Add(Column column) {
    const Interest& interest = InterestOf(column);
    lp_.AddColumn(interest.probability * interest.weight, EntriesOf(column),
                  outlook_.cohorts[column.cohort].count);
    has_column_[column.cohort][column.interest] = true;
    columns_.push_back(column);
  }

  const Outlook& outlook_;
  solver::GrowingLp lp_;
  std::vector<Column> columns_;
  std::vector<std::vector<bool>> has_column_;
};

// The most that one buyer brings in LP3, on weight minus price. By duality, that is the least over
// all m >= 0 of m plus the t largest of p (reward - m), which is convex in m.
double BuyerBound(const Outlook& outlook, const Cohort& cohort,
                  const IdVector<ItemId, double>& prices) {
  double low = 0;
  double high = 0;
  for (const Interest& interest : cohort.interests) {
    if (outlook.IsLive(interest)) high = std::max(high, interest.weight - prices[interest.item]);
  }
  double bound = high;
  std::vector<std::pair<double, double>> gains;  // With p.
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double m = (low + high) / 2;
    gains.clear();
    for (const Interest& interest : cohort.interests) {
      const double gain = interest.probability * (interest.weight - prices[interest.item] - m);
      if (gain > 0 && outlook.IsLive(interest)) gains.emplace_back(gain, interest.probability);
    }
    if (cohort.patience && *cohort.patience < std::ssize(gains)) {
      std::ranges::nth_element(gains, gains.begin() + *cohort.patience, std::greater());
      gains.resize(*cohort.patience);
    }
    double value = m;
    double slope = 1;
    for (const auto& [gain, p] : gains) {
      value += gain;
      slope -= p;
    }
    bound = std::min(bound, value);
    (slope < 0 ? low : high) = m;
  }
  return bound;
}

// Clp's prices can prove little until its last step. These are good from the start.
double BoundByGuess(const Outlook& outlook, const IdVector<ItemId, double>& prices) {
  double bound = outlook.Rent(prices);
  for (const Cohort& cohort : outlook.cohorts)
    bound += cohort.count * BuyerBound(outlook, cohort, prices);
  return bound;
}

}  // namespace

absl::StatusOr<Relaxation> SolveRelaxation(const Outlook& outlook, const StarSolution& guess,
                                           const StopToken& stop) {
  Relaxation relaxation;
  relaxation.rates.resize(outlook.cohorts.size());
  double largest = 0;
  for (const Cohort& cohort : outlook.cohorts) {
    for (const Interest& interest : cohort.interests) {
      if (outlook.IsLive(interest))
        largest = std::max(largest, interest.probability * interest.weight);
    }
  }
  if (largest < std::numeric_limits<double>::min()) return relaxation;

  Master master(outlook, largest / 1e3, stop);
  master.Seed(guess);
  relaxation.bound = std::min(master.Grow(), BoundByGuess(outlook, guess.prices));
  size_t work = 0;
  for (size_t solved = 0; solved < master.size() && work < kMostWork && !stop.Poll();) {
    solved = master.size();
    work += solved;
    RETURN_IF_ERROR(master.Solve());
    if (!stop.fired()) {
      relaxation.rates = master.Rates();
      relaxation.value = master.value();
    }
    relaxation.bound = std::min(relaxation.bound, master.Grow());
    const double gap = solved > kManyColumns ? kLargeGap : kNegligible;
    if (relaxation.bound <= relaxation.value * (1 + gap)) break;
  }
  return relaxation;
}

}  // namespace matchprobe::market
