#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "server/pools/journal.h"
#include "server/store/sqlite.h"
#include "server/store/sqlite_store.h"
#include "status/macros.h"
#include "tests/support/status_matchers.h"
#include "tests/support/temporary_directory.h"

namespace {

std::atomic<int> sync_count = 0;
std::atomic<bool> syncs_fail = false;

int Sync(long call, int descriptor) {
  ++sync_count;
  if (!syncs_fail) return static_cast<int>(syscall(call, descriptor));
  errno = EIO;
  return -1;
}

}  // namespace

// These stand in for the C library's, so that the tests see SQLite's syncs and can make them fail.
// NOLINTBEGIN(readability-*)
extern "C" int fsync(int descriptor) { return Sync(SYS_fsync, descriptor); }
extern "C" int fdatasync(int descriptor) { return Sync(SYS_fdatasync, descriptor); }
// NOLINTEND(readability-*)

namespace matchprobe::server {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

class StoreTest : public ::testing::Test {
 protected:
  absl::Status Append(const std::string& pool, int64_t revision,
                      const std::string& request_id = "") {
    return store->Append(std::vector{Next(pool, revision, request_id)}).front();
  }
  static Commit Next(const std::string& pool, int64_t revision,
                     const std::string& request_id = "") {
    Commit commit{pool, revision - 1, {absl::StrCat("record ", revision)}, "summary of " + pool};
    if (!request_id.empty()) commit.receipts = {{request_id, "digest", "reply"}};
    return commit;
  }
  absl::StatusOr<std::vector<std::string>> Log(const std::string& pool) {
    return store->ReadLog(pool, 0, 1000);
  }
  void Tamper(const std::string& sql) {
    Must(Must(Sqlite::Open(directory.path() / "matchprobe.db")).Script(sql));
  }
  absl::Status Reopen() {
    store.reset();
    ASSIGN_OR_RETURN(store, OpenSqliteStore(directory.path()));
    return absl::OkStatus();
  }

