// What a Store does on either database. The tests on PostgreSQL need MATCHPROBE_TEST_DATABASE,
// whose data they destroy; tests/e2e/test_replicas.py starts one and runs them.

#include "server/store/store.h"

#include "server/pools/journal.h"
#include "server/store/copy.h"
#include "server/store/postgres.h"
#include "server/store/postgres_database.h"
#include "server/store/sqlite_database.h"
#include "status/macros.h"
#include "tests/support/status_matchers.h"
#include "tests/support/temporary_directory.h"

namespace matchprobe::server {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

Commit Next(const std::string& pool, int64_t revision, const std::string& request_id = "") {
  const std::string summary = "summary of " + pool;
  Commit commit{
      pool, {revision - 1, Checksum(summary)}, {absl::StrCat("record ", revision)}, summary};
  if (!request_id.empty()) commit.receipts = {{request_id, "digest", "reply"}};
  return commit;
}

absl::StatusOr<std::vector<std::string>> LogOf(Store& store, const std::string& pool,
                                               int64_t revision = 0, size_t max_bytes = 1000) {
  absl::StatusOr<std::vector<std::string>> log;
  RETURN_IF_ERROR(store.ReadPool(pool, [&](const PoolReader& reader) {
    log = reader.ReadLog(revision, max_bytes);
    return log.status();
  }));
  return log;
}

class StoreTest : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (GetParam() == "postgres") {
      // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has started.
      const char* const variable = std::getenv("MATCHPROBE_TEST_DATABASE");
      if (variable == nullptr) GTEST_SKIP() << "MATCHPROBE_TEST_DATABASE is not set";
      url = variable;
      Must(Must(Postgres::Connect(url)).Script("DROP SCHEMA IF EXISTS matchprobe CASCADE"));
    }
    Must(Reopen());
  }
  absl::Status Reopen() {
    store.reset();
    ASSIGN_OR_RETURN(auto database,
                     url.empty() ? OpenDataDirectory(directory.path()) : OpenPostgres(url));
    store = std::make_unique<Store>(std::move(database));
    return absl::OkStatus();
  }
  absl::Status Append(const Commit& commit) { return store->Append({&commit, 1}).front(); }
  int64_t RevisionOf(const std::string& pool) { return Must(store->FindHead(pool)).revision; }
  void Tamper(const char* sql) {
    Must(store->database().Write(
        [&](Connection& connection) { return connection.Execute(sql, {}).status(); }));
  }

  const KeyRange all{"", "\xFF"};
  TemporaryDirectory directory;
  std::string url;
  std::unique_ptr<Store> store;
};

INSTANTIATE_TEST_SUITE_P(, StoreTest, ::testing::Values("sqlite", "postgres"),
                         [](const auto& test) { return test.param; });

TEST_P(StoreTest, AppendsOnlyTheNextRevision) {
  EXPECT_TRUE(Fails(Append(Next("p", 2)), reason::kPoolBusy));
  Must(Append(Next("p", 1)));
  EXPECT_TRUE(Fails(Append(Next("p", 1)), reason::kPoolBusy));
  EXPECT_TRUE(Fails(Append(Next("p", 3)), reason::kPoolBusy));
  Must(Append(Next("p", 2)));
  Must(Reopen());
  EXPECT_THAT(Must(LogOf(*store, "p")), ElementsAre("record 1", "record 2"));
  EXPECT_THAT(Must(LogOf(*store, "p", 0, 0)), ElementsAre("record 1"));
  EXPECT_THAT(Must(LogOf(*store, "p", 1)), ElementsAre("record 2"));
}

TEST_P(StoreTest, TellsAPoolFromANamesakeOfTheSameRevision) {
  Commit namesake = Next("p", 1);
  namesake.summary = "another";
  Must(Append(namesake));
  Commit stale = Next("p", 2, "id");
  EXPECT_TRUE(Fails(Append(stale), reason::kPoolBusy));
  EXPECT_TRUE(Fails(store->Erase("p", stale.after, std::nullopt), reason::kPoolBusy));
  stale.records.clear();
  EXPECT_TRUE(Fails(Append(stale), reason::kPoolBusy));
  EXPECT_EQ(Must(store->FindHead("p")), namesake.head());
}

TEST_P(StoreTest, KeepsARecordAndItsReceiptTogetherOrNotAtAll) {
  Must(Append(Next("p", 1, "id")));
  EXPECT_TRUE(Fails(Append(Next("p", 2, "id")), reason::kPoolBusy));
  EXPECT_EQ(RevisionOf("p"), 1);
  EXPECT_THAT(Must(LogOf(*store, "p")), ElementsAre("record 1"));
  EXPECT_EQ(Must(store->FindReceipt("id")).value().reply, "reply");
}

TEST_P(StoreTest, OneBadCommitDoesNotSpoilItsBatch) {
  const auto results = store->Append(std::vector{Next("a", 1), Next("b", 2), Next("c", 1)});
  EXPECT_TRUE(results[0].ok() && results[2].ok());
  EXPECT_TRUE(Fails(results[1], reason::kPoolBusy));
  EXPECT_EQ(Must(store->CountPools(all)), 2);
}

