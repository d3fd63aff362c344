#include "client/cli/options/pool_options.h"

#include <algorithm>
#include <filesystem>

#include "formats/exchange/newcomers.h"
#include "formats/tables/look_alikes.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAddUnlisted =
    Flag("--add-unlisted", "Take in those whom the pairs name but --people does not");
constexpr Parameter kRequire =
    RepeatedOption("--require", "ID", "A recipient who must be offered an exchange");
constexpr Parameter kSubjectFile = OptionalArgument("FILE", kPoolFile.help);
constexpr Parameter kSubjectPool =
    Option("--pool", "NAME", "A pool on the server instead; options are supposed, not applied");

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

absl::Status CheckPeopleOptions(const Arguments& arguments, const PoolKind& kind) {
  if (kind.has_participants) return absl::OkStatus();
  return RefuseOptions(arguments, {&kPeople, &kAddUnlisted, &kRequire}, kind);
}

}  // namespace

Parameters PoolOptions() {
  return Parameters{&kPeople, &kAddUnlisted, &kMet} + SettingOptions() + Parameters{&kRequire};
}

Parameters SubjectOptions() { return Parameters{&kSubjectFile, &kSubjectPool} + PoolOptions(); }

absl::Status RefuseOptions(const Arguments& arguments, const Parameters& options,
                           const PoolKind& kind) {
  const Parameter* const option = arguments.FirstOf(options);
  if (option == nullptr) return absl::OkStatus();
  return Error(kWrongUsage, option->name, " is not for ", kind.plural);
}

absl::StatusOr<v1::Pool> CreateFromFile(Session& session, const std::string& path,
                                        v1::CreatePoolRequest request) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const SettingChanges changes, ReadSettings(session));
  *request.mutable_settings() = changes.settings;
  v1::Contents& contents = *request.mutable_contents();
  ShowProgress("Reading");
  ASSIGN_OR_RETURN(
      contents, session.files().Pool(path, arguments.Find(kPeople), arguments.Has(kAddUnlisted)));
  const PoolKind& kind = KindOf(contents);
  if (const PoolKind& wanted = KindOf(changes.settings);
      changes.of_a_kind != nullptr && &wanted != &kind) {
    return Error(kWrongUsage, changes.of_a_kind->name, " is for ", wanted.plural, ", and ", path,
                 " holds none");
  }
  if (!contents.has_pairing()) RETURN_IF_ERROR(RefuseOptions(arguments, {&kMet}, kind));
  if (!contents.has_exchange()) RETURN_IF_ERROR(RefuseOptions(arguments, {&kRequire}, kind));
  if (arguments.Has(kRequire)) {
    RETURN_IF_ERROR(MarkRequired(arguments, /*may_add=*/false,
                                 *contents.mutable_exchange()->mutable_recipients()));
  }
  formats::PointOutLoneRecipients(contents.exchange(), {}, Notice);
  if (arguments.Has(kMet)) {
    v1::PairingContents& pairing = *contents.mutable_pairing();
    ASSIGN_OR_RETURN(
        *pairing.mutable_earlier_meetings(),
        session.files().Meetings(arguments.All(kMet), formats::IdsOf(pairing.participants())));
  }
  RETURN_IF_ERROR(CheckPeopleOptions(arguments, kind));
  ShowProgress("Creating the pool");
  return session.client().CreatePool(std::move(request));
}

absl::StatusOr<Subject> OpenSubject(Session& session) {
  const Arguments& arguments = session.arguments();
  RETURN_IF_ERROR(arguments.CheckEither(kSubjectFile, kSubjectPool));
  if (arguments.Has(kSubjectFile)) {
    RETURN_IF_ERROR(session.UseLocalServer());
    v1::CreatePoolRequest request;
    request.set_pool_id("file");
    ASSIGN_OR_RETURN(const v1::Pool pool,
                     CreateFromFile(session, arguments.Get(kSubjectFile), request));
    return Subject{pool.name(), KindOf(pool.settings()),
                   std::filesystem::path(arguments.Get(kSubjectFile)).filename()};
  }

  RETURN_IF_ERROR(arguments.CheckNotBoth(kAddUnlisted, kSubjectPool));
  RETURN_IF_ERROR(arguments.CheckNotBoth(kMet, kSubjectPool));
  ASSIGN_OR_RETURN(const std::string pool_id, arguments.Text(kSubjectPool));
  ASSIGN_OR_RETURN(const SettingChanges changes, ReadSettings(session));
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(PoolName(pool_id)));
  Subject subject{PoolName(pool_id), KindOf(settings), pool_id};
  session.LearnSpellings(subject.name);
  RETURN_IF_ERROR(CheckPeopleOptions(arguments, subject.kind));
  *subject.what_if.mutable_settings() = changes.settings;
  *subject.what_if.mutable_update_mask() = changes.mask;
  if (const std::optional<std::string> people = arguments.Find(kPeople)) {
    if (settings.has_exchange()) {
      ASSIGN_OR_RETURN(*subject.what_if.mutable_recipients(), session.files().Recipients(*people));
    } else {
      ASSIGN_OR_RETURN(*subject.what_if.mutable_participants(), session.files().People(*people));
    }
  }
  RETURN_IF_ERROR(MarkRequired(arguments, /*may_add=*/true, *subject.what_if.mutable_recipients()));
  return subject;
}

}  // namespace matchprobe::cli
