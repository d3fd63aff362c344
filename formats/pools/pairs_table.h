// Reads a table of new pairs. It checks here what the server would, so as to name all the faults at
// once.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/origins.h"
#include "formats/tables/table.h"
#include "matchprobe/v1/contents.pb.h"
#include "proto/lists.h"

namespace matchprobe::formats {

// Those of a people file.
struct Listed {
  std::string path;
  const List<v1::ParticipantEntry>* people = nullptr;
  bool are_all = false;  // Then a pair may name nobody else.
};

struct NewPairs {
  v1::PairColumns columns;  // Each pair once. The ids are in order of their first mention.
  Lines places;
  // If each side has its own chance, these are b's, and those of `columns` are a's.
  std::vector<double> b_probabilities;
};

absl::StatusOr<NewPairs> ReadNewPairs(const std::string& path, std::string_view text,
                                      const Listed& listed, const Reading& reading);

// The same where the odds are optional, and may be given for each side. One that is not given is
// -1.
absl::StatusOr<NewPairs> ReadDatingPairs(const std::string& path, std::string_view text,
                                         const Listed& listed, const Reading& reading);

}  // namespace matchprobe::formats
