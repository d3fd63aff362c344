#include "server/kinds/exchange/messages.h"

#include "server/kinds/adapter.h"

namespace matchprobe::server {
namespace {

absl::StatusOr<exchange::CpraBand> ToBand(const v1::CpraBand& band) {
  if (band.has_probability()) return exchange::CpraBand{band.min_cpra(), band.probability()};
  return At("probability", Error(reason::kInvalidValue, "the band's probability is missing"));
}

v1::ChainEnd ChainEndFor(bool keeps_bridge_donors) {
  return keeps_bridge_donors ? v1::CHAIN_END_BRIDGE : v1::CHAIN_END_WAITING_LIST;
}

}  // namespace

absl::StatusOr<exchange::Rules> ToRules(const v1::Settings& settings) {
  const v1::ExchangeSettings& message = settings.exchange();
  exchange::Rules rules{
      .max_crossmatches_per_round =
          IfSet(message.has_max_crossmatches_per_round(), message.max_crossmatches_per_round()),
      .keeps_bridge_donors = message.chain_end() == v1::CHAIN_END_BRIDGE,
      .success_probability =
          IfSet(message.has_success_probability(), message.success_probability())};
  if (message.has_max_cycle()) rules.max_cycle = message.max_cycle();
  if (message.has_max_chain()) rules.max_chain = message.max_chain();
  ASSIGN_OR_RETURN(rules.cpra_table,
                   At("settings.exchange", TryAll("cpra_table", message.cpra_table(), ToBand)));
  return rules;
}

exchange::RecipientEntry ToRecipientEntry(const v1::RecipientEntry& entry) {
  return {entry.id(),
          IfSet(entry.has_patience(), entry.patience()),
          IfSet(entry.has_cpra(), entry.cpra()),
          IfSet(entry.has_bonus(), entry.bonus()),
          IfSet(entry.has_required(), entry.required()),
          IfSet<std::string_view>(entry.has_display_name(), entry.display_name())};
}

exchange::ArcEntry ToArcEntry(const v1::ArcEntry& entry) {
  return {{entry.donor(), entry.recipient()},
          IfSet(entry.has_score(), entry.score()),
          IfSet(entry.has_probability(), entry.probability()),
          IfSet(entry.has_blocked(), entry.blocked())};
}

exchange::Contents ToExchangeContents(const v1::Contents& contents) {
  const auto to_donor = [](const v1::DonorEntry& entry) {
    return exchange::DonorEntry{entry.id(), entry.recipient()};
  };
  return {ConvertAll(contents.exchange().recipients(), ToRecipientEntry),
          ConvertAll(contents.exchange().donors(), to_donor),
          ConvertAll(contents.exchange().arcs(), ToArcEntry)};
}

absl::StatusOr<exchange::Report> ToExchangeReport(const v1::OutcomeReport& report) {
  RETURN_IF_ERROR(CheckLacks(
      report, {v1::OutcomeReport::kItemFieldNumber, v1::OutcomeReport::kItemOutcomeFieldNumber,
               v1::OutcomeReport::kAnswersFieldNumber}));
  exchange::Report result{.absent = FromProto(report.absent()),
                          .participants = FromProto(report.participants())};
  if (report.has_probe_id()) result.probe = report.probe_id();
  if (report.has_pair() && report.has_arc()) {
    return At("pair", Error(reason::kInvalidValue, "name the arc once, by `arc` or by `pair`"));
  }
  if (report.has_pair()) result.arc = {report.pair().a(), report.pair().b()};
  if (report.has_arc()) result.arc = {report.arc().donor(), report.arc().recipient()};
  ASSIGN_OR_RETURN(result.outcome, FromProto(report.outcome()));
  return result;
}

v1::Probe DescribeProbe(const exchange::Pool& pool, const exchange::Probe& probe) {
  const auto [outcome, transplant_count] = EndingOf(pool.state(), probe);
  const std::vector<double> chances = ChancesAtIssue(probe);
  v1::Probe message;
  message.set_round(probe.round);
  message.set_probability(chances.back());
  message.set_outcome(ToProto(outcome));
  message.set_manual(probe.manual);
  if (probe.call_off) {
    for (const ParticipantId id : probe.call_off->absent) message.add_absent(pool[id].id);
  }

  v1::Exchange& exchange = *message.mutable_exchange();
  exchange.set_shape(probe.is_chain() ? v1::SHAPE_CHAIN : v1::SHAPE_CYCLE);
  exchange.set_expected_weight(ExpectedWeight(probe, chances));
  exchange.set_transplant_count(transplant_count);
  for (const exchange::Transplant& transplant : probe.transplants) {
    const exchange::Arc& arc = pool[transplant.arc];
    message.add_participants(pool[arc.recipient].id);
    message.set_weight(message.weight() + transplant.weight);
    v1::Transplant& entry = *exchange.add_transplants();
    entry.set_donor(pool[arc.donor].id);
    entry.set_recipient(pool[arc.recipient].id);
    entry.set_probability(transplant.probability);
    entry.set_weight(transplant.weight);
    entry.set_needs_crossmatch(transplant.needs_crossmatch);
    entry.set_outcome(ToProto(arc.result));
  }
  if (!probe.is_chain()) return message;
  exchange.set_chain_end(ChainEndFor(probe.shape == exchange::Shape::kChainToBridge));
  const size_t reach = outcome == Outcome::kPending ? probe.transplants.size() : transplant_count;
  if (reach == 0) return message;
  for (const exchange::DonorId id :
       pool.DonorsOf(pool[probe.transplants[reach - 1].arc].recipient)) {
    if (pool[id].availability == exchange::Availability::kAvailable ||
        (pool[id].availability == exchange::Availability::kPaused &&
         outcome != Outcome::kPending)) {
      exchange.add_end_donors(pool[id].id);
    }
  }
  return message;
}

}  // namespace matchprobe::server
