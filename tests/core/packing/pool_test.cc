// The rules of a packing pool, by example and under random play.

#include <functional>

#include "core/packing/strategy.h"
#include "tests/core/packing/specs.h"

namespace matchprobe::packing {
namespace {

using enum Outcome;
using testing::Fails;

Spec Example() {
  return {{{{"a", 1, 2}, {"b"}, {"host", 3, 1}},
           {Group("ab", {"a", "b"}, 0.5, 4),
            Group("h1", {"host"}),
            Group("h2", {"host"}),
            {"trial", {{"big", 0.2, 5, {"a", "host"}}, {"small", 0.3, 1, {"a"}}, {"none", 0.5}}}}}};
}

absl::Status Start(Pool& pool, std::string_view item) {
  return pool.StartRound({.items = {Must(pool.FindItem(item))}});
}

absl::StatusOr<Effect> Tell(Pool& pool, const Report& report) {
  const absl::StatusOr<Verdict> verdict = pool.Resolve(report);
  return verdict.ok() ? pool.Record({&*verdict, 1}) : verdict.status();
}

absl::StatusOr<Effect> Correct(Pool& pool, const Report& report) {
  return pool.Correct(Must(pool.Resolve(report)));
}

std::optional<int> PatienceLeft(const Pool& pool, std::string_view id) {
  return pool.PatienceLeft(Must(pool.FindResource(id)));
}

TEST(PackingPool, BadEntriesAreNamedAndChangeNothing) {
  Pool pool = Example().Build();
  const auto refuses = [&](const Contents& contents, Reason reason, const std::string& words) {
    EXPECT_TRUE(Fails(pool.Add(contents), reason, words));
    EXPECT_EQ(pool.state(), Example().Build().state());
  };
  const auto refuses_item = [&](const ItemEntry& item, Reason reason, const std::string& words) {
    refuses({{{"new"}}, {Group("fine", {"new"}), item}}, reason, words);
  };
  using namespace reason;
  refuses({{{"x", -1}}}, kInvalidValue, "resources[0].capacity");
  refuses({{{"x"}, {"x"}}}, kConflictingEntries, "resources[1]");
  refuses({{{"a", 2}}}, kEntryExists, "resources[0]");
  refuses_item({"x"}, kInvalidValue, "either outcomes or a group");
  refuses_item({"x", {{"1", 0.5}, {"2", 0.4}}}, kInvalidValue, "add up to 0.9, not 1");
  refuses_item({"x", {{"1", 0.5}, {"1", 0.5}}}, kConflictingEntries, "items[1].outcomes[1]");
  refuses_item({"x", {{"1"}}}, kProbabilityMissing, "outcomes[0].probability");
  refuses_item({"x", {{"cancelled", 1}}}, kInvalidValue, "outcomes[0].id");
  refuses_item({"x", {{"1", 1, 1, {"a", "z"}}}}, kResourceNotFound, "outcomes[0].uses[1]");
  refuses_item(Group("x", {"a", "a"}), kConflictingEntries, "items[1].group.members[1]");
  refuses_item(Group("x", {}), kInvalidValue, "group.members");
  refuses_item(Group("x", {"a"}, 1.5), kInvalidValue, "group.probability");
  refuses_item(Group("ab", {"a"}), kEntryExists, "items[1]");
  EXPECT_TRUE(Fails(pool.SetBlocked({{{"ab"}, {"z"}}}), kItemNotFound, "items[1]"));
  EXPECT_EQ(Must(pool.Add(Example().contents)), Effect::kNone);
}

TEST(PackingPool, APendingItemReservesAllThatItMightUse) {
  Pool pool = Example().Build();
  Must(Start(pool, "trial"));
  EXPECT_TRUE(Fails(Start(pool, "ab"), reason::kItemUnavailable, "reserved"));
  EXPECT_TRUE(Fails(pool.UpdateResources({{{"a", 0}}}), reason::kInvalidValue, "at least 1"));
  Must(Tell(pool, {.item = "trial", .outcome = kCancelled}));
  Must(Start(pool, "trial"));
  Must(Tell(pool, {.item = "trial", .result = "none"}));
  EXPECT_TRUE(Fails(Start(pool, "trial"), reason::kItemUnavailable, "already started"));
  EXPECT_EQ(PatienceLeft(pool, "a"), 2);
  Must(pool.SetBlocked({{{"ab"}}}));
  EXPECT_TRUE(Fails(Start(pool, "ab"), reason::kItemUnavailable, "blocked"));
}

TEST(PackingPool, OnlyFailuresAndAbsencesCostPatience) {
  Pool pool = Example().Build();
  Must(Start(pool, "h1"));
  EXPECT_TRUE(Fails(Start(pool, "h2"), reason::kItemUnavailable, "patience at stake"));
  Must(Tell(pool, {.item = "h1", .outcome = kSuccess}));
  EXPECT_EQ(PatienceLeft(pool, "host"), 1);
  Must(Correct(pool, {.item = "h1", .outcome = kFailure}));
  EXPECT_TRUE(Fails(Start(pool, "h2"), reason::kItemUnavailable, "no patience left"));

  Must(pool.SetSettings({.default_patience = 3}));
  Must(Start(pool, "ab"));
  EXPECT_TRUE(Fails(Tell(pool, {.item = "ab", .outcome = kNoShow, .absent = {"host"}}),
                    reason::kInvalidValue, "not a member"));
  Must(Tell(pool, {.item = "ab", .outcome = kNoShow, .absent = {"b"}}));
  EXPECT_EQ(PatienceLeft(pool, "a"), 2);
  EXPECT_EQ(PatienceLeft(pool, "b"), 2);
  Must(Start(pool, "trial"));  // It is no group, so its host needs no patience.
}

TEST(PackingPool, AReportMustMeanOneOutcomeAndMayBeRepeated) {
  Pool pool = Example().Build();
  Must(Start(pool, "trial"));
  using namespace reason;
  EXPECT_TRUE(Fails(Tell(pool, {.probe = "1", .outcome = kSuccess}), kInvalidValue, "choose one"));
  EXPECT_TRUE(Fails(Tell(pool, {.probe = "1", .result = "huge"}), kInvalidValue, "choose one"));
  EXPECT_TRUE(Fails(Tell(pool, {"1", {}, kNoShow, {}, {"a"}}), kInvalidValue, "only a group"));
  EXPECT_TRUE(Fails(Tell(pool, {"1", {}, kFailure, "big"}), kConflictingEntries));
  EXPECT_TRUE(Fails(Tell(pool, {"1", "ab", kFailure}), kConflictingEntries));
  EXPECT_TRUE(Fails(Tell(pool, {.item = "ab", .outcome = kFailure}), kProbeNotFound));
  const Verdict big = Must(pool.Resolve({.probe = "1", .result = "big"}));
  const Verdict none = Must(pool.Resolve({.probe = "1", .result = "none"}));
  EXPECT_TRUE(Fails(pool.Record({{big, none}}), kConflictingEntries, "reports[1]"));
  EXPECT_EQ(Must(pool.UnrecordedReports({{big, std::nullopt, big}})), std::vector{big});
  EXPECT_FALSE(pool.IsNotPending({.item = "trial"}));

  EXPECT_EQ(Must(pool.Record({{big}})), Effect::kChanged);
  EXPECT_EQ(Must(pool.Record({{big}})), Effect::kNone);
  EXPECT_TRUE(Fails(pool.Record({{none}}), kOutcomeDiffers, "big"));
  EXPECT_TRUE(pool.IsNotPending({.item = "trial"}));
  EXPECT_EQ(pool.totals().matched_weight(), 5);
  EXPECT_EQ(pool.totals().match_count(), 1);
}

TEST(PackingPool, ACorrectionMustLeaveLaterProbesTheirResources) {
  Pool pool = Example().Build();
  Must(Start(pool, "trial"));
  using namespace reason;
  EXPECT_TRUE(Fails(Correct(pool, {.probe = "1", .result = "big"}), kNothingToCorrect));
  Must(Tell(pool, {.probe = "1", .result = "none"}));
  Must(Start(pool, "ab"));
  EXPECT_TRUE(
      Fails(Correct(pool, {.probe = "1", .result = "big"}), kCorrectionConflicts, "probe 2"));
  EXPECT_TRUE(Fails(Correct(pool, {.probe = "1"}), kCorrectionConflicts, "capacity"));
  Must(Tell(pool, {.probe = "2", .outcome = kCancelled}));
  Must(Start(pool, "ab"));
  Must(Tell(pool, {.probe = "3", .outcome = kFailure}));
  EXPECT_TRUE(Fails(Correct(pool, {"2", {}, kFailure}), kCorrectionConflicts, "twice"));
  Must(Correct(pool, {.probe = "1"}));
  EXPECT_EQ(pool.totals().pending_count(), 1);

  Must(Start(pool, "h1"));
  Must(Tell(pool, {.item = "h1", .outcome = kSuccess}));
  Must(Start(pool, "h2"));
  EXPECT_TRUE(Fails(Correct(pool, {{}, "h1", kFailure}), kCorrectionConflicts, "patience"));
}

TEST(PackingPool, AGuaranteeOutlastsResultsAndNothingElse) {
  const Spec spec{{{{"a", 2}}, {Group("x", {"a"}), Group("y", {"a"})}}, {.strategy = "paper"}};
  const auto outlasts = [&](const std::function<void(Pool&)>& change) {
    Pool pool = spec.Build();
    Must(pool.StartRound(Plan(pool, {.max_probes = 1})));
    change(pool);
    return pool.state().guarantee.has_value();
  };
  EXPECT_TRUE(outlasts([](Pool& pool) { Must(Tell(pool, {"1", {}, kFailure})); }));
  EXPECT_TRUE(outlasts([](Pool& pool) { Must(pool.StartRound(Plan(pool))); }));
  EXPECT_FALSE(outlasts([](Pool& pool) { Must(Tell(pool, {"1", {}, kCancelled})); }));
  EXPECT_FALSE(outlasts([](Pool& pool) { Must(pool.UpdateResources({{{"a", 3}}})); }));
  EXPECT_FALSE(outlasts([](Pool& pool) { Must(pool.AddProbe(Plan(pool).items[0])); }));
  EXPECT_FALSE(outlasts([](Pool& pool) {
    Must(Tell(pool, {"1", {}, kFailure}));
    Must(Correct(pool, {"1", {}, kSuccess}));
  }));
}

TEST(PackingPool, RowOrderLeavesNoTrace) {
  Rng rng(1);
  for (int trial = 0; trial < 50; ++trial) {
    Spec spec = RandomSpec(rng, 8, 12);
    const State state = spec.Build().state();
    Shuffle(spec.contents.resources, rng);
    Shuffle(spec.contents.items, rng);
    for (ItemEntry& item : spec.contents.items) {
      Shuffle(item.outcomes, rng);
      for (OutcomeEntry& outcome : item.outcomes) Shuffle(outcome.uses, rng);
      if (item.group) Shuffle(item.group->members, rng);
    }
    ASSERT_EQ(spec.Build().state(), state) << trial;
  }
}

// It may well be refused.
absl::Status ChangeAtRandom(Pool& pool, Rng& rng) {
  const State& state = pool.state();
  const int resource_count = static_cast<int>(state.resources.size());
  const auto item = static_cast<ItemId>(rng.Below(state.items.size()));
  const int kind = Between(rng, 0, 11);
  if (kind == 0) return pool.AddProbe(item);
  if (kind == 1) return pool.SetBlocked({{{pool[item].id, rng.Chance(0.3)}}}).status();
  if (kind == 2) {
    const ResourceEntry entry{Letter(rng.Below(resource_count)), Between(rng, 0, 4),
                              Between(rng, 0, 3)};
    return pool.UpdateResources({&entry, 1}).status();
  }
  if (kind == 3 || state.probes.empty()) {
    return pool.Add({.items = {RandomItem(rng, Letter(rng.Below(26)), resource_count, true)}})
        .status();
  }
  const auto probe = static_cast<ProbeId>(rng.Below(state.probes.size()));
  const std::string label = ProbeLabel(probe);
  Report report{label, {}, std::array{kPending, kPending, kCancelled, kNoShow}[rng.Below(4)]};
  const auto& results = pool[pool[probe].item].results;
  if (report.outcome == kNoShow) report.absent = {Letter(rng.Below(resource_count))};
  if (report.outcome == kPending && rng.Chance(0.8)) {
    report.result = results[static_cast<ResultId>(rng.Below(results.size()))].id;
  }
  const absl::StatusOr<Verdict> verdict = pool.Resolve(report);
  if (!verdict.ok()) return verdict.status();
  return (kind < 7 ? pool.Correct(*verdict) : pool.Record({&*verdict, 1})).status();
}

void CheckInvariants(const Pool& pool) {
  const State& state = pool.state();
  IdVector<ResourceId, int> taken(state.resources.size());
  IdVector<ItemId, int> starts(state.items.size());
  double won = 0;
  for (const auto& [item, round, manual, ending] : state.probes) {
    if (IsCallOff(ending.outcome)) continue;
    ASSERT_EQ(++starts[item], 1);
    IdVector<ResourceId, int> holds(taken.size());
    for (const ResultId id : pool[item].results.ids()) {
      if (ending.result.value_or(id) != id) continue;
      for (const ResourceId resource : pool[item].results[id].uses) holds[resource] = 1;
    }
    for (const ResourceId id : taken.ids()) taken[id] += holds[id];
    if (ending.result) won += pool[item].results[*ending.result].weight;
  }
  const Pool restored(state);
  for (const ResourceId id : taken.ids()) {
    ASSERT_LE(taken[id], pool[id].capacity);
    ASSERT_EQ(taken[id], pool.UsageOf(id).units.total());
    ASSERT_EQ(restored.UsageOf(id), pool.UsageOf(id));
  }
  for (const ItemId id : starts.ids()) {
    ASSERT_EQ(restored.ProbeOf(id), pool.ProbeOf(id));
    ASSERT_EQ(pool.Draft(id, 1).ok(), pool.StatusOf(id) == ItemStatus::kOpen);
  }
  ASSERT_NEAR(pool.totals().matched_weight(), won, 1e-9);
  ASSERT_EQ(restored.totals().matched_weight(), pool.totals().matched_weight());
  ASSERT_EQ(restored.totals().pending_count(), pool.totals().pending_count());
}

TEST(PackingPool, RandomPlayKeepsTheInvariantsAndSurvivesARestart) {
  Rng rng(2);
  for (int trial = 0; trial < 150 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    Spec spec = RandomSpec(rng, 8, 16);
    spec.settings.strategy = Strategies()[trial % Strategies().size()].name;
    Pool pool = spec.Build();
    for (int round = 0; round < 8; ++round) {
      RoundPlan plan = Plan(pool);
      ASSERT_EQ(Plan(Pool(pool.state())).items, plan.items);
      if (rng.Chance(0.3) && ChangeAtRandom(pool, rng).ok()) Revalidate(pool, plan);
      if (!plan.items.empty()) Must(pool.StartRound(std::move(plan)));
      for (int step = 0; step < 8; ++step) {
        const State before = pool.state();
        ASSERT_TRUE(ChangeAtRandom(pool, rng).ok() || pool.state() == before);
        CheckInvariants(pool);
      }
    }
  }
}

}  // namespace
}  // namespace matchprobe::packing