  TemporaryDirectory directory;
  std::unique_ptr<Store> store = Must(OpenSqliteStore(directory.path()));
};

TEST_F(StoreTest, AppendsOnlyTheNextRevision) {
  EXPECT_TRUE(Fails(Append("p", 2), reason::kRevisionMismatch));
  Must(Append("p", 1));
  EXPECT_TRUE(Fails(Append("p", 1), reason::kRevisionMismatch));
  EXPECT_TRUE(Fails(Append("p", 3), reason::kRevisionMismatch));
  Must(Append("p", 2));
  Must(Reopen());
  EXPECT_THAT(Must(Log("p")), ElementsAre("record 1", "record 2"));
  EXPECT_THAT(Must(store->ReadLog("p", 1, 0)), ElementsAre("record 2"));
}

TEST_F(StoreTest, KeepsARecordAndItsReceiptTogetherOrNotAtAll) {
  Must(Append("p", 1, "id"));
  EXPECT_TRUE(Fails(Append("p", 2, "id"), reason::kRequestIdReused));
  EXPECT_EQ(Must(store->FindRevision("p")), 1);
  EXPECT_THAT(Must(Log("p")), ElementsAre("record 1"));
  EXPECT_EQ(Must(store->FindReceipt("id")).value().reply, "reply");
}

TEST_F(StoreTest, OneBadCommitDoesNotSpoilItsBatch) {
  const auto results = store->Append(std::vector{Next("a", 1), Next("b", 2), Next("c", 1)});
  EXPECT_TRUE(results[0].ok() && results[2].ok());
  EXPECT_TRUE(Fails(results[1], reason::kRevisionMismatch));
  EXPECT_EQ(Must(store->CountPools()), 2);
}

TEST_F(StoreTest, AJournalSharesOneSyncAmongAllThatWait) {
  Must(Append("first", 1));
  Journal journal(*store);
  std::array<Journal::Ticket, 2> tickets;
  for (const size_t pool : {0, 1}) {
    const auto lineage = std::make_shared<Journal::Lineage>();
    for (const int revision : {1, 2, 3}) {
      journal.Add(lineage, Next(std::to_string(pool), revision), tickets[pool]);
    }
  }
  const int before = sync_count;
  for (const Journal::Ticket& ticket : tickets) Must(journal.Await(ticket));
  EXPECT_EQ(sync_count, before + 1);
  EXPECT_THAT(Must(Log("1")), ElementsAre("record 1", "record 2", "record 3"));
}

TEST_F(StoreTest, AJournalRefusesWhatRestsOnAFailure) {
  Journal journal(*store);
  const auto lineage = std::make_shared<Journal::Lineage>();
  Journal::Ticket ticket;
  journal.Add(lineage, Next("p", 1), ticket);
  Must(Append("p", 1));  // Another gets in first, so the store would take a revision 2.
  EXPECT_FALSE(journal.Await(ticket).ok());
  journal.Add(lineage, Next("p", 2), ticket);
  EXPECT_FALSE(journal.Await(ticket).ok());
  EXPECT_EQ(Must(store->FindRevision("p")), 1);
}

TEST_F(StoreTest, SyncsBeforeItAcknowledges) {
  for (int64_t revision = 1; revision <= 5; ++revision) {
    const int before = sync_count;
    Must(Append("p", revision));
    EXPECT_GT(sync_count, before);
  }
}

TEST_F(StoreTest, DoesNotAcknowledgeWhatTheDiskRefusedAndWorksAgainAfterwards) {
  Must(Append("p", 1));
  syncs_fail = true;
  const absl::Status status = Append("p", 2);
  syncs_fail = false;
  EXPECT_TRUE(Fails(status, reason::kStorageFailed));
  Must(Append("p", Must(store->FindRevision("p")).value() + 1));
  Must(Reopen());
  EXPECT_EQ(std::ssize(Must(Log("p"))), Must(store->FindRevision("p")));
}

TEST_F(StoreTest, TreatsIdsAsBytes) {
  const std::string with_zero("a\0b", 3);
  for (const std::string& id :
       {with_zero, std::string("a"), std::string("A"), std::string("'; --")}) {
    Must(Append(id, 1));
  }
  EXPECT_THAT(Must(store->ReadSummaries("A", 5)),
              ElementsAre("summary of a", "summary of " + with_zero));
}

TEST_F(StoreTest, LeavesNothingOfAnErasedPoolOnDisk) {
  Must(Append("confidential", 1, "first"));
  Must(Append("other", 1));
  Must(store->Erase("confidential", Receipt{"second", "digest", ""}));
  EXPECT_EQ(Must(store->FindRevision("confidential")), std::nullopt);
  EXPECT_FALSE(Must(store->FindReceipt("first")).has_value());
  EXPECT_TRUE(Must(store->FindReceipt("second")).has_value());
  EXPECT_THAT(Must(Log("other")), ElementsAre("record 1"));
  for (const auto& entry : std::filesystem::directory_iterator(directory.path())) {
    std::ifstream file(entry.path(), std::ios::binary);
    EXPECT_THAT(std::string(std::istreambuf_iterator(file), {}), Not(HasSubstr("confidential")));
  }
}

TEST_F(StoreTest, NoticesAChangedOrMissingRecord) {
  for (const int64_t revision : {1, 2, 3}) Must(Append("p", revision));
  Tamper("UPDATE records SET bytes = CAST('forged' AS BLOB) WHERE revision = 2");
  EXPECT_TRUE(Fails(Log("p"), reason::kDataCorrupt, "revision 2 fails its checksum"));
  Tamper("DELETE FROM records WHERE revision = 2");
  EXPECT_TRUE(Fails(Log("p"), reason::kDataCorrupt, "revision 2 is missing"));
}

TEST_F(StoreTest, RefusesALaterFormatAndSomeoneElsesDatabase) {
  Tamper("PRAGMA user_version = 99");
  EXPECT_THAT(Reopen().message(), HasSubstr("format version 99"));
  Tamper("PRAGMA user_version = 1; PRAGMA application_id = 7");
  EXPECT_THAT(Reopen().message(), HasSubstr("not a Matchprobe database"));
}

TEST_F(StoreTest, RefusesADirectoryThatIsInUse) {
  EXPECT_TRUE(Fails(OpenSqliteStore(directory.path()), reason::kStorageFailed, "another server"));
}

}  // namespace
}  // namespace matchprobe::server
