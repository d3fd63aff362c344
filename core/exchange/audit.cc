#include "core/exchange/audit.h"

#include "core/exchange/standings.h"
#include "status/reason.h"

namespace matchprobe::exchange {

namespace {

class Audit {
 public:
  struct Latest {
    std::optional<ProbeId> probe;
    int patience_used_before = 0;
  };

  explicit Audit(const State& state)
      : latest(state.recipients.size()),
        state_(state),
        standings_(state, 0),
        bridge_starts_(state.recipients.size()),
        starts_(state.donors.size()) {
    for (const ProbeId id : state.probes.ids()) {
      // A cancelled probe never took place.
      if (const Outcome outcome = EndingOf(state, state.probes[id]).outcome;
          outcome != Outcome::kCancelled && !conflict) {
        for (const ParticipantId recipient : RecipientsOf(state, state.probes[id]))
          Seat(id, recipient);
        for (const DonorId first : StartersOf(state, state.probes[id])) Start(id, first, outcome);
      }
      standings_.CatchUp(state, Index(id) + 1);
    }
  }

  IdVector<ParticipantId, Latest> latest;
  std::optional<Conflict> conflict;

 private:
  void CheckSeat(ProbeId id, std::optional<ProbeId> earlier, const std::string& person) {
    if (!earlier || state_.probes[*earlier].round != state_.probes[id].round) return;
    conflict = {id, earlier, Quote(person) + " would have had two probes in one round"};
  }

  void Seat(ProbeId id, ParticipantId recipient) {
    const Standings::OfRecipient& standing = standings_.recipients[recipient];
    const std::string& name = state_.recipients[recipient].id;
    CheckSeat(id, std::exchange(latest[recipient], {id, standing.patience_used}).probe, name);
    if (standing.engagement)
      conflict = {id, standing.engagement, Quote(name) + " would not have been free for both"};
  }

  void Start(ProbeId id, DonorId first, Outcome outcome) {
    const Donor& donor = state_.donors[first];
    CheckSeat(
        id, std::exchange(donor.recipient ? bridge_starts_[*donor.recipient] : starts_[first], id),
        donor.id);
    if (donor.recipient) CheckSeat(id, latest[*donor.recipient].probe, donor.id);
    const std::optional<ProbeId> earlier =
        donor.recipient ? standings_.recipients[*donor.recipient].giving : standings_.donors[first];
    // A gift is noted with the chain that it ends, though it may follow tries at another.
    const bool is_gift = donor.recipient && earlier &&
                         earlier == standings_.recipients[*donor.recipient].engagement &&
                         state_.probes[*earlier].confirmation &&
                         !state_.probes[*earlier].confirmation->gifts.empty();
    if (is_gift && (outcome == Outcome::kFailure || outcome == Outcome::kNoShow)) return;
    if (earlier || (donor.recipient && !standings_.HasBridgeDonors(state_, *donor.recipient))) {
      conflict = {id, earlier,
                  "donor " + Quote(donor.id) + " would not have been free to start a chain"};
    }
  }

  const State& state_;
  Standings standings_;
  IdVector<ParticipantId, std::optional<ProbeId>> bridge_starts_;
  IdVector<DonorId, std::optional<ProbeId>> starts_;
};

}  // namespace

std::optional<Conflict> FindConflict(const State& before, const State& after) {
  const Audit is(after);
  if (is.conflict) return is.conflict;
  // Patience may have been lowered since, so it is held only against a correction that uses more.
  const Audit was(before);
  for (const ParticipantId id : after.recipients.ids()) {
    const std::optional<int> patience = PatienceOf(after.recipients[id], after.settings);
    const auto& [probe, used] = is.latest[id];
    if (patience && used >= *patience && used > was.latest[id].patience_used_before) {
      return Conflict{.probe = *probe,
                      .cause = Quote(after.recipients[id].id) + " would have had no patience left"};
    }
  }
  return std::nullopt;
}

}  // namespace matchprobe::exchange
