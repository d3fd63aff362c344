#include "formats/exchange/antigen_lists.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "formats/files.h"
#include "formats/text/lines.h"
#include "formats/text/text.h"
#include "status/macros.h"

namespace matchprobe::formats {

namespace {

// What the names of a gene's antigens start with. Empty if it has none.
std::string SeriesOf(const std::string& gene) {
  if (gene == "A*" || gene == "B*") return gene.substr(0, 1);
  if (gene == "C*") return "Cw";
  if (gene == "DQB1*") return "DQ";
  return gene.starts_with("DRB") ? "DR" : "";
}

// Without the letter that marks its expression or a group.
std::string BareAllele(std::string name) {
  if (absl::ascii_isalpha(name.back())) name.pop_back();
  return name;
}

}  // namespace

absl::StatusOr<AntigenReader> AntigenReader::Open(const Reading& reading) {
  AntigenReader reader;
  for (const std::string& path : reading.nomenclature) {
    ASSIGN_OR_RETURN(const std::string text, ReadText(path, reading));
    RETURN_IF_ERROR(reader.AddFile(path, text));
  }
  return reader;
}

absl::Status AntigenReader::AddFile(const std::string& path, std::string_view text) {
  // A*;24:02:01:01;unambiguous;possible;assumed;expert, or A;24;splits;associated.
  constexpr size_t kAlleleFields = 6;
  constexpr size_t kAntigenFields = 4;
  LineReader lines(path, text);
  for (auto line = lines.Next(); line; line = lines.Next()) {
    if (line->starts_with('#')) continue;
    const std::vector<std::string> fields =
        absl::StrSplit(std::string(*line), absl::MaxSplits(';', kAlleleFields));
    const bool is_allele = fields[0].ends_with('*');
    if (fields.size() < (is_allele ? kAlleleFields : kAntigenFields) || fields[1].empty()) {
      return lines.place().Refuse(
          "this is not a line of the WHO's rel_dna_ser.txt or rel_ser_ser.txt");
    }
    if (is_allele) {
      AddAllele(fields[0] + fields[1], {fields.begin() + 2, fields.begin() + kAlleleFields});
      continue;
    }
    for (const absl::string_view number : absl::StrSplit(fields[3], '/', absl::SkipEmpty()))
      parents_[absl::StrCat(fields[0], number)] = fields[0] + fields[1];
  }
  return absl::OkStatus();
}

void AntigenReader::AddAllele(const std::string& allele,
                              const std::vector<std::string>& assignments) {
  const std::string series = SeriesOf(allele.substr(0, allele.find('*') + 1));
  std::set<std::string> found;
  for (const std::string& assignment : assignments) {
    for (const absl::string_view number : absl::StrSplit(assignment, '/', absl::SkipEmpty())) {
      if (number != "?" && !series.empty())
        found.insert(number == "0" ? "" : absl::StrCat(series, number));
    }
  }
  for (std::string name = BareAllele(allele);; name.resize(name.rfind(':'))) {
    antigens_[name].insert(found.begin(), found.end());
    if (!absl::StrContains(name, ':')) return;
  }
}

absl::Status AntigenReader::Translate(const std::string& allele, v1::Antigens& antigens) const {
  if (antigens_.empty()) {
    return Error(reason::kInvalidValue, Quote(allele),
                 " is an allele; give its antigen, or the WHO's rel_dna_ser.txt and "
                 "rel_ser_ser.txt with --nomenclature");
  }
  const auto found = antigens_.find(
      BareAllele(std::string(absl::StripPrefix(absl::AsciiStrToUpper(allele), "HLA-"))));
  if (found == antigens_.end())
    return Error(reason::kInvalidValue, Quote(allele),
                 " is not an allele of the nomenclature files");
  if (found->second.empty()) {
    return Error(reason::kInvalidValue, Quote(allele),
                 " has no antigen in the nomenclature files, so the screen cannot use it; give an "
                 "antigen, or leave it out and block the arcs that it rules out");
  }
  for (const std::string& name : found->second) {
    const auto parent = parents_.find(name);
    if (!name.empty()) antigens.add_names(parent == parents_.end() ? name : parent->second);
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Antigens> AntigenReader::Read(std::string_view list) const {
  v1::Antigens antigens;
  const std::string text =
      absl::StrReplaceAll(std::string(Trim(list)), {{"\u00A0", " "}, {" (", "("}});
  const std::string lower = absl::AsciiStrToLower(text);
  if (IsAmong(lower, "none nil -")) return antigens;
  if (IsAmong(lower, "na n/a null ? unknown")) {
    return Error(reason::kInvalidValue, Quote(text),
                 " could mean none or not known; write none, or the antigens");
  }
  std::string locus;
  for (const absl::string_view part :
       absl::StrSplit(text, absl::ByAnyChar(" \t\r\n,;/"), absl::SkipEmpty())) {
    std::string code(part);
    // In A*02:01/03, the last number is no first field.
    if (absl::ascii_isdigit(code.front()) && locus.ends_with('*') == absl::StrContains(code, ':'))
      code.insert(0, locus);
    if (const size_t star = code.find('*'); star != std::string::npos) {
      locus = code.substr(0, star + 1);
      RETURN_IF_ERROR(Translate(code, antigens));
    } else {
      locus = code.substr(0, code.find_first_of("0123456789"));
      antigens.add_names(code);
    }
  }
  return antigens;
}

}  // namespace matchprobe::formats
