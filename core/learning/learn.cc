#include "core/learning/learn.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/learning/normal.h"

namespace matchprobe::learning {
namespace {

// The priors are broad, and none was fitted to real answers.
//
// A spread is equally likely anywhere from 0 to this, where the noise has 1.
constexpr double kMostSpread = 1.6;
// Those who are liked tend to be choosy.
constexpr double kUsualCorrelation = -0.3;
constexpr double kCorrelationRange = 0.45;  // On either side.
// Standard deviations, on the scale of a stranger's quantile. The given odds start at full trust.
constexpr Features kEffectDoubts = {0.5, 0.5, 0.5, 0.5, 0.2, 0.3};

constexpr int kSweeps = 16;
constexpr int kLaterSweeps = 3;
// What earlier answers leave of the doubts. It keeps a quiet round from undoing their effects.
constexpr double kLaterDoubt = 0.02;
constexpr int kGridSize = 12;
// So many people tell the population more finely than the grid can.
constexpr size_t kMostPeopleToFit = 4000;

// The first two derivatives of an answer's log-likelihood by its leaning, the second negated.
struct Pull {
  double slope;
  double curvature;
};

// For the likelihood `floor + gain * ChanceBelow(leaning / deviation)`.
Pull PullOf(double floor, double gain, double leaning, double deviation) {
  constexpr double kFarOut = 8;  // Beyond it the tail is too small to divide by.
  const double z = std::clamp(leaning / deviation, -kFarOut, kFarOut);
  const double ratio = gain * Density(z) / (floor + gain * ChanceBelow(z));
  return {ratio / deviation, std::max(0.0, ratio * (ratio + z)) / (deviation * deviation)};
}

// Solves `matrix x = x` in place. The matrix is positive definite, so it needs no pivoting.
Features Solve(std::array<Features, kFeatureCount> matrix, Features x) {
  for (int pivot = 0; pivot < kFeatureCount; ++pivot) {
    for (int row = 0; row < kFeatureCount; ++row) {
      if (row == pivot) continue;
      const double factor = matrix[row][pivot] / matrix[pivot][pivot];
      for (int i = 0; i < kFeatureCount; ++i) matrix[row][i] -= factor * matrix[pivot][i];
      x[row] -= factor * x[pivot];
    }
  }
  for (int i = 0; i < kFeatureCount; ++i) x[i] /= matrix[i][i];
  return x;
}

class Learner {
 public:
  Learner(std::span<const Observation> observations, std::span<const Evidence> earlier,
          double usual_odds)
      : observations_(observations),
        usual_effects_{usual_odds, 1, 1, 1, 0, 0},
        totals_(earlier.begin(), earlier.end()),
        stand_ins_(observations.size()),
        model_{.population = {{kMostSpread / 2, kMostSpread / 2}, kUsualCorrelation},
               .people = std::vector<Traits>(earlier.size())} {
    model_.effects = PriorEffects();
  }

  Lesson RunFrom(const Model& start) && {
    model_.population = start.population;
    model_.effects = usual_effects_ = start.effects;
    for (double& effect : usual_effects_) effect /= start.population.Scale();
    for (double& doubt : doubts_) doubt *= kLaterDoubt;
    return std::move(*this).Run(kLaterSweeps);
  }

  Lesson Run(int sweeps) && {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      gradient_ = {};
      hessian_ = {};
      for (size_t i = 0; i < observations_.size(); ++i) {
        for (const int side : {0, 1}) Refit(observations_[i], side, stand_ins_[i][side]);
      }
      FitPopulation();
      FitEffects();
    }
    Lesson lesson{std::move(model_), std::vector<Evidence>(totals_.size())};
    for (size_t i = 0; i < totals_.size(); ++i)
      lesson.model.people[i] = lesson.model.population.Given(totals_[i]);
    for (size_t i = 0; i < observations_.size(); ++i) {
      for (const int side : {0, 1})
        Enter(observations_[i], side, stand_ins_[i][side], +1, lesson.evidence);
    }
    return lesson;
  }

 private:
  Features PriorEffects() const {
    Features effects = usual_effects_;
    for (double& effect : effects) effect *= model_.population.Scale();
    return effects;
  }

  // An answer's stand-in is about how keen its giver is, and how liked the other.
  static void Enter(const Observation& date, int side, const Evidence& stand_in, int sign,
                    std::vector<Evidence>& totals) {
    for (const Trait trait : {kKeen, kLiked}) {
      Evidence& total = totals[date.people[trait == kKeen ? side : 1 - side]];
      total.precision[trait] += sign * stand_in.precision[trait];
      total.shift[trait] += sign * stand_in.shift[trait];
    }
  }

