#include "client/cli/options/exchange_options.h"

#include <algorithm>

#include "client/cli/output/describe.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kMaxCycle =
    Option("--max-cycle", "K", "The most transplants in a cycle. Default: 3");
constexpr Parameter kMaxChain =
    Option("--max-chain", "L", "The most in a chain, without its last gift. Default: 3");
constexpr Parameter kSuccess =
    Option("--success", "P", "The chance that any arc passes, or none for the file's or cPRA's");
constexpr Parameter kCpraTable = Option(
    "--cpra-table", "FILE", "Chances by band: cpra,probability; none for the published ones");
constexpr Parameter kMaxCrossmatches =
    Option("--max-crossmatches", "N", "The most crossmatches in a round, or none");
constexpr Parameter kChainEnd =
    Option("--chain-end", "END", "A chain's last donor: waiting-list (the default) or bridge");

absl::StatusOr<v1::ExchangeSettings> ReadRules(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const std::optional<int> max_cycle, arguments.Integer(kMaxCycle, 0));
  ASSIGN_OR_RETURN(const std::optional<int> max_chain, arguments.Integer(kMaxChain, 0));
  ASSIGN_OR_RETURN(const std::optional<int> crossmatches, arguments.Limit(kMaxCrossmatches, 1));
  ASSIGN_OR_RETURN(const std::optional<double> success, arguments.NumberOrNone(kSuccess));
  ASSIGN_OR_RETURN(const int chain_end, ReadWord(arguments, kChainEnd, *v1::ChainEnd_descriptor()));
  v1::ExchangeSettings rules;
  if (max_cycle) rules.set_max_cycle(*max_cycle);
  if (max_chain) rules.set_max_chain(*max_chain);
  if (crossmatches) rules.set_max_crossmatches_per_round(*crossmatches);
  if (success) rules.set_success_probability(*success);
  rules.set_chain_end(static_cast<v1::ChainEnd>(chain_end));
  if (const std::string path = arguments.Find(kCpraTable).value_or("none"); path != "none") {
    ASSIGN_OR_RETURN(*rules.mutable_cpra_table(), session.files().CpraTable(path));
  }
  return rules;
}

}  // namespace

Parameters ExchangeOptions() {
  return {&kMaxCycle, &kMaxChain, &kSuccess, &kCpraTable, &kMaxCrossmatches, &kChainEnd};
}

absl::Status ReadExchangeSettings(Session& session, SettingChanges& changes) {
  ASSIGN_OR_RETURN(const v1::ExchangeSettings rules, ReadRules(session));
  for (const auto& [option, field] : {std::pair{&kMaxCycle, "max_cycle"},
                                      {&kMaxChain, "max_chain"},
                                      {&kSuccess, "success_probability"},
                                      {&kCpraTable, "cpra_table"},
                                      {&kMaxCrossmatches, "max_crossmatches_per_round"},
                                      {&kChainEnd, "chain_end"}}) {
    if (!session.arguments().Has(*option)) continue;
    changes.mask.add_paths(absl::StrCat("exchange.", field));
    *changes.settings.mutable_exchange() = rules;
  }
  return absl::OkStatus();
}

absl::Status MarkRequired(const Arguments& arguments, bool may_add,
                          List<v1::RecipientEntry>& recipients) {
  ASSIGN_OR_RETURN(const std::vector<std::string> ids, arguments.Texts(kRequire));
  for (const std::string& id : ids) {
    const auto listed = std::find_if(recipients.begin(), recipients.end(),
                                     [&](const auto& recipient) { return recipient.id() == id; });
    if (listed == recipients.end() && !may_add) {
      return Error(reason::kParticipantNotFound, "--require: ", Quote(id), " is not a recipient");
    }
    v1::RecipientEntry& recipient = listed == recipients.end() ? *recipients.Add() : *listed;
    recipient.set_id(id);
    recipient.set_required(true);
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::cli
