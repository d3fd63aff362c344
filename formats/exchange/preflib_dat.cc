#include "formats/exchange/preflib_dat.h"

#include <utility>

#include "formats/exchange/cells.h"
#include "formats/exchange/numbered_arcs.h"
#include "formats/files.h"
#include "formats/text/text.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

constexpr Column kDatPair{"Pair", ""};
constexpr Column kDatWife{"Wife-P?", ""};
constexpr Column kDatPra{"%Pra", ""};
constexpr Column kDatOutDegree{"Out-Deg", ""};
constexpr Column kDatAltruist{"Altruist", ""};
constexpr Column kDatPatient{"Patient", ""};
constexpr Column kDatDonor{"Donor", ""};

Layouts DatLayouts() { return {{&kDatPair, &kDatWife, &kDatPra, &kDatAltruist}}; }

// A wife's %Pra is raised to 1 - 0.75 (1 - PRA), which holds for her own husband alone.
double UndoRaiseForWife(double raised) {
  return raised < 0.25 ? raised : RoundCpra(1 - (1 - raised) / 0.75);
}

absl::Status CheckDatRow(const Table& table, const NumberReader& numbers, size_t row,
                         const PrefLibVertex& vertex) {
  ASSIGN_OR_RETURN(const std::optional<bool> is_altruist, ReadFlagCell(table, row, kDatAltruist));
  if (is_altruist == vertex.recipient.has_value()) {
    return table.ErrorAt(row, kDatAltruist,
                         absl::StrCat("this disagrees with the .wmd file, which has a ",
                                      vertex.recipient ? "pair" : "non-directed donor"));
  }
  ASSIGN_OR_RETURN(const std::optional<int> degree, numbers.ReadWhole(row, kDatOutDegree));
  if (degree && degree != vertex.arc_count && degree != vertex.arc_count - vertex.dummy_arc_count) {
    return table.ErrorAt(
        row, kDatOutDegree,
        absl::StrCat(*degree, " disagrees with the .wmd file, where it is ", vertex.arc_count));
  }
  return absl::OkStatus();
}

absl::Status ReadDatCpra(const Table& table, const NumberReader& numbers, size_t row,
                         RecipientIndex recipient, ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const std::optional<bool> is_wife, ReadFlagCell(table, row, kDatWife));
  ASSIGN_OR_RETURN(const std::optional<double> pra, numbers.ReadUnscaled(row, kDatPra));
  RETURN_IF_ERROR(CheckFromZeroTo(1, pra, kDatPra.name, table.place(row)));
  v1::RecipientEntry changes;
  if (pra) changes.set_cpra(is_wife == true ? UndoRaiseForWife(*pra) : *pra);
  pool.Amend(recipient, changes, table.place(row));
  return absl::OkStatus();
}

}  // namespace

bool IsPrefLibDat(std::string_view text) { return Table::HasHeader(text, DatLayouts(), {}); }

absl::Status ReadPrefLibDat(const std::string& path, const std::vector<PrefLibVertex>& vertices,
                            ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const std::string text, ReadText(path, pool.reading()));

  ASSIGN_OR_RETURN(const Table table,
                   Table::Parse(path, text, DatLayouts(),
                                {&kDatOutDegree, &kDatPatient, &kDatDonor}, Reading()));
  if (table.size() != vertices.size()) {
    return Place::InFile(path).Refuse("its ", table.size(),
                                      " rows disagree with the .wmd file, which has ",
                                      vertices.size(), " pairs and donors");
  }
  const NumberReader numbers(table, {&kDatPra});
  std::vector<std::optional<size_t>> rows(vertices.size());
  for (size_t row = 0; row < table.size(); ++row) {
    RETURN_IF_ERROR(table.CheckRow(row));
    RETURN_IF_ERROR(table.RequiredCell(row, kDatAltruist).status());
    ASSIGN_OR_RETURN(const std::optional<int> number, numbers.ReadWhole(row, kDatPair));
    if (!number) return table.ErrorAt(row, kDatPair, "the cell is empty");
    RETURN_IF_ERROR(
        CheckNumbered("pair", *number, 1, static_cast<int>(vertices.size()), table.place(row)));
    if (const std::optional<size_t> first = std::exchange(rows[*number - 1], row)) {
      return RefuseSecond(absl::StrCat("pair ", *number), table.place(*first), table.place(row));
    }
    const PrefLibVertex& vertex = vertices[*number - 1];
    RETURN_IF_ERROR(CheckDatRow(table, numbers, row, vertex));
    // The blood groups of non-directed donors contradict their arcs, so they go unread.
    if (!vertex.recipient) continue;
    RETURN_IF_ERROR(ReadDatCpra(table, numbers, row, *vertex.recipient, pool));
    pool.Describe(*vertex.recipient, {std::string(table.Cell(row, kDatPatient))});
    pool.Describe(vertex.donor, {std::string(table.Cell(row, kDatDonor))});
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
