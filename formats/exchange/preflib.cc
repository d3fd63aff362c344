#include "formats/exchange/numbered_arcs.h"
#include "formats/exchange/preflib_dat.h"
#include "formats/exchange/readers.h"
#include "formats/files.h"
#include "formats/text/lines.h"
#include "formats/text/text.h"
#include "formats/trees/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

// What the two versions share, once their different headers are read.
class WmdGraph {
 public:
  WmdGraph(int first_in_arcs, ExchangeBuilder& pool) : first_in_arcs_(first_in_arcs), pool_(pool) {}

  size_t vertex_count() const { return vertices_.size(); }

  absl::Status AddVertex(std::string_view number, std::string_view name, const Place& place) {
    const int expected = static_cast<int>(vertices_.size()) + 1;
    if (ParseCount(number) != expected) {
      return place.Refuse("expected the name of alternative ", expected, ", but found the number ",
                          Quote(number));
    }
    const std::string id = std::to_string(expected);
    const std::string kind = Simplify(name);
    StatedDonor donor{.id = id};
    if (!kind.starts_with("altruist") && !kind.starts_with("alturist")) donor.recipients = {id};
    ASSIGN_OR_RETURN(const DonorIndex index, pool_.AddDonor(donor, place));
    vertices_.push_back({.donor = index, .recipient = pool_.FindRecipient(id)});
    return absl::OkStatus();
  }

  // Reads the rest of the file, and then the .dat file beside it.
  absl::Status Finish(const std::string& path, LineReader& lines, int declared_arcs) {
    size_t arc_count = 0;
    while (const std::optional<std::string_view> line = lines.Next()) {
      if (line->starts_with('#')) continue;
      RETURN_IF_ERROR(AddArc(*line, lines.place()));
      ++arc_count;
    }
    RETURN_IF_ERROR(CheckDeclaredCount(declared_arcs, arc_count, "arcs", lines.place()));
    const std::optional<std::string> dat = FindSideFile(path, ".dat", pool_.reading().files);
    if (!dat) return absl::OkStatus();
    pool_.notify()(absl::StrCat(path, ": taking each cPRA from ", *dat));
    return ReadPrefLibDat(*dat, vertices_, pool_);
  }

 private:
  absl::Status AddArc(std::string_view line, const Place& place) {
    ASSIGN_OR_RETURN(const NumberedArc arc, ReadNumberedArc(SplitAtCommas(line), place));
    const int count = static_cast<int>(vertices_.size());
    RETURN_IF_ERROR(CheckNumbered("source", arc.source, first_in_arcs_, count, place));
    RETURN_IF_ERROR(CheckNumbered("target", arc.target, first_in_arcs_, count, place));
    PrefLibVertex& source = vertices_[arc.source - first_in_arcs_];
    ++source.arc_count;
    if (const std::optional<RecipientIndex> target =
            vertices_[arc.target - first_in_arcs_].recipient) {
      return pool_.AddArc(source.donor, *target, {.score = arc.weight}, place);
    }
    // An arc to a non-directed donor is a dummy, there to make a chain look like a cycle.
    ++source.dummy_arc_count;
    return absl::OkStatus();
  }

  int first_in_arcs_;
  ExchangeBuilder& pool_;
  std::vector<PrefLibVertex> vertices_;
};

struct WmdCounts {
  std::optional<int> vertices;
  std::optional<int> arcs;
};

// "# KEY: value"
absl::Status ReadWmdComment(std::string_view line, const Place& place, WmdCounts& counts,
                            WmdGraph& graph) {
  constexpr std::string_view kNameKey = "alternativename";
  const size_t colon = line.find(':');
  if (colon == std::string_view::npos) return absl::OkStatus();
  const std::string key = Simplify(line.substr(0, colon));
  const std::string_view value = Trim(line.substr(colon + 1));
  if (key == "numberalternatives") {
    ASSIGN_OR_RETURN(counts.vertices, ReadDeclaredCount(value, "alternatives", place));
  } else if (key == "numberedges") {
    ASSIGN_OR_RETURN(counts.arcs, ReadDeclaredCount(value, "arcs", place));
  } else if (key.starts_with(kNameKey)) {
    return graph.AddVertex(key.substr(kNameKey.size()), value, place);
  } else if (key == "datatype" && Simplify(value) != "wmd") {
    return place.Refuse("this PrefLib file is of type ", Quote(value),
                        ", and a pool is of type wmd");
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadPrefLib(const PoolFile& file, ExchangeBuilder& pool) {
  LineReader lines(file.path, file.text);
  WmdGraph graph(1, pool);
  WmdCounts counts;
  while (lines.Peek().starts_with('#')) {
    const std::string_view line = *lines.Next();
    RETURN_IF_ERROR(ReadWmdComment(line, lines.place(), counts, graph));
  }
  if (!counts.vertices || !counts.arcs) {
    return lines.place().Refuse("the header ends without NUMBER ",
                                counts.vertices ? "EDGES" : "ALTERNATIVES");
  }
  RETURN_IF_ERROR(CheckDeclaredCount(*counts.vertices, graph.vertex_count(), "named alternatives",
                                     lines.place()));
  return graph.Finish(file.path, lines, *counts.arcs);
}

absl::Status ReadOldPrefLib(const PoolFile& file, ExchangeBuilder& pool) {
  LineReader lines(file.path, file.text);
  const std::vector<std::string_view> first = SplitAtCommas(lines.Next().value_or(""));
  ASSIGN_OR_RETURN(const DeclaredCounts counts,
                   ReadDeclaredCounts(first, "alternatives", lines.place()));
  WmdGraph graph(0, pool);
  // The names end at the first arc, whatever the count says, so that a wrong count is told as one.
  for (std::vector<std::string_view> fields = SplitAtCommas(lines.Peek());
       fields.size() >= 2 && !ParseCount(fields[1]); fields = SplitAtCommas(lines.Peek())) {
    lines.Next();
    RETURN_IF_ERROR(graph.AddVertex(fields[0], fields[1], lines.place()));
  }
  RETURN_IF_ERROR(CheckDeclaredCount(counts.vertices, graph.vertex_count(), "named alternatives",
                                     lines.place()));
  return graph.Finish(file.path, lines, counts.arcs);
}

}  // namespace matchprobe::formats
