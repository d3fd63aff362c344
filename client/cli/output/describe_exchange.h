// Exchange pools in words and tables. All that these return is printable.
#pragma once

#include <string>

#include "client/cli/output/describe.h"

namespace matchprobe::cli {

// "from the recipients' cPRA", with a count for each source if there are several.
std::string Describe(const v1::ProbabilitySources& sources);
// A line that says what is proven, and that it is about one round.
std::string Describe(const v1::Optimality& optimality);
// "cycle: d1 to r2, d2 to r1".
std::string Describe(const v1::Exchange& exchange);

// A row for each transplant.
std::string ExchangeTable(const List<v1::Probe>& probes);

// These tell the user, on standard error, if there is anything to tell.
void NoticeSources(const v1::ProbabilitySources& sources);
void NoticeUnserved(const List<std::string>& ids, bool cut_short, const List<v1::Probe>& round);

}  // namespace matchprobe::cli
