#include "client/cli/options/timeline_options.h"

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/cli/options/setting_options.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kPeriods =
    Option("--periods", "N", "In an exchange: play this many periods, with a round in each");
constexpr Parameter kArrivals = Option("--arrivals", "N",
                                       "With --periods: the mean number of new recipients in a "
                                       "period. Each resembles one of the pool's own");
constexpr Parameter kDepartures = Option(
    "--departures", "P", "With --periods: the chance that someone leaves for good in a period");
constexpr Parameter kAbsences =
    Option("--absences", "P", "With --periods: the chance that someone misses a period");
constexpr Parameter kPolicy =
    RepeatedOption("--policy", "SETTINGS",
                   "With --periods: a policy to compare, as in \"objective=uk fallback=internal "
                   "every=2\". Repeatable");
constexpr Parameter kEvery = Option("--every", "N", "");

// Its words are the options of a pool without their dashes, and `every`.
absl::StatusOr<v1::Policy> ReadPolicy(Session& session, const std::string& text) {
  const Parameters options = SettingOptions() + Parameters{&kStrategy, &kEvery};
  Arguments arguments;
  for (const absl::string_view word : absl::StrSplit(text, ' ', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> parts =
        absl::StrSplit(absl::StripPrefix(word, "--"), absl::MaxSplits('=', 1));
    const auto option = std::ranges::find(options, "--" + parts.first, &Parameter::name);
    if (option == options.end() || arguments.Has(**option) ||
        ((*option)->kind == Parameter::Kind::kFlag) != parts.second.empty()) {
      return Error(kWrongUsage,
                   "--policy takes a pool's options once each, as in \"objective=uk max-cycle=3 "
                   "never-hold every=2\", and not ",
                   Quote(std::string(word)));
    }
    arguments.Add(**option, parts.second);
  }
  ASSIGN_OR_RETURN(const SettingChanges changes, ReadSettings(session, arguments));
  ASSIGN_OR_RETURN(const std::optional<int> every, arguments.Integer(kEvery, 1));
  v1::Policy policy;
  policy.set_label(text);
  *policy.mutable_settings() = changes.settings;
  *policy.mutable_update_mask() = changes.mask;
  policy.set_every(every.value_or(1));
  return policy;
}

}  // namespace

Parameters TimelineOptions() { return {&kPeriods, &kArrivals, &kDepartures, &kAbsences, &kPolicy}; }

absl::Status ReadTimeline(Session& session, v1::SimulateRequest& request) {
  const Arguments& arguments = session.arguments();
  if (arguments.FirstOf(TimelineOptions()) == nullptr) return absl::OkStatus();
  using Timeline = v1::Timeline;
  Timeline& timeline = *request.mutable_timeline();
  ASSIGN_OR_RETURN(const std::optional<int> periods, arguments.Integer(kPeriods, 1));
  timeline.set_periods(periods.value_or(0));
  for (const auto& [option, set] : {std::pair{&kArrivals, &Timeline::set_arrivals},
                                    {&kDepartures, &Timeline::set_departures},
                                    {&kAbsences, &Timeline::set_absences}}) {
    ASSIGN_OR_RETURN(const std::optional<double> rate, arguments.Number(*option));
    (timeline.*set)(rate.value_or(0));
  }
  ASSIGN_OR_RETURN(const std::vector<std::string> policies, arguments.Texts(kPolicy));
  for (const std::string& text : policies) {
    ASSIGN_OR_RETURN(*request.add_policies(), ReadPolicy(session, text));
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::cli
