// Exchange pools in words and tables. All that these return is printable.
#pragma once

#include <string>

#include "client/cli/output/describe.h"
#include "matchprobe/v1/simulation.pb.h"

namespace matchprobe::cli {

// "from the recipients' cPRA", with a count for each source if there are several.
std::string Describe(const v1::ProbabilitySources& sources);
// A line that says what is proven, and that it is about one round.
std::string Describe(const v1::Optimality& optimality);
// "cycle: d1 to r2, d2 to r1".
std::string Describe(const v1::Exchange& exchange);

// A level's value, with the decimals that break ties.
std::string InFull(double value);
// The levels of a round or, if it has none, its optimality.
std::string LevelTable(const List<v1::Level>& levels);
std::string DescribeProof(const auto& round) {
  return !round.levels().empty()  ? LevelTable(round.levels())
         : round.has_optimality() ? Describe(round.optimality())
                                  : "";
}

// "2.5 transplants expected from 7 crossmatches, ". Empty if these are no exchanges.
std::string DescribeProspects(const List<v1::Probe>& probes);

// The results of a simulation with a timeline.
std::string DescribePolicies(const v1::Simulation& simulation);

// A row for each transplant.
std::string ExchangeTable(const List<v1::Probe>& probes);

// These tell the user, on standard error, if there is anything to tell.
void NoticeSources(const v1::ProbabilitySources& sources);
void NoticeUnserved(const List<std::string>& ids, bool cut_short, const List<v1::Probe>& round);

void NoticeMissingAges(const v1::Settings& settings, const v1::ExchangeContents& contents);
void NoticeHeld(const List<std::string>& ids);

}  // namespace matchprobe::cli
