// PrefLib's .dat file, which describes the pairs of the .wmd file beside it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "formats/exchange/builder.h"

namespace matchprobe::formats {

// A pair or a non-directed donor, as a .wmd file has it.
struct PrefLibVertex {
  DonorIndex donor;
  // None for a non-directed donor.
  std::optional<RecipientIndex> recipient;
  int arc_count = 0;
  int dummy_arc_count = 0;
};

bool IsPrefLibDat(std::string_view text);

// Gives the recipients their cPRA. Refuses a file that does not describe these very vertices.
absl::Status ReadPrefLibDat(const std::string& path, const std::vector<PrefLibVertex>& vertices,
                            ExchangeBuilder& pool);

}  // namespace matchprobe::formats
