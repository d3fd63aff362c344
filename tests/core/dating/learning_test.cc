#include <gmock/gmock.h>

#include "core/learning/learn.h"
#include "core/learning/normal.h"

namespace matchprobe::learning {

namespace {

struct World {
  double base = -0.5;
  std::array<double, 2> spread = {0.5, 1.1};
  double odds_effect = 1;  // How much the given odds really matter.
};

constexpr int kPeople = 300;

// Twelve dates for each person, on average.
std::vector<Observation> Observe(const World& world, Rng& rng) {
  std::vector<std::array<double, 2>> traits(kPeople);
  for (auto& [keen, liked] : traits) {
    keen = world.spread[kKeen] * DrawNormal(rng);
    liked = world.spread[kLiked] * DrawNormal(rng);
  }
  std::vector<Observation> dates(size_t{6} * kPeople);
  for (Observation& date : dates) {
    const int first = static_cast<int>(rng.Below(kPeople));
    date.people = {first, (first + 1 + static_cast<int>(rng.Below(kPeople - 1))) % kPeople};
    for (const int side : {0, 1}) {
      date.features[side][kBase] = 1;
      date.features[side][kPairOdds] = DrawNormal(rng) / 2;
      const double leaning = world.base + (world.odds_effect * date.features[side][kPairOdds]) +
                             traits[date.people[side]][kKeen] +
                             traits[date.people[1 - side]][kLiked];
      date.answers[side] = leaning + DrawNormal(rng) > 0 ? Answer::kYes : Answer::kNo;
    }
  }
  return dates;
}

Model Fit(std::span<const Observation> dates) {
  return Learn(dates, std::vector<Evidence>(kPeople), 0).model;
}

TEST(LearningTest, WithNoAnswersTheChancesAreTheGivenOnes) {
  const Model model = Learn({}, std::vector<Evidence>(2), Quantile(0.3)).model;
  EXPECT_NEAR(model.YesChance(0, 1, {1}), 0.3, 1e-9);
  EXPECT_NEAR(model.YesChance(0, 1, {1, 0.1, 0.2, Quantile(0.8) - Quantile(0.3) - 0.3}), 0.8, 1e-9);
}

TEST(LearningTest, TheBaseRateTheSpreadsAndTheWorthOfTheOddsAreFound) {
  Rng rng(1);
  for (const World& world : {World(), World{.base = 0.7, .spread = {0, 0}},
                             World{.spread = {1, 0.4}, .odds_effect = 0}}) {
    const Model model = Fit(Observe(world, rng));
    EXPECT_NEAR(model.effects[kBase], world.base, 0.2);
    EXPECT_NEAR(model.effects[kPairOdds], world.odds_effect, 0.2);
    for (const Trait trait : {kKeen, kLiked})
      EXPECT_NEAR(model.population.spread[trait], world.spread[trait], 0.2);
  }
}

TEST(LearningTest, TheTraitsAgreeWithSamplingFromTheExactPosterior) {
  const auto date = [](int a, int b, Answer one, Answer other) {
    return Observation{{a, b}, {Features{1}, Features{1}}, {one, other}};
  };
  using enum Answer;
  const std::vector<Observation> dates = {date(0, 1, kYes, kNo), date(0, 2, kYes, kNone),
                                          date(3, 1, kYes, kYes), date(2, 3, kNone, kNone)};
  const Model model = Learn(dates, std::vector<Evidence>(4), 0).model;
  Model prior = model;
  prior.people.assign(4, model.population.Given({}));
  double total = 0;
  std::array<std::array<double, 2>, 4> sums{};
  for (uint64_t seed = 0; seed < 60'000; ++seed) {
    const Model drawn = prior.Draw(seed, {0, 1, 2, 3});
    const auto yes = [&](int from, int to) { return drawn.YesChance(from, to, {1}); };
    const double likelihood = yes(0, 1) * (1 - yes(1, 0)) * yes(0, 2) * yes(3, 1) * yes(1, 3) *
                              (1 - yes(2, 3) * yes(3, 2));
    total += likelihood;
    for (int person = 0; person < 4; ++person) {
      for (const Trait trait : {kKeen, kLiked})
        sums[person][trait] += likelihood * drawn.people[person].mean[trait];
    }
  }
  for (int person = 0; person < 4; ++person) {
    for (const Trait trait : {kKeen, kLiked})
      EXPECT_NEAR(model.people[person].mean[trait], sums[person][trait] / total, 0.05);
  }
}

TEST(LearningTest, ItsChancesComeTrueOnDatesThatItHasNotSeen) {
  Rng rng(2);
  const std::vector<Observation> dates = Observe({}, rng);
  const Model model = Fit(std::span(dates).first(dates.size() / 2));
  std::array<double, 3> counts{};
  std::array<double, 3> errors{};
  for (const Observation& date : std::span(dates).last(dates.size() / 2)) {
    for (const int side : {0, 1}) {
      const double chance =
          model.YesChance(date.people[side], date.people[1 - side], date.features[side]);
      const auto band = static_cast<size_t>(3 * chance);
      ++counts[band];
      errors[band] += (date.answers[side] == Answer::kYes ? 1 : 0) - chance;
    }
  }
  for (const size_t band : {0, 1, 2}) {
    EXPECT_GT(counts[band], 200);
    EXPECT_NEAR(errors[band] / counts[band], 0, 0.06);
  }
}

TEST(LearningTest, EvidenceThatIsCarriedOverSaysWhatItsAnswersDid) {
  Rng rng(3);
  const Lesson first = Learn(Observe({}, rng), std::vector<Evidence>(kPeople), 0);
  const Model later = Learn({}, first.evidence, 0).model;
  for (int person = 0; person < kPeople; ++person)
    EXPECT_NEAR(later.people[person].mean[kLiked], first.model.people[person].mean[kLiked], 0.05);
}

}  // namespace

}  // namespace matchprobe::learning
