#include "server/kinds/exchange/pool.h"

#include <algorithm>

#include "core/exchange/news.h"
#include "core/exchange/strategy.h"
#include "server/kinds/adapter.h"
#include "server/kinds/editions.h"
#include "server/kinds/exchange/messages.h"
#include "server/kinds/pairing/schedules.h"

namespace matchprobe::server {
namespace {

absl::StatusOr<exchange::Verdict> Resolve(const exchange::Pool& pool,
                                          const v1::OutcomeReport& report) {
  ASSIGN_OR_RETURN(const exchange::Report unchecked, ToExchangeReport(report));
  return pool.Resolve(unchecked);
}

// None for a report about an arc or probe that the pool has, and that no pending probe waits for.
absl::StatusOr<std::optional<exchange::Verdict>> ResolveIfPending(const exchange::Pool& pool,
                                                                  const v1::OutcomeReport& report) {
  const absl::StatusOr<exchange::Verdict> verdict = Resolve(pool, report);
  if (!report.has_probe_id() && ReasonOf(verdict.status()) == reason::kProbeNotFound.name) {
    return std::nullopt;
  }
  RETURN_IF_ERROR(verdict.status());
  const bool is_awaited = pool.OutcomeOf(verdict->probe) == Outcome::kPending &&
                          (!verdict->arc || pool[*verdict->arc].result == Outcome::kPending);
  return IfSet(is_awaited, *verdict);
}

absl::StatusOr<exchange::Exchange> ExchangeOf(const exchange::Pool& pool, const v1::Probe& probe) {
  return TryAll("transplants", probe.exchange().transplants(), [&](const v1::Transplant& entry) {
    return pool.FindArc({entry.donor(), entry.recipient()});
  });
}

absl::Status ReplayRound(exchange::Pool& pool, const format::Record& record) {
  const v1::RoundStarted& round = record.event().round_started();
  exchange::RoundPlan plan{.round = RoundIn(record), .guarantee = GuaranteeIn(round)};
  for (const v1::Probe& probe : round.probes()) {
    ASSIGN_OR_RETURN(plan.exchanges.emplace_back(), ExchangeOf(pool, probe));
  }
  DecodeSchedule(record, plan);
  return pool.StartRound(std::move(plan));
}

absl::StatusOr<Effect> ReplayDonor(exchange::Pool& pool, const v1::DonorUpdated& update) {
  ASSIGN_OR_RETURN(const exchange::DonorId donor, pool.FindDonor(update.donor_id()));
  if (update.availability() == v1::AVAILABILITY_UNSPECIFIED ||
      !v1::Availability_IsValid(update.availability())) {
    return At("availability", Error(reason::kInvalidValue, "give available, paused or withdrawn"));
  }
  return pool.SetAvailability(donor, static_cast<exchange::Availability>(update.availability()));
}

}  // namespace

const Kind& ExchangeKind() {
  static const Kind kExchange{
      .name = "exchange",
      .strategies = ListStrategies(exchange::Strategies()),
      .baselines = {"max-weight", "max-transplants"},
      .size_of =
          [](const v1::Contents& contents) {
            const v1::ExchangeContents& lists = contents.exchange();
            return Size{std::max(lists.recipients_size(), lists.donors_size()), lists.arcs_size()};
          },
      .create = [](const v1::Settings& settings, const v1::Contents& contents) -> Kind::Made {
        ASSIGN_OR_RETURN(const exchange::Rules rules, ToRules(settings));
        ASSIGN_OR_RETURN(exchange::Pool pool, exchange::Pool::Create(FromProto(settings), rules,
                                                                     ToExchangeContents(contents)));
        return std::make_unique<ExchangePool>(std::move(pool));
      },
      .decode = ExchangePool::Decode};
  return kExchange;
}

const Kind& ExchangePool::kind() const { return ExchangeKind(); }

absl::StatusOr<Effect> ExchangePool::Apply(const format::Record& record) {
  ASSIGN_OR_RETURN(const Effect effect, ApplyUnderLatestRules(record));
  const v1::Event& event = record.event();
  const bool is_edit = event.has_settings_changed() || event.has_participants_added() ||
                       event.has_participants_updated() || event.has_recipients_updated() ||
                       event.has_arcs_updated();
  if (record.edition() == kFirstEdition && is_edit && effect == Effect::kChanged) {
    pool_.DiscardSchedule();
  }
  return effect;
}

absl::StatusOr<Effect> ExchangePool::ApplyUnderLatestRules(const format::Record& record) {
  const v1::Event& event = record.event();
  const auto resolve = [this](const v1::OutcomeReport& report) { return Resolve(pool_, report); };
  switch (event.change_case()) {
    case v1::Event::kSettingsChanged: {
      ASSIGN_OR_RETURN(const exchange::Rules rules, ToRules(event.settings_changed()));
      return pool_.SetSettings(FromProto(event.settings_changed()), rules);
    }
    case v1::Event::kParticipantsAdded:
      return pool_.Add(ToExchangeContents(event.participants_added()));
    case v1::Event::kRecipientsUpdated:
      return pool_.UpdateRecipients(
          ConvertAll(event.recipients_updated().recipients(), ToRecipientEntry));
    case v1::Event::kDonorUpdated:
      return ReplayDonor(pool_, event.donor_updated());
    case v1::Event::kArcsUpdated:
      return pool_.UpdateArcs(ConvertAll(event.arcs_updated().arcs(), ToArcEntry));
    case v1::Event::kRoundStarted:
      return Changed(ReplayRound(pool_, record));
    case v1::Event::kProbeAdded: {
      ASSIGN_OR_RETURN(const exchange::Exchange arcs, ExchangeOf(pool_, event.probe_added()));
      return Changed(pool_.AddProbe(arcs));
    }
    case v1::Event::kOutcomesReported: {
      ASSIGN_OR_RETURN(const auto verdicts,
                       TryAll("reports", event.outcomes_reported().reports(), resolve));
      return pool_.Record(verdicts);
    }
    case v1::Event::kOutcomeCorrected: {
      ASSIGN_OR_RETURN(const exchange::Verdict verdict, resolve(event.outcome_corrected().after()));
      return pool_.Correct(verdict);
    }
    default:
      return ApplyToParticipants(pool_, event, WrongKind());
  }
}

v1::Settings ExchangePool::settings() const {
  v1::Settings message = ToProto(pool_.settings());
  *message.mutable_exchange() = DescribeRules(pool_.rules());
  return message;
}

v1::Progress ExchangePool::progress() const {
  const exchange::Standings& standings = pool_.standings();
  v1::Progress message;
  message.set_participant_count(static_cast<int>(pool_.state().recipients.size()));
  message.set_pair_count(static_cast<int>(pool_.state().arcs.size()));
  message.set_round_count(pool_.round_count());
  message.set_probe_count(static_cast<int>(pool_.state().probes.size()));
  message.set_pending_count(standings.pending_count);
  message.set_match_count(standings.transplant_count);
  message.set_matched_weight(standings.matched_weight);
  v1::ExchangeProgress& own = *message.mutable_exchange();
  own.set_donor_count(static_cast<int>(pool_.state().donors.size()));
  own.set_non_directed_count(pool_.non_directed_count());
  own.set_passed_count(standings.passed_count);
  own.set_failed_count(standings.failed_count);
  v1::ProbabilitySources& sources = *own.mutable_probability_sources();
  sources.set_setting(pool_.probability_sources().setting);
  sources.set_own(pool_.probability_sources().own);
  sources.set_cpra(pool_.probability_sources().cpra);
  return message;
}

v1::Probe ExchangePool::GetProbe(ProbeId id) const { return DescribeProbe(pool_, pool_[id]); }

absl::StatusOr<ProbeId> ExchangePool::ProbeOf(const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const exchange::Verdict verdict, Resolve(pool_, report));
  return verdict.probe;
}

