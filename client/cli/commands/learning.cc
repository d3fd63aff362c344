#include "absl/strings/str_format.h"
#include "client/cli/options/command.h"
#include "client/cli/output/describe.h"
#include "client/cli/session.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

std::string BandTable(const List<v1::CalibrationBand>& bands, const char* counted,
                      const char* observed) {
  if (bands.empty()) return "";
  TextTable table({counted, "PREDICTED", observed});
  for (const v1::CalibrationBand& band : bands)
    table.Add(
        {std::to_string(band.count()), Percent(band.predicted(), 0), Percent(band.observed(), 0)});
  return "\n" + table.ToString();
}

std::string DescribeLearning(const v1::Learning& learning) {
  const auto number = [](double value) { return absl::StrFormat("%.2f", value); };
  TextTable facts;
  facts.Add({"Usual chance of a yes", Percent(learning.yes_chance(), 0)});
  facts.Add({"Guests differ in saying yes by",
             number(learning.keen_spread()) + ", where liking for one partner varies by 1"});
  facts.Add({"And in being liked by", number(learning.liked_spread())});
  if (learning.has_trust_in_odds())
    facts.Add({"Trust in the given odds",
               number(learning.trust_in_odds()) + ", where 1 is as given and 0 is none"});
  return facts.ToString() + BandTable(learning.yes_bands(), "ANSWERS", "YESES") +
         BandTable(learning.match_bands(), "DATES", "MATCHES");
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().GetLearning(session.NewRequest<v1::GetLearningRequest>()));
  return session.Print(reply.learning(), [&] { return DescribeLearning(reply.learning()); });
}

}  // namespace

Command LearningCommand() {
  return {"learning",
          "Show what a dating pool has learned, and how well it has predicted",
          "pool learning spring",
          {&kPool},
          Show};
}

}  // namespace matchprobe::cli
