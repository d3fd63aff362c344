#include "client/cli/options/pool_options.h"

#include <filesystem>

#include "client/cli/options/exchange_options.h"
#include "client/cli/output/describe_exchange.h"
#include "formats/tables/look_alikes.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAddUnlisted =
    Flag("--add-unlisted", "Take in those whom the pairs name but --people does not");
constexpr Parameter kPatience =
    Option("--patience", "N", "Failures allowed to those with no patience of their own, or none");
constexpr Parameter kRounds = Option("--rounds", "K", "The most rounds in all, or none");
constexpr Parameter kPerRound = Option("--per-round", "C", "The most probes in a round, or none");
constexpr Parameter kSeed = Option("--seed", "S", "Decides every random choice. Default: 0");
constexpr Parameter kAlpha =
    Option("--alpha", "A", "What random-order and paper divide the LP's rates by, or none");
constexpr Parameter kContinue =
    Flag("--continue", "Go on with the default strategy once a fixed schedule is spent");
constexpr Parameter kNoContinue = Flag("--no-continue", "End when a fixed schedule is spent");
constexpr Parameter kHold =
    Option("--hold", "SECONDS", "How long a market holds a unit for an offer, or none");
constexpr Parameter kLpGap = Option(
    "--lp-gap", "G", "How near a large pairing pool's LP is solved; 0 is exact. Default: 0.001");
constexpr Parameter kMaxSitOuts =
    Option("--max-sit-outs", "K",
           "The most rounds running that anyone with a possible partner sits out, or none");
constexpr Parameter kSubjectFile = OptionalArgument("FILE", kPoolFile.help);
constexpr Parameter kSubjectPool =
    Option("--pool", "NAME", "A pool on the server instead; options are supposed, not applied");

absl::Status ReadLimits(const Arguments& arguments, v1::Settings& settings) {
  ASSIGN_OR_RETURN(const std::optional<int> patience, arguments.Limit(kPatience, 0));
  ASSIGN_OR_RETURN(const std::optional<int> rounds, arguments.Limit(kRounds, 1));
  ASSIGN_OR_RETURN(const std::optional<int> per_round, arguments.Limit(kPerRound, 1));
  if (patience) settings.set_default_patience(*patience);
  if (rounds) settings.set_max_rounds(*rounds);
  if (per_round) settings.set_max_probes_per_round(*per_round);
  return absl::OkStatus();
}

absl::Status ReadMarketSettings(const Arguments& arguments, SettingChanges& changes) {
  if (!arguments.Has(kHold)) return absl::OkStatus();
  if (const Parameter* option = arguments.FirstOf(ExchangeOptions())) {
    return arguments.CheckNotBoth(kHold, *option);
  }
  ASSIGN_OR_RETURN(const std::optional<double> hold, arguments.NumberOrNone(kHold));
  v1::MarketSettings& rules = *changes.settings.mutable_market();
  if (hold) rules.set_hold_seconds(*hold);
  changes.mask.add_paths("market.hold_seconds");
  return absl::OkStatus();
}

absl::Status ReadPairingSettings(const Arguments& arguments, SettingChanges& changes) {
  const Parameter* const own = arguments.FirstOf({&kLpGap, &kMaxSitOuts});
  if (own == nullptr) return absl::OkStatus();
  if (const Parameter* option = arguments.FirstOf(ExchangeOptions() + Parameters{&kHold})) {
    return arguments.CheckNotBoth(*own, *option);
  }
  v1::PairingSettings& settings = *changes.settings.mutable_pairing();
  ASSIGN_OR_RETURN(const std::optional<double> gap, arguments.Number(kLpGap));
  if (gap) settings.set_lp_gap(*gap);
  if (gap) changes.mask.add_paths("pairing.lp_gap");
  ASSIGN_OR_RETURN(const std::optional<int> most, arguments.Limit(kMaxSitOuts, 0));
  if (most) settings.set_max_sit_outs(*most);
  if (arguments.Has(kMaxSitOuts)) changes.mask.add_paths("pairing.max_sit_outs");
  return absl::OkStatus();
}