absl::StatusOr<v1::OutcomesReported> ExchangePool::FindNews(const List<v1::OutcomeReport>& reports,
                                                            bool pending_only) const {
  const auto resolve =
      [&](const v1::OutcomeReport& report) -> absl::StatusOr<std::optional<exchange::Verdict>> {
    if (pending_only) return ResolveIfPending(pool_, report);
    return Resolve(pool_, report);
  };
  ASSIGN_OR_RETURN(const auto verdicts, TryAll("reports", reports, resolve));
  ASSIGN_OR_RETURN(const auto news, exchange::FindNews(pool_, verdicts));
  v1::OutcomesReported message;
  for (const exchange::Verdict& verdict : news) {
    *message.add_reports() = DescribeVerdict(pool_, verdict);
  }
  return message;
}

absl::StatusOr<v1::OutcomeCorrected> ExchangePool::DescribeCorrection(
    const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const exchange::Verdict verdict, Resolve(pool_, report));
  exchange::Verdict before{verdict.probe, verdict.arc};
  before.outcome = verdict.arc ? pool_[*verdict.arc].result : pool_.OutcomeOf(verdict.probe);
  if (IsCallOff(before.outcome)) before.absent = pool_[verdict.probe].call_off->absent;
  v1::OutcomeCorrected message;
  *message.mutable_before() = DescribeVerdict(pool_, before);
  *message.mutable_after() = DescribeVerdict(pool_, verdict);
  return message;
}

v1::Participant ExchangePool::GetParticipant(ParticipantId id) const {
  v1::Participant message = DescribeParticipant(pool_, id);
  v1::Recipient& recipient = *message.mutable_recipient();
  for (const exchange::DonorId donor : pool_.DonorsOf(id)) recipient.add_donors(pool_[donor].id);
  if (pool_[id].cpra) recipient.set_cpra(*pool_[id].cpra);
  recipient.set_bonus(pool_[id].bonus);
  recipient.set_required(pool_[id].required);
  return message;
}

absl::StatusOr<AnyPool::ProbeFilter> ExchangePool::Involving(const std::string& id) const {
  ASSIGN_OR_RETURN(const ParticipantId participant, FindParticipant(id));
  return [this, participant](ProbeId probe) {
    return std::ranges::any_of(pool_[probe].transplants,
                               [&](const exchange::Transplant& transplant) {
                                 return pool_[transplant.arc].recipient == participant;
                               });
  };
}

}  // namespace matchprobe::server
