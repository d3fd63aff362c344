#include "core/exchange/history.h"

#include <algorithm>
#include <cmath>

#include "core/random.h"

namespace matchprobe::exchange {

namespace {

int DrawPoisson(double mean, Rng& rng) {
  int count = -1;
  for (; mean > 0; ++count) mean += std::log(1 - rng.Uniform());
  return std::max(0, count);
}

template <typename T>
const T& AnyOf(const std::vector<T>& values, Rng& rng) {
  return values[rng.Below(values.size())];
}

class Historian {
 public:
  Historian(const Pool& pool, const Timeline& timeline, uint64_t seed)
      : pool_(pool), timeline_(timeline), seed_(seed), state_(pool.state()) {
    for (const ParticipantId id : state_.recipients.ids())
      recipients_.push_back(originals_[originals_.Add(id)]);
    for (const DonorId id : state_.donors.ids()) {
      if (!pool[id].recipient) non_directed_.push_back(id);
    }
    // So that the order in which the pool was put together has no say.
    std::ranges::sort(recipients_, {},
                      [&](ParticipantId id) { return std::string_view(pool[id].id); });
    std::ranges::sort(non_directed_, {}, [&](DonorId id) { return std::string_view(pool[id].id); });
  }

  State Run() && {
    for (Recipient& recipient : state_.recipients) {
      if (!recipient.stay) recipient.stay = DrawStay("recipient " + recipient.id, 0);
    }
    for (Donor& donor : state_.donors) {
      if (!donor.recipient && !donor.stay) donor.stay = DrawStay("donor " + donor.id, 0);
    }
    if (recipients_.empty() || timeline_.arrivals == 0) return std::move(state_);
    Rng rng(DeriveSeed(seed_, "arrivals"));
    const double non_directed = timeline_.arrivals * static_cast<double>(non_directed_.size()) /
                                static_cast<double>(recipients_.size());
    for (int period = 1; period < timeline_.periods; ++period) {
      for (int left = DrawPoisson(timeline_.arrivals, rng); left > 0; --left)
        AddRecipient(AnyOf(recipients_, rng), period);
      for (int left = DrawPoisson(non_directed, rng); left > 0; --left) {
        Donor& donor = AddDonor(AnyOf(non_directed_, rng), NextId());
        donor.stay = DrawStay(donor.id, period);
      }
    }
    AddArcs();
    return std::move(state_);
  }

 private:
  // No file has an id that starts with a line break.
  std::string NextId() { return absl::StrCat("\n", ++newcomer_count_); }

  Stay DrawStay(const std::string& label, int arrival) const {
    Rng rng(DeriveSeed(seed_, label));
    Stay stay{.arrival = arrival};
    for (int period = arrival + 1; period < std::min(timeline_.periods, stay.departure); ++period) {
      if (rng.Chance(timeline_.departures)) stay.departure = period;
      if (rng.Chance(timeline_.absences)) stay.absences.push_back(period);
    }
    return stay;
  }

  void AddRecipient(ParticipantId original, int period) {
    const std::string id = NextId();
    const Recipient& like = pool_[original];
    const ParticipantId added = state_.recipients.Add({{.id = id, .patience = like.patience},
                                                       like.cpra,
                                                       like.bonus,
                                                       false,
                                                       like.blood,
                                                       DrawStay(id, period)});
    originals_.Add(original);
    for (const DonorId donor : pool_.DonorsOf(original))
      AddDonor(donor, id + " " + pool_[donor].id).recipient = added;
  }

  Donor& AddDonor(DonorId original, const std::string& id) {
    return state_.donors[state_.donors.Add(
        {.id = id, .age = pool_[original].age, .blood = pool_[original].blood})];
  }

  // Of the pool's own arcs into one recipient.
  struct Inflow {
    double chance = 0;  // That a donor who fits has one.
    std::vector<double> probabilities;
  };

  IdVector<ParticipantId, Inflow> Inflows() const {
    IdVector<ParticipantId, Inflow> inflows(recipients_.size());
    for (const ArcId id : pool_.state().arcs.ids()) {
      if (!pool_[id].dropped)
        inflows[pool_[id].recipient].probabilities.push_back(pool_.ProbabilityOf(id));
    }
    for (const ParticipantId id : recipients_) {
      const auto fitting = std::ranges::count_if(pool_.state().donors, [&](const Donor& donor) {
        return donor.recipient != id && Fits(donor.blood, pool_[id].blood);
      });
      // The half allows for those who have no arc so far.
      inflows[id].chance = (static_cast<double>(inflows[id].probabilities.size()) + 0.5) /
                           static_cast<double>(fitting + 1);
      std::ranges::sort(inflows[id].probabilities);
    }
    return inflows;
  }

  void AddArcs() {
    const State& own = pool_.state();
    if (own.arcs.empty()) return;
    const IdVector<ParticipantId, Inflow> inflows = Inflows();
    std::vector<double> scores;
    std::vector<double> probabilities;
    for (const ArcId id : own.arcs.ids()) {
      scores.push_back(own.arcs[id].score);
      probabilities.push_back(pool_.ProbabilityOf(id));
    }
    std::ranges::sort(scores);
    std::ranges::sort(probabilities);
    IdVector<ParticipantId, uint64_t> labels;
    for (const Recipient& recipient : state_.recipients) labels.Add(DeriveSeed(0, recipient.id));
    for (const DonorId from : state_.donors.ids()) {
      const Donor& donor = state_.donors[from];
      const Stay& stay = donor.recipient ? *state_.recipients[*donor.recipient].stay : *donor.stay;
      const uint64_t seed = DeriveSeed(DeriveSeed(seed_, "arcs"), donor.id);
      for (const auto to : IdRange<ParticipantId>(
               Index(from) < own.donors.size() ? own.recipients.size() : 0, labels.size())) {
        const Recipient& recipient = state_.recipients[to];
        const Inflow& inflow = inflows[originals_[to]];
        Rng rng(DeriveSeed(seed, labels[to]));
        // A donor whose recipient has gone may still be there, as a bridge donor.
        if (donor.recipient == to || recipient.stay->departure <= stay.arrival ||
            !Fits(donor.blood, recipient.blood) || !rng.Chance(inflow.chance))
          continue;
        Arc arc{from, to, AnyOf(scores, rng)};
        if (!recipient.cpra)
          arc.probability =
              AnyOf(inflow.probabilities.empty() ? probabilities : inflow.probabilities, rng);
        state_.arcs.Add(arc);
      }
    }
  }

  const Pool& pool_;
  const Timeline& timeline_;
  const uint64_t seed_;
  State state_;
  std::vector<ParticipantId> recipients_;
  std::vector<DonorId> non_directed_;
  IdVector<ParticipantId, ParticipantId> originals_;
  int newcomer_count_ = 0;
};

}  // namespace

State DrawHistory(const Pool& pool, const Timeline& timeline, uint64_t seed) {
  return Historian(pool, timeline, seed).Run();
}

std::optional<int> PeriodsOfStays(const Pool& pool) {
  std::optional<int> periods;
  const auto cover = [&](const auto& people) {
    for (const auto& person : people) {
      if (!person.stay) continue;
      const Stay& stay = *person.stay;
      periods = std::max({periods.value_or(1), std::min(stay.arrival, Stay::kEndless - 1) + 1,
                          stay.departure == Stay::kEndless ? 0 : stay.departure});
    }
  };
  cover(pool.state().recipients);
  cover(pool.state().donors);
  return periods;
}

}  // namespace matchprobe::exchange