  void Refit(const Observation& date, int side, Evidence& stand_in) {
    const Answer answer = date.answers[side];
    if (answer == Answer::kNone && date.answers[1 - side] != Answer::kNone) return;
    Enter(date, side, stand_in, -1, totals_);
    const int from = date.people[side];
    const int to = date.people[1 - side];
    for (const int person : date.people)
      model_.people[person] = model_.population.Given(totals_[person]);
    const std::array<const Traits*, 2> beliefs = {&model_.people[from], &model_.people[to]};

    const Features& features = date.features[side];
    const double leaning = model_.Leaning(from, to, features);
    const double deviation =
        std::sqrt(1 + beliefs[kKeen]->variance[kKeen] + beliefs[kLiked]->variance[kLiked]);
    // A no is a yes to the opposite, and is certain to be the cause only if the other said yes.
    const double other_yes =
        answer == Answer::kNone ? model_.YesChance(to, from, date.features[1 - side]) : 1;
    const int sign = answer == Answer::kYes ? 1 : -1;
    Pull pull = PullOf(1 - other_yes, other_yes, sign * leaning, deviation);
    pull.slope *= sign;

    for (const Trait trait : {kKeen, kLiked}) {
      const double shrinkage = 1 - (beliefs[trait]->variance[trait] * pull.curvature);
      stand_in.precision[trait] = pull.curvature / shrinkage;
      stand_in.shift[trait] =
          (pull.slope + beliefs[trait]->mean[trait] * pull.curvature) / shrinkage;
    }
    Enter(date, side, stand_in, +1, totals_);
    for (int i = 0; i < kFeatureCount; ++i) {
      gradient_[i] += pull.slope * features[i];
      for (int j = 0; j < kFeatureCount; ++j)
        hessian_[i][j] += pull.curvature * features[i] * features[j];
    }
  }

  void FitEffects() {
    const Features prior = PriorEffects();
    for (int i = 0; i < kFeatureCount; ++i) {
      const double precision = std::pow(doubts_[i] * model_.population.Scale(), -2);
      gradient_[i] += precision * (prior[i] - model_.effects[i]);
      hessian_[i][i] += precision;
    }
    const Features step = Solve(hessian_, gradient_);
    for (int i = 0; i < kFeatureCount; ++i) model_.effects[i] += step[i];
  }

  void FitPopulation() {
    // In an order that does not depend on how people are numbered, so that rounding does not
    // either.
    std::vector<Evidence> known;
    std::ranges::remove_copy(totals_, std::back_inserter(known), Evidence());
    if (known.empty()) return;
    std::ranges::sort(known, {},
                      [](const Evidence& each) { return std::tie(each.shift, each.precision); });
    if (const size_t stride = known.size() / kMostPeopleToFit; stride > 1) {
      for (size_t i = 0; i < known.size() / stride; ++i) known[i] = known[i * stride];
      known.resize(known.size() / stride);
    }
    for (double& spread : model_.population.spread) MoveToMean(spread, 0, kMostSpread, known);
    MoveToMean(model_.population.correlation, kUsualCorrelation - kCorrelationRange,
               kUsualCorrelation + kCorrelationRange, known);
  }

  // Sets one of the population's parameters to its posterior mean, under a uniform prior.
  void MoveToMean(double& parameter, double least, double most,
                  const std::vector<Evidence>& known) {
    std::array<double, kGridSize> values{};
    std::array<double, kGridSize> weights{};
    for (int i = 0; i < kGridSize; ++i) {
      parameter = values[i] = std::lerp(least, most, (i + 0.5) / kGridSize);
      for (const Evidence& each : known) weights[i] += model_.population.LogLikelihood(each);
    }
    const double highest = std::ranges::max(weights);
    for (double& weight : weights) weight = std::exp(weight - highest);
    parameter = std::inner_product(values.begin(), values.end(), weights.begin(), 0.0) /
                std::accumulate(weights.begin(), weights.end(), 0.0);
  }

  const std::span<const Observation> observations_;
  Features usual_effects_;
  Features doubts_ = kEffectDoubts;
  std::vector<Evidence> totals_;                    // For each person.
  std::vector<std::array<Evidence, 2>> stand_ins_;  // For each side of each observation.
  Model model_;
  Features gradient_{};
  std::array<Features, kFeatureCount> hessian_{};
};

}  // namespace

Lesson Learn(std::span<const Observation> observations, std::span<const Evidence> earlier,
             double usual_odds) {
  return Learner(observations, earlier, usual_odds).Run(kSweeps);
}

Lesson LearnMore(std::span<const Observation> observations, std::span<const Evidence> earlier,
                 const Model& start) {
  return Learner(observations, earlier, 0).RunFrom(start);
}

}  // namespace matchprobe::learning
