#include "absl/strings/match.h"
#include "formats/exchange/numbered_arcs.h"
#include "formats/exchange/readers.h"
#include "formats/files.h"
#include "formats/text/lines.h"
#include "formats/text/text.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

// A donor without arcs takes up no room in the file, so only this bounds what a count can ask for.
constexpr int kMaxTrimbleDonors = 100'000;

// The shape of both an .input and an .ndds file.
struct TrimbleSection {
  Place place;
  int donor_count;
  std::vector<std::pair<NumberedArc, Place>> arcs;
};

bool EndsTrimbleSection(const std::vector<std::string_view>& fields) {
  return fields.size() == 3 && fields[0] == "-1" && fields[1] == "-1";
}

absl::StatusOr<TrimbleSection> ReadTrimbleSection(LineReader& lines, const char* donors) {
  const std::vector<std::string_view> first = SplitAtSpaces(lines.Next().value_or(""));
  ASSIGN_OR_RETURN(const DeclaredCounts counts, ReadDeclaredCounts(first, donors, lines.place()));
  if (counts.vertices > kMaxTrimbleDonors) {
    return lines.place().Refuse("the file declares ", counts.vertices, " ", donors,
                                ", and may have at most ", kMaxTrimbleDonors);
  }
  TrimbleSection section{.place = lines.place(), .donor_count = counts.vertices};
  while (const std::optional<std::string_view> line = lines.Next()) {
    const std::vector<std::string_view> fields = SplitAtSpaces(*line);
    if (EndsTrimbleSection(fields)) {
      RETURN_IF_ERROR(CheckDeclaredCount(counts.arcs, section.arcs.size(), "arcs", lines.place()));
      return section;
    }
    ASSIGN_OR_RETURN(const NumberedArc arc, ReadNumberedArc(fields, lines.place()));
    RETURN_IF_ERROR(CheckNumbered("source", arc.source, 0, counts.vertices, lines.place()));
    section.arcs.emplace_back(arc, lines.place());
  }
  return lines.place().Refuse("the file ends without the line \"-1 -1 -1\"; it may be cut short");
}

// The pairs come first, so that each one's number is its recipient's index.
absl::Status AddTrimbleSection(const TrimbleSection& section, bool are_pairs,
                               ExchangeBuilder& pool) {
  std::vector<DonorIndex> donors;
  for (int i = 0; i < section.donor_count; ++i) {
    StatedDonor donor{.id = absl::StrCat(are_pairs ? "" : "ndd", i)};
    if (are_pairs) donor.recipients = {donor.id};
    ASSIGN_OR_RETURN(donors.emplace_back(), pool.AddDonor(donor, section.place));
  }
  for (const auto& [arc, place] : section.arcs) {
    const absl::Status known =
        CheckNumbered("target", arc.target, 0, pool.contents().recipients_size(), place);
    if (!known.ok()) {
      return Error(reason::kInvalidValue, known.message(),
                   are_pairs ? "; if this is an .ndds file, give the .input file beside it" : "");
    }
    RETURN_IF_ERROR(
        pool.AddArc(donors[arc.source], RecipientIndex{arc.target}, {.score = arc.weight}, place));
  }
  return absl::OkStatus();
}

absl::Status ReadTrimbleNdds(LineReader lines, ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const TrimbleSection ndds, ReadTrimbleSection(lines, "non-directed donors"));
  if (const std::optional<std::string_view> rest = lines.Next()) {
    return lines.place().Refuse(Quote(*rest), " follows the end of the non-directed donors");
  }
  return AddTrimbleSection(ndds, false, pool);
}

}  // namespace

absl::Status ReadTrimble(const PoolFile& file, ExchangeBuilder& pool) {
  LineReader lines(file.path, file.text);
  ASSIGN_OR_RETURN(const TrimbleSection pairs, ReadTrimbleSection(lines, "pairs"));
  const bool is_joined = !lines.Peek().empty();
  // An .ndds file can be a valid .input file, so here nothing but the name can tell.
  if (!is_joined && absl::EndsWithIgnoreCase(file.path, ".ndds")) {
    return Place::InFile(file.path).Refuse(
        "this is an .ndds file, which has only the non-directed donors; give the .input file "
        "beside it");
  }
  RETURN_IF_ERROR(AddTrimbleSection(pairs, true, pool));
  const std::optional<std::string> side = FindSideFile(file.path, ".ndds", pool.reading().files);
  if (is_joined) {
    if (side)
      pool.notify()(absl::StrCat(file.path, ": passing over ", *side,
                                 ", as this file has non-directed donors of its own"));
    return ReadTrimbleNdds(lines, pool);
  }
  if (!side) return absl::OkStatus();
  pool.notify()(absl::StrCat(file.path, ": taking the non-directed donors from ", *side));
  ASSIGN_OR_RETURN(const std::string text, ReadText(*side, pool.reading()));
  return ReadTrimbleNdds(LineReader(*side, text), pool);
}

}  // namespace matchprobe::formats
