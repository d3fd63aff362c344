// Who says yes to whom. Person i says yes to j when
//
//   effects . features_ij + keen_i + liked_j + noise > 0,
//
// where the noise is standard normal, and each person's two traits are drawn from one Gaussian for
// the whole pool. The effects carry the pool's base rate and its trust in the given odds.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/random.h"

namespace matchprobe::learning {

// What is known of one side of a date before it takes place.
enum Feature : uint8_t {
  kBase,  // Always 1.
  // The quantile of the given chance of a yes, less that of the usual pair, is the sum of the next
  // three. Odds may well be right about people and wrong about pairs, so each earns its own trust.
  kGiverOdds,     // What all the pairs of the one who answers have in common.
  kReceiverOdds,  // The same for the other.
  kPairOdds,      // The rest.
  kSide,          // 1 if a woman answers, -1 if a man does, and otherwise 0.
  kAgeGap,        // In decades. 0 if either age is unknown.
  kFeatureCount
};
using Features = std::array<double, kFeatureCount>;

enum Trait : uint8_t { kKeen, kLiked };

// A Gaussian over one person's two traits.
struct Traits {
  std::array<double, 2> mean{};
  std::array<double, 2> variance{};
  double covariance = 0;
};

// What some answers say of one person, apart from any prior: for each trait t, a likelihood of
// exp(shift t - precision t^2 / 2). The evidence of different answers adds up.
struct Evidence {
  Evidence& operator+=(const Evidence& more);
  bool operator==(const Evidence&) const = default;

  std::array<double, 2> precision{};
  std::array<double, 2> shift{};
};

// How much people differ: the prior of everyone's traits.
struct Population {
  Traits Given(const Evidence& evidence) const;
  // Up to a term that is the same for every population.
  double LogLikelihood(const Evidence& evidence) const;
  // The standard deviation of keen_i + liked_j + noise among strangers.
  double Scale() const;

  std::array<double, 2> spread{};  // Standard deviations.
  double correlation = 0;
};

struct Model {
  // The sum above without its noise, at the traits' means.
  double Leaning(int from, int to, const Features& features) const;
  double YesChance(int from, int to, const Features& features) const;
  // One way that things might be: a model that is certain of everyone's traits. A person's draw
  // depends on their label alone.
  Model Draw(uint64_t seed, const std::vector<uint64_t>& labels) const;

  Features effects{};
  Population population;
  std::vector<Traits> people;
};

}  // namespace matchprobe::learning
