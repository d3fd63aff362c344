// How callers share the server: its places, its solves, and the copies of a pool's history.

#include "server/api/quota.h"
#include "server/api/solves.h"
#include "server/pools/history.h"
#include "tests/support/status_matchers.h"

namespace matchprobe::server {
namespace {

using namespace matchprobe::testing;

std::vector<Quota::Place> TakeAll(Quota& quota, const Claimant& claimant) {
  std::vector<Quota::Place> places;
  while (Quota::Place place = quota.TryTake(claimant)) places.push_back(std::move(place));
  return places;
}

// Null if it would have to wait.
Solves::Slot TryToSolve(Solves& solves, Purpose purpose, const Claimant& claimant = {}) {
  return solves.Await(purpose, claimant, [] { return absl::CancelledError(); }).value_or(nullptr);
}

TEST(Quota, GivesAllToASoleOperatorAndHalfOfWhatIsLeftToEachOfSeveral) {
  Quota quota(16);
  EXPECT_EQ(TakeAll(quota, {"only"}).size(), 16);
  const auto first = TakeAll(quota, {"north", true});
  const auto second = TakeAll(quota, {"south", true});
  EXPECT_EQ(first.size(), 8);
  EXPECT_EQ(second.size(), 4);
  EXPECT_EQ(quota.taken(), 12);
}

TEST(Solves, ARoundWaitsOnlyForRoundsAndAStudyForAll) {
  Solves solves({.max_solves = 1});
  Solves::Slot study = TryToSolve(solves, Purpose::kStudy);
  ASSERT_TRUE(study);
  EXPECT_FALSE(TryToSolve(solves, Purpose::kStudy));
  Solves::Slot round = TryToSolve(solves, Purpose::kRound);
  ASSERT_TRUE(round);
  EXPECT_FALSE(TryToSolve(solves, Purpose::kRound));
  study.reset();
  EXPECT_FALSE(TryToSolve(solves, Purpose::kStudy));
  round.reset();
  EXPECT_TRUE(TryToSolve(solves, Purpose::kStudy));
}

TEST(Solves, OneOperatorsRoundsLeaveRoomForAnothers) {
  Solves solves({.max_solves = 2});
  const Solves::Slot round = TryToSolve(solves, Purpose::kRound, {"north", true});
  ASSERT_TRUE(round);
  EXPECT_FALSE(TryToSolve(solves, Purpose::kRound, {"north", true}));
  EXPECT_TRUE(TryToSolve(solves, Purpose::kRound, {"south", true}));
}

TEST(SharedHistory, HoldsOneCopyForAllWatchersAndNoneOnceTheyHaveMovedOn) {
  SharedHistory history;
  int reads = 0;
  const auto read = [&]() -> SharedHistory::Records {
    ++reads;
    return std::vector<format::Record>(1);
  };
  PastEvents first = Must(history.After("uid", 0, 0, read));
  EXPECT_EQ(Must(history.After("uid", 0, 0, read)), first);
  EXPECT_EQ(reads, 1);
  EXPECT_NE(Must(history.After("other", 0, 0, read)), first);
  EXPECT_NE(Must(history.After("uid", /*erased_at=*/5, 0, read)), first);
  const PastEvents::weak_type watched = std::exchange(first, nullptr);
  EXPECT_TRUE(watched.expired());
}

}  // namespace
}  // namespace matchprobe::server
