#include "server/kinds/exchange/messages.h"

#include "core/exchange/levels.h"
#include "core/exchange/strategy.h"
#include "server/kinds/adapter.h"

namespace matchprobe::server {
namespace {

absl::StatusOr<exchange::CpraBand> ToBand(const v1::CpraBand& band) {
  if (band.has_probability()) return exchange::CpraBand{band.min_cpra(), band.probability()};
  return At("probability", Error(reason::kInvalidValue, "the band's probability is missing"));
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
  if (message.fallback() != v1::FALLBACK_UNSPECIFIED)
    rules.fallback = static_cast<exchange::Fallback>(message.fallback());
  rules.leave_rate = message.leave_rate();
  rules.may_hold = !message.never_hold();
  ASSIGN_OR_RETURN(rules.objective, At("settings.exchange.objective",
                                       exchange::ParseObjective(message.objective())));
  if (!rules.objective.empty() && !exchange::FollowsObjective(settings.strategy())) {
    return At(
        "settings.strategy",
        Error(reason::kStrategyUnsuitable, settings.strategy(),
              " does not follow an objective; choose levels or lookahead, or set no objective"));
  }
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
          IfSet<std::string_view>(entry.has_display_name(), entry.display_name()),
          BloodIn(entry),
          StayIn(entry)};
}

exchange::ArcEntry ToArcEntry(const v1::ArcEntry& entry) {
  return {{entry.donor(), entry.recipient()},
          IfSet(entry.has_score(), entry.score()),
          IfSet(entry.has_probability(), entry.probability()),
          IfSet(entry.has_blocked(), entry.blocked())};
}

exchange::Contents ToExchangeContents(const v1::Contents& contents) {
  const auto to_donor = [](const v1::DonorEntry& entry) {
    return exchange::DonorEntry{entry.id(), entry.recipient(), IfSet(entry.has_age(), entry.age()),
                                BloodIn(entry), StayIn(entry)};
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

absl::StatusOr<exchange::Truth> ReadTruth(const exchange::Pool& pool, const v1::Truth& truth) {
  ASSIGN_OR_RETURN(const auto reports, TryAll("reports", truth.reports(), ToExchangeReport));
  return ResolveTruth(pool, reports, truth.others_succeed());
}

}  // namespace matchprobe::server