TEST_P(StoreTest, AReaderSeesOneMomentAndTheLatestSnapshot) {
  for (const int revision : {1, 2}) {
    Commit commit = Next("p", revision);
    commit.snapshot = std::string(revision << 20U, '\0');
    Must(Append(commit));
  }
  Must(store->ReadPool("p", [&](const PoolReader& reader) {
    Must(store->Erase("p", Must(reader.FindHead()), std::nullopt));
    EXPECT_EQ(Must(reader.ReadLog(0, 1000)).size(), 2);
    EXPECT_EQ(Must(reader.FindSnapshot()).value().size(), 2U << 20U);
    return absl::OkStatus();
  }));
  EXPECT_EQ(RevisionOf("p"), 0);
}

TEST_P(StoreTest, AJournalSharesOneCommitAmongAllThatWait) {
  Journal journal(*store);
  std::array<Journal::Ticket, 2> tickets;
  for (const size_t pool : {0, 1}) {
    const auto lineage = std::make_shared<Journal::Lineage>();
    for (const int revision : {1, 2, 3})
      journal.Add(lineage, Next(std::to_string(pool), revision), tickets[pool]);
  }
  for (const Journal::Ticket& ticket : tickets) Must(journal.Await(ticket));
  EXPECT_EQ(store->commit_count(), 1);
  EXPECT_THAT(Must(LogOf(*store, "1")), ElementsAre("record 1", "record 2", "record 3"));
}

TEST_P(StoreTest, AJournalRefusesWhatRestsOnAFailure) {
  Journal journal(*store);
  const auto lineage = std::make_shared<Journal::Lineage>();
  Journal::Ticket ticket;
  journal.Add(lineage, Next("p", 1), ticket);
  Must(Append(Next("p", 1)));  // Another gets in first, so the store would take a revision 2.
  EXPECT_FALSE(journal.Await(ticket).ok());
  journal.Add(lineage, Next("p", 2), ticket);
  EXPECT_FALSE(journal.Await(ticket).ok());
  EXPECT_EQ(RevisionOf("p"), 1);
}

TEST_P(StoreTest, TreatsKeysAsBytes) {
  const std::string with_zero("a\0b", 3);
  for (const std::string& key :
       std::vector<std::string>{with_zero, "a", "A", "'; --", "\xC3\xA9", "\xFFx"}) {
    Must(Append(Next(key, 1)));
  }
  EXPECT_THAT(Must(store->ReadSummaries({"A", "\xFF"}, 5)),
              ElementsAre(Field(&Summary::key, "a"), Field(&Summary::key, with_zero),
                          Field(&Summary::key, "\xC3\xA9")));
}

TEST_P(StoreTest, ErasesAllOfOnePool) {
  Commit commit = Next("p", 1, "first");
  commit.snapshot = "snapshot";
  Must(Append(commit));
  Must(Append(Next("other", 1)));
  Must(store->Erase("p", commit.head(), Receipt{"second", "digest", ""}));
  EXPECT_EQ(RevisionOf("p"), 0);
  EXPECT_FALSE(Must(store->FindReceipt("first")).has_value());
  EXPECT_TRUE(Must(store->FindReceipt("second")).has_value());
  EXPECT_THAT(Must(LogOf(*store, "other")), ElementsAre("record 1"));
  Must(store->ReadPool("p", [](const PoolReader& reader) {
    EXPECT_TRUE(Must(reader.ReadLog(0, 1000)).empty());
    EXPECT_EQ(Must(reader.FindSnapshot()), std::nullopt);
    return absl::OkStatus();
  }));
}

TEST_P(StoreTest, NoticesChangedOrMissingRows) {
  for (const int64_t revision : {1, 2, 3})
    Must(Append(Next("p", revision, std::to_string(revision))));
  Tamper("UPDATE records SET bytes = pool WHERE revision = 2");
  EXPECT_TRUE(Fails(LogOf(*store, "p"), reason::kDataCorrupt, "revision 2 fails its checksum"));
  Tamper("DELETE FROM records WHERE revision = 2");
  EXPECT_TRUE(Fails(LogOf(*store, "p"), reason::kDataCorrupt, "revision 2 is missing"));
  Tamper("UPDATE receipts SET bytes = pool");
  EXPECT_TRUE(Fails(store->FindReceipt("1"), reason::kDataCorrupt));
  Tamper("UPDATE pools SET bytes = pool");
  EXPECT_TRUE(Fails(Must(store->ReadSummaries(all, 1)).at(0).bytes, reason::kDataCorrupt));
  Must(store->CheckStrays());
  Tamper("DELETE FROM pools");
  EXPECT_TRUE(Fails(store->CheckStrays(), reason::kDataCorrupt));
}

TEST_P(StoreTest, RefusesALaterFormat) {
  Tamper(url.empty() ? "PRAGMA user_version = 99" : "UPDATE format SET version = 99");
  EXPECT_THAT(Reopen().message(), HasSubstr("format version 99"));
}

TEST_P(StoreTest, IsCopiedWholeButNeverOverPools) {
  Store other(Must(OpenMemoryDatabase()));
  Must(other.Append(std::vector{Next("p", 1, "id")}).front());
  Must(CopyStore(other.database(), store->database()));
  EXPECT_FALSE(CopyStore(other.database(), store->database()).ok());
  Must(Append(Next("p", 2)));
  Store back(Must(OpenMemoryDatabase()));
  Must(CopyStore(store->database(), back.database()));
  EXPECT_THAT(Must(LogOf(back, "p")), ElementsAre("record 1", "record 2"));
  EXPECT_TRUE(Must(back.FindReceipt("id")).has_value());
}

}  // namespace
}  // namespace matchprobe::server
