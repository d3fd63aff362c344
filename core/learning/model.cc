#include "core/learning/model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/learning/normal.h"

namespace matchprobe::learning {
namespace {

// The posterior, and det(I + precision * prior covariance). This form holds for a spread of 0 too.
std::pair<Traits, double> Combine(const Population& population, const Evidence& evidence) {
  const auto [keen_spread, liked_spread] = population.spread;
  const auto [keen_precision, liked_precision] = evidence.precision;
  const double keen = keen_spread * keen_spread;
  const double liked = liked_spread * liked_spread;
  const double both = population.correlation * keen_spread * liked_spread;
  const double volume = (keen * liked) - (both * both);
  const double determinant = 1 + (keen_precision * keen) + (liked_precision * liked) +
                             (keen_precision * liked_precision * volume);
  Traits traits{.variance = {(keen + liked_precision * volume) / determinant,
                             (liked + keen_precision * volume) / determinant},
                .covariance = both / determinant};
  for (const int trait : {kKeen, kLiked}) {
    traits.mean[trait] = (traits.variance[trait] * evidence.shift[trait]) +
                         (traits.covariance * evidence.shift[1 - trait]);
  }
  return {traits, determinant};
}

}  // namespace

Evidence& Evidence::operator+=(const Evidence& more) {
  for (const Trait trait : {kKeen, kLiked}) {
    precision[trait] += more.precision[trait];
    shift[trait] += more.shift[trait];
  }
  return *this;
}

Traits Population::Given(const Evidence& evidence) const { return Combine(*this, evidence).first; }

double Population::LogLikelihood(const Evidence& evidence) const {
  const auto [traits, determinant] = Combine(*this, evidence);
  return (traits.mean[kKeen] * evidence.shift[kKeen] +
          traits.mean[kLiked] * evidence.shift[kLiked] - std::log(determinant)) /
         2;
}

double Population::Scale() const {
  return std::sqrt(1 + (spread[kKeen] * spread[kKeen]) + (spread[kLiked] * spread[kLiked]));
}

double Model::Leaning(int from, int to, const Features& features) const {
  return std::inner_product(effects.begin(), effects.end(), features.begin(),
                            people[from].mean[kKeen] + people[to].mean[kLiked]);
}

double Model::YesChance(int from, int to, const Features& features) const {
  return ChanceBelow(Leaning(from, to, features) /
                     std::sqrt(1 + people[from].variance[kKeen] + people[to].variance[kLiked]));
}

Model Model::Draw(uint64_t seed, const std::vector<uint64_t>& labels) const {
  Model drawn{effects, population};
  for (const Traits& belief : people) {
    Rng rng(DeriveSeed(seed, labels[drawn.people.size()]));
    const double keen = std::sqrt(belief.variance[kKeen]) * DrawNormal(rng);
    const double slope =
        belief.variance[kKeen] > 0 ? belief.covariance / belief.variance[kKeen] : 0;
    const double rest = std::max(0.0, belief.variance[kLiked] - (slope * belief.covariance));
    const double liked = (slope * keen) + (std::sqrt(rest) * DrawNormal(rng));
    drawn.people.push_back({.mean = {belief.mean[kKeen] + keen, belief.mean[kLiked] + liked}});
  }
  return drawn;
}

}  // namespace matchprobe::learning
