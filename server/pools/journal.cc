#include "server/pools/journal.h"

#include <algorithm>
#include <condition_variable>
#include <iterator>
#include <thread>
#include <utility>
#include <vector>

namespace matchprobe::server {
namespace {

void Extend(Commit& commit, Commit next) {
  if (!next.records.empty()) commit.summary = std::move(next.summary);
  if (next.snapshot) commit.snapshot = std::move(next.snapshot);
  std::ranges::move(next.records, std::back_inserter(commit.records));
  std::ranges::move(next.receipts, std::back_inserter(commit.receipts));
}

}  // namespace

struct Journal::Batch {
  // One for each lineage.
  struct Part {
    std::shared_ptr<Lineage> lineage;
    Commit commit;
    Head head;  // After the commit.
    absl::Status result;
  };

  std::vector<Part> parts;
  int size = 0;  // The commits that were added.
  bool is_done = false;
  std::condition_variable news;
};

void Journal::Add(const std::shared_ptr<Lineage>& lineage, Commit commit, Ticket& last) {
  const std::scoped_lock lock(mutex_);
  if (!open_) open_ = std::make_shared<Batch>();
  ++open_->size;
  if (last.batch_ == open_) return Extend(open_->parts[last.index_].commit, std::move(commit));
  if (lineage->pending_++ == 0) lineage->base_ = commit.after;
  last.batch_ = open_;
  last.index_ = open_->parts.size();
  open_->parts.push_back({lineage, std::move(commit)});
}

absl::Status Journal::Await(const Ticket& ticket) {
  if (!ticket.batch_) return absl::OkStatus();
  Batch& batch = *ticket.batch_;
  std::unique_lock lock(mutex_);
  batch.news.wait(lock, [&] { return batch.is_done || !is_committing_; });
  if (!batch.is_done) CommitOpenBatch(lock);
  return batch.parts[ticket.index_].result;
}

std::optional<Head> Journal::PendingBase(const std::shared_ptr<Lineage>& lineage) {
  const std::scoped_lock lock(mutex_);
  return lineage->pending_ > 0 ? std::optional(lineage->base_) : std::nullopt;
}

void Journal::CommitOpenBatch(std::unique_lock<std::mutex>& lock) {
  is_committing_ = true;
  // Calls that wait only for a core get their chance to join, which halves the syncs of a busy
  // server. A lone write does not wait.
  constexpr int kMostYields = 8;
  for (int yields = 0, seen = 1; yields < kMostYields && open_->size > seen; ++yields) {
    seen = open_->size;
    lock.unlock();
    std::this_thread::yield();
    lock.lock();
  }
  const std::shared_ptr<Batch> batch = std::exchange(open_, nullptr);
  lock.unlock();

  // Only the one who commits touches a closed batch, or a lineage's failure.
  std::vector<Commit> commits;
  std::vector<Batch::Part*> sent;
  for (Batch::Part& part : batch->parts) {
    part.result = part.lineage->failure_;
    if (!part.result.ok()) continue;
    part.head = part.commit.head();
    commits.push_back(std::move(part.commit));
    sent.push_back(&part);
  }
  const std::vector<absl::Status> results = store_.Append(commits);
  for (size_t i = 0; i < sent.size(); ++i) {
    sent[i]->result = sent[i]->lineage->failure_ = results[i];
    sent[i]->lineage->has_failed_ = !results[i].ok();
  }

  lock.lock();
  for (const Batch::Part& part : batch->parts) {
    --part.lineage->pending_;
    part.lineage->base_ = part.head;
  }
  batch->is_done = true;
  is_committing_ = false;
  const std::shared_ptr<Batch> next = open_;
  lock.unlock();
  if (next) next->news.notify_one();
  batch->news.notify_all();
}

}  // namespace matchprobe::server
