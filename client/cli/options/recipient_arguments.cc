#include "client/cli/options/recipient_arguments.h"

#include "formats/exchange/blood.h"
#include "formats/exchange/newcomers.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kCpra = Option("--cpra", "X", "A recipient's cPRA, from 0 to 1");
constexpr Parameter kBonus = Option("--bonus", "W", "Added to the score of each arc into them");
constexpr Parameter kRequired = Flag("--required", "They must be offered an exchange");
constexpr Parameter kNotRequired = Flag("--not-required", "They need not be");

}  // namespace

Parameters RecipientOptions() { return {&kCpra, &kBlood, &kBonus, &kRequired, &kNotRequired}; }

absl::StatusOr<v1::RecipientEntry> ReadRecipient(const Arguments& arguments,
                                                 const v1::ParticipantEntry& who) {
  RETURN_IF_ERROR(arguments.CheckNotBoth(kRequired, kNotRequired));
  ASSIGN_OR_RETURN(const std::optional<double> cpra, arguments.Number(kCpra));
  ASSIGN_OR_RETURN(const std::optional<double> bonus, arguments.Number(kBonus));
  if (who.has_attendance()) return Error(kWrongUsage, "--available is not for exchange pools");
  if (who.has_guest()) return Error(kWrongUsage, "a guest's details are not for exchange pools");
  v1::RecipientEntry recipient;
  recipient.set_id(who.id());
  if (who.has_patience()) recipient.set_patience(who.patience());
  if (who.has_display_name()) recipient.set_display_name(who.display_name());
  if (cpra) recipient.set_cpra(*cpra);
  if (bonus) recipient.set_bonus(*bonus);
  ASSIGN_OR_RETURN(const v1::BloodGroup blood, ReadBlood(arguments));
  recipient.set_blood_group(blood);
  if (arguments.FirstOf({&kRequired, &kNotRequired}) != nullptr) {
    recipient.set_required(arguments.Has(kRequired));
  }
  return recipient;
}

absl::StatusOr<v1::ExchangeContents> ReadNewcomers(Session& session) {
  ASSIGN_OR_RETURN(v1::ExchangeContents contents,
                   session.files().Newcomers(session.arguments().Get(kNewcomers)));
  ASSIGN_OR_RETURN(const auto reply, session.client().ListParticipants(
                                         session.NewRequest<v1::ListParticipantsRequest>()));
  RETURN_IF_ERROR(formats::CheckNewcomers(contents, reply.participants(), Notice));
  return contents;
}

absl::StatusOr<v1::BloodGroup> ReadBlood(const Arguments& arguments) {
  const v1::BloodGroup group = formats::ParseBloodGroup(arguments.Get(kBlood));
  if (group != v1::BLOOD_GROUP_UNSPECIFIED || !arguments.Has(kBlood)) return group;
  return Error(kWrongUsage, "--blood takes O, A, B or AB, not ", Quote(arguments.Get(kBlood)));
}

}  // namespace matchprobe::cli
