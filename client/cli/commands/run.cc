#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "client/cli/output/describe.h"
#include "client/cli/run/console.h"
#include "client/cli/run/desk.h"
#include "client/cli/run/screen.h"
#include "formats/words/genders.h"

namespace matchprobe::cli {
namespace {

// Turns keys into the desk's actions.
class Host {
 public:
  Host(const Session& session, Desk& desk) : session_(session), desk_(desk) {}

  void Run() {
    ChooseOpenSlot();
    Show(Hint());
    for (int key = Console::ReadKey(); key != 'q' && key != kHungUp && key != kEndOfFile;
         key = Console::ReadKey()) {
      const int round = desk_.pool().progress().round_count();
      Desk::Done done = key == kNoKey ? "" : Press(key);
      const absl::Status refreshed = desk_.Refresh();
      if (done.ok() && !refreshed.ok()) done = refreshed;
      if (round != desk_.pool().progress().round_count() || chosen_ >= desk_.slots().size())
        chosen_ = 0;
      if (std::exchange(moves_on_, false)) ChooseOpenSlot();
      if (const std::optional<Slot> undone = desk_.TakeUndone()) Choose(*undone);
      if (key == kNoKey && done.ok() && !std::exchange(is_cut_off_, false)) {
        Show(message_);
      } else {
        Show(done.ok() ? Printable(*done) + (done->empty() ? "" : " ") + Hint()
                       : Complaint(done.status()));
      }
      is_cut_off_ = !refreshed.ok();
    }
  }

 private:
  static constexpr int kEndOfFile = 4;

  const Slot* slot() const { return desk_.slots().empty() ? nullptr : &desk_.slots()[chosen_]; }

  void Show(std::string message) {
    message_ = std::move(message);
    console_.Show(DrawScreen(desk_, chosen_, message_, Console::Height()));
  }

  std::string Hint() const {
    const v1::Pool& pool = desk_.pool();
    const bool is_waiting =
        pool.settings().has_dating()
            ? std::ranges::any_of(desk_.slots(),
                                  [](const Slot& each) { return each.table > 0 && each.is_open(); })
            : pool.progress().pending_count() > 0;
    if (is_waiting || is_spent_) return "";
    const bool is_over = pool.settings().has_max_rounds() &&
                         pool.progress().round_count() >= pool.settings().max_rounds();
    return is_over ? "That was the last round." : "Press r for the next round.";
  }

  std::string Complaint(const absl::Status& status) const {
    const std::string message(session_.Explain(status).message());
    return Styled(message.substr(0, message.find('\n')), Style::kRed);
  }

  void ChooseOpenSlot() {
    const std::vector<Slot>& slots = desk_.slots();
    for (size_t step = 0; step < slots.size(); ++step) {
      if (!slots[(chosen_ + step) % slots.size()].is_open()) continue;
      chosen_ = (chosen_ + step) % slots.size();
      return;
    }
  }

  void Choose(const Slot& wanted) {
    const auto found = std::ranges::find_if(desk_.slots(), [&](const Slot& each) {
      return each.probe.id() == wanted.probe.id() && each.index == wanted.index;
    });
    if (found != desk_.slots().end()) chosen_ = found - desk_.slots().begin();
  }

  Desk::Done Press(int key) {
    const int typed = std::exchange(typed_, 0);
    is_spent_ = false;
    if (key >= '0' && key <= '9') return Jump(typed, key - '0');
    switch (key > 0 ? absl::ascii_tolower(key) : key) {
      case kUp:
      case 'k':
        chosen_ -= std::min<size_t>(chosen_, 1);
        return "";
      case kDown:
      case 'j':
        if (chosen_ + 1 < desk_.slots().size()) ++chosen_;
        return "";
      case 'r':
        return StartRound();
      case 'u':
        return desk_.Undo(slot());
      case 'l':
      case 'p':
        return ChangePerson(absl::ascii_tolower(key) == 'l');
      default:
        if (typed > 0 && FindNumbered(typed) == nullptr) return NoSuchNumber(typed);
        return slot() == nullptr || key < 0 ? "" : Record(absl::ascii_tolower(key), *slot());
    }
  }

  const Slot* FindNumbered(int number) const {
    const auto found = std::ranges::find_if(desk_.slots(), [&](const Slot& each) {
      return each.transplant() == nullptr ? each.table == number
                                          : each.probe.id() == std::to_string(number);
    });
    return found == desk_.slots().end() ? nullptr : &*found;
  }

  static absl::Status NoSuchNumber(int number) {
    return Error(reason::kInvalidValue, "No row has the number ", number,
                 ", so nothing is recorded.");
  }

  // Digits that follow each other are one number, until it is longer than any row's.
  Desk::Done Jump(int typed, int digit) {
    int highest = 0;
    for (const Slot& each : desk_.slots())
      highest =
          std::max(highest, each.transplant() == nullptr ? each.table : std::stoi(each.probe.id()));
    const bool is_whole = std::to_string(typed).size() >= std::to_string(highest).size();
    typed_ = (is_whole ? 0 : 10 * typed) + digit;
    const Slot* const found = FindNumbered(typed_);
    if (found == nullptr) return NoSuchNumber(typed_);
    Choose(*found);
    return "";
  }

