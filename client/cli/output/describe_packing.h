// Packing pools in words and tables. All that these return is printable.
#pragma once

#include <string>

#include "client/cli/output/describe.h"
#include "matchprobe/v1/item.pb.h"

namespace matchprobe::cli {

std::string AttemptTable(const List<v1::Probe>& probes);
// A row for each group, and for each outcome of the other items.
std::string PackingItemTable(const List<v1::Item>& items);

}  // namespace matchprobe::cli