absl::Status CheckPeopleOptions(const Arguments& arguments, const PoolKind& kind) {
  if (kind.has_participants) return absl::OkStatus();
  return RefuseOptions(arguments, {&kPeople, &kAddUnlisted, &kRequire}, kind);
}

}  // namespace

Parameters SettingOptions() {
  return Parameters{&kPatience, &kRounds,     &kPerRound, &kSeed,  &kAlpha,
                    &kContinue, &kNoContinue, &kHold,     &kLpGap, &kMaxSitOuts} +
         ExchangeOptions();
}

Parameters PoolOptions() {
  return Parameters{&kPeople, &kAddUnlisted, &kMet} + SettingOptions() + Parameters{&kRequire};
}

Parameters SubjectOptions() { return Parameters{&kSubjectFile, &kSubjectPool} + PoolOptions(); }

absl::StatusOr<SettingChanges> ReadSettings(Session& session) {
  const Arguments& arguments = session.arguments();
  SettingChanges changes;
  v1::Settings& settings = changes.settings;
  RETURN_IF_ERROR(ReadLimits(arguments, settings));
  ASSIGN_OR_RETURN(*settings.mutable_strategy(), arguments.Text(kStrategy));
  ASSIGN_OR_RETURN(const std::optional<uint64_t> seed, arguments.Unsigned(kSeed));
  settings.set_seed(seed.value_or(0));
  ASSIGN_OR_RETURN(const std::optional<double> alpha, arguments.NumberOrNone(kAlpha));
  if (alpha) settings.set_alpha(*alpha);
  RETURN_IF_ERROR(arguments.CheckNotBoth(kContinue, kNoContinue));
  settings.set_continue_after_schedule(arguments.Has(kContinue));

  for (const auto& [option, field] : {std::pair{&kStrategy, "strategy"},
                                      {&kSeed, "seed"},
                                      {&kRounds, "max_rounds"},
                                      {&kPerRound, "max_probes_per_round"},
                                      {&kPatience, "default_patience"},
                                      {&kAlpha, "alpha"},
                                      {&kContinue, "continue_after_schedule"},
                                      {&kNoContinue, "continue_after_schedule"}}) {
    if (arguments.Has(*option)) changes.mask.add_paths(field);
  }
  RETURN_IF_ERROR(ReadExchangeSettings(session, changes));
  RETURN_IF_ERROR(ReadMarketSettings(arguments, changes));
  RETURN_IF_ERROR(ReadPairingSettings(arguments, changes));
  return changes;
}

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
  if (contents.has_exchange()) {
    RETURN_IF_ERROR(MarkRequired(arguments, /*may_add=*/false,
                                 *contents.mutable_exchange()->mutable_recipients()));
    NoticeLoneRecipients(contents.exchange());
  } else if (const Parameter* option =
                 arguments.FirstOf(ExchangeOptions() + Parameters{&kRequire})) {
    return Error(kWrongUsage, option->name, " is for exchange pools, and ", path, " holds none");
  }
  if (arguments.Has(kHold) && !contents.has_market()) {
    return Error(kWrongUsage, kHold.name, " is for markets, and ", path, " holds none");
  }
  if (!contents.has_pairing())
    RETURN_IF_ERROR(RefuseOptions(arguments, {&kLpGap, &kMaxSitOuts, &kMet}, KindOf(contents)));
  if (arguments.Has(kMet)) {
    v1::PairingContents& pairing = *contents.mutable_pairing();
    ASSIGN_OR_RETURN(
        *pairing.mutable_earlier_meetings(),
        session.files().Meetings(arguments.All(kMet), formats::IdsOf(pairing.participants())));
  }
  RETURN_IF_ERROR(CheckPeopleOptions(arguments, KindOf(contents)));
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

absl::StatusOr<v1::Simulation> SimulateWithProgress(const Session& session,
                                                    const v1::SimulateRequest& request) {
  return session.client().Simulate(request, [](int done, int total) {
    ShowProgress(absl::StrCat("Simulating: ", done, " of ", total, " trials"));
  });
}

}  // namespace matchprobe::cli