  Desk::Done StartRound() {
    Show("Planning...");
    Desk::Done done = desk_.StartRound();
    moves_on_ = is_spent_ = true;
    return done;
  }

  Desk::Done Record(char key, const Slot& slot) {
    const v1::Probe& probe = slot.probe;
    const bool is_pair = probe.kind_case() == v1::Probe::KIND_NOT_SET;
    v1::OutcomeReport verdict;
    verdict.set_outcome(v1::OUTCOME_NO_SHOW);
    if (probe.has_date() && (key == 'y' || key == 'n'))
      return MoveOn(desk_.Answer(slot, key == 'y' ? v1::ANSWER_YES : v1::ANSWER_NO));
    if (probe.has_date() && key == 'x') {
      *verdict.mutable_absent() = probe.absent();
      verdict.add_absent(probe.participants(slot.index));
    } else if (key == 'y' || key == 'n') {
      verdict.set_outcome(key == 'y' ? v1::OUTCOME_SUCCESS : v1::OUTCOME_FAILURE);
    } else if (key == 'c') {
      verdict.set_outcome(v1::OUTCOME_CANCELLED);
    } else if (is_pair && (key == 'a' || key == 'b')) {
      verdict.add_absent(probe.participants(key - 'a'));
    } else if (is_pair && key == 'x') {
      *verdict.mutable_absent() = probe.participants();
    } else if (key == 'x') {
      const std::optional<std::string> who =
          console_.Ask("Who was absent (" + desk_.roster().NamesOf(probe.participants()) + ")?");
      if (!who) return "";
      const absl::StatusOr<v1::Participant> named = desk_.roster().Find(*who);
      verdict.add_absent(named.ok() ? named->id() : *who);
    } else if (key == 'o' && probe.has_attempt()) {
      const std::optional<std::string> word = console_.Ask(
          "Which of " + absl::StrJoin(probe.attempt().possible_outcomes(), ", ") + "?");
      if (!word) return "";
      verdict.clear_outcome();
      formats::SetItemOutcome(*word, probe.attempt(), verdict);
    } else {
      return "";
    }
    return MoveOn(desk_.Record(slot, verdict));
  }

  Desk::Done MoveOn(Desk::Done done) {
    moves_on_ = done.ok();
    return done;
  }

  Desk::Done AddWalkIn(const std::string& name) {
    const std::optional<std::string> gender =
        console_.Ask(name + " is new. Their gender (- if it does not matter)?");
    if (!gender) return "Nobody has joined.";
    v1::ParticipantEntry entry;
    entry.set_id(name);
    v1::GuestProfile& guest = *entry.mutable_guest();
    if (*gender != "-") guest.set_gender(*gender);
    for (const std::string& word :
         formats::SplitGenders(console_.Ask("Whom do they seek (Enter for anyone)?").value_or("")))
      guest.add_seeking(word);
    if (const std::optional<std::string> contact = console_.Ask("Their contact (Enter for none)?"))
      guest.set_contact(*contact);
    return desk_.AddGuest(entry);
  }

  Desk::Done ChangePerson(bool has_arrived) {
    if (!KindOf(desk_.pool().settings()).has_participants) return "";
    const std::optional<std::string> name =
        console_.Ask(has_arrived ? "Who has arrived?" : "Who pauses?");
    if (!name) return "";
    const absl::StatusOr<v1::Participant> who = desk_.roster().Find(*name);
    if (who.ok()) return has_arrived ? desk_.Welcome(*who) : desk_.Pause(*who);
    if (has_arrived && absl::IsNotFound(who.status()) && desk_.pool().settings().has_dating())
      return AddWalkIn(*name);
    if (!has_arrived || !absl::IsNotFound(who.status()) || !desk_.pool().settings().has_pairing())
      return who.status();
    const std::optional<std::string> path =
        console_.Ask(*name + " is new. Which file has their pairs?");
    return path ? desk_.Add(*name, *path) : who.status();
  }

  const Session& session_;
  Desk& desk_;
  Console console_;
  size_t chosen_ = 0;
  int typed_ = 0;
  std::string message_;
  bool moves_on_ = false;    // To the next open slot, once the desk is up to date.
  bool is_spent_ = false;    // A round has just been asked for, so none is to be suggested.
  bool is_cut_off_ = false;  // From the server, at the last try.
};

absl::Status Run(Session& session) {
  Desk desk(session);
  RETURN_IF_ERROR(desk.Refresh());
  if (desk.pool().settings().dating().has_views())
    return Error(kWrongUsage,
                 "run is for a room with tables; for an app, use 'round start' and 'answer'");
  if (!Console::IsAvailable()) {
    return Error(kWrongUsage, "run needs a terminal; in a script, use 'round start' and 'report'");
  }
  Host(session, desk).Run();
  const v1::Pool& pool = desk.pool();
  return session.Print(pool, [&] {
    return absl::StrCat("After ", Count(pool.progress().round_count(), "round"), ", ",
                        Printable(pool.id()), " has ", Describe(pool.progress()),
                        ".\nTo go on: matchprobe run ", ShellWord(pool.id()), "\n");
  });
}

}  // namespace

Command RunCommand() {
  return {"run",
          "Run the rounds at a terminal, with a key for each outcome",
          "run evening",
          {&kPool},
          Run};
}

}  // namespace matchprobe::cli
