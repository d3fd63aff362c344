// What `run` knows of a pool, and what it can do to it. Every change goes to the server at once, so
// leaving loses nothing but the order in which to undo. Each action returns a line on what it did.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/session.h"
#include "formats/words/roster.h"

namespace matchprobe::cli {

using formats::Roster;

// What takes one outcome: a probe, one of an exchange's transplants, or one side of a date.
struct Slot {
  const v1::Transplant* transplant() const {
    return probe.has_exchange() ? &probe.exchange().transplants(index) : nullptr;
  }
  bool is_open() const;

  v1::Probe probe;
  int table = 0;  // 0 for a probe of an earlier round that is still pending.
  int index = -1;
};

class Desk {
 public:
  using Done = absl::StatusOr<std::string>;

  explicit Desk(const Session& session) : session_(session) {}

  // Catches up with the server, where others may be changing the pool too.
  absl::Status Refresh();

  const v1::Pool& pool() const { return sheet_.pool(); }
  const Roster& roster() const { return roster_; }
  const v1::RoundSheet& sheet() const { return sheet_; }
  const std::vector<Slot>& slots() const { return slots_; }

  Done StartRound();
  // Reports the outcome that `verdict` has, or corrects the slot's to it.
  Done Record(const Slot& slot, v1::OutcomeReport verdict);
  // The same for the answer of one side of a date.
  Done Answer(const Slot& slot, v1::Answer answer);
  // Undoes the last action since the round began or, if there is none, takes the slot's outcome
  // back.
  Done Undo(const Slot* slot);
  // The slot whose outcome has been undone since this was last called, if any.
  std::optional<Slot> TakeUndone() { return std::exchange(undone_, std::nullopt); }

  // Makes one who is paused, withdrawn or not expected yet available from the next round on.
  Done Welcome(const v1::Participant& who);
  // Adds a newcomer, with a file of their pairs.
  Done Add(const std::string& id, const std::string& pairs_path);
  Done AddGuest(const v1::ParticipantEntry& guest);
  Done Pause(const v1::Participant& who);

 private:
  // Makes a report, or a correction, and remembers how to get back to `before`.
  Done Change(const Slot& slot, const v1::OutcomeReport& before, const v1::OutcomeReport& after,
              bool is_first, const std::string& word);
  absl::Status Correct(const v1::OutcomeReport& report) const;
  absl::Status SetPaused(const std::string& id, bool paused) const;
  absl::Status SetAttendance(const std::string& id, const v1::Attendance& attendance) const;
  absl::Status Withdraw(const std::string& id) const;
  std::string Remember(std::string done, std::function<absl::Status()> undo);

  const Session& session_;
  v1::RoundSheet sheet_;  // Of the latest round.
  Roster roster_;
  std::vector<Slot> slots_;
  std::optional<Slot> undone_;
  std::vector<std::pair<std::string, std::function<absl::Status()>>> undoable_;
};

}  // namespace matchprobe::cli
