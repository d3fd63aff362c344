#include "formats/tables/table_header.h"

#include <algorithm>

#include "absl/functional/function_ref.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "formats/tables/cell_text.h"
#include "formats/text/text.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

constexpr int kMaxTitleLines = 30;
constexpr size_t kMaxHeadingBytes = 1000;

// Excel's own line "sep=;" names the delimiter.
std::optional<char> StatedDelimiter(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(1);
  const bool is_stated = absl::StartsWithIgnoreCase({text.data(), text.size()}, "sep=");
  return is_stated && text.size() > 4 ? std::optional(text[4]) : std::nullopt;
}

// Shows `visit` each of the first rows by each delimiter, until it returns true for that delimiter.
// Returns the error of the first row that was too large to be shown, if any was.
absl::Status ForEachCandidate(std::string_view text, absl::FunctionRef<bool(const Header&)> visit) {
  absl::Status too_large;
  const std::optional<char> stated = StatedDelimiter(text);
  for (const char delimiter : stated ? std::string(1, *stated) : ",;\t|") {
    CsvReader reader(text, delimiter);
    bool follows_text = false;
    while (!reader.AtEnd() && reader.line() <= kMaxTitleLines) {
      const int line = reader.line();
      const CsvReader before = reader;
      absl::StatusOr<std::vector<std::string>> fields = reader.Next();
      if (!fields.ok()) {  // A title need not be sound CSV.
        if (absl::IsResourceExhausted(fields.status())) {
          too_large.Update(Error(reason::kLimitExceeded, "line ", line,
                                 " is too long: ", fields.status().message()));
        }
        reader = before;
        reader.SkipLine();
        follows_text = true;
        continue;
      }
      for (std::string& field : *fields) field.resize(MarkedCell::Parse(field).shown.size());
      if (visit({reader, line, *fields, follows_text})) break;
      follows_text |= !fields->empty() && !(stated && line == 1);
    }
  }
  return too_large;
}

std::string Names(const std::vector<const Column*>& columns, const char* separator) {
  return absl::StrJoin(columns, separator,
                       [](std::string* text, const Column* column) { *text += column->name; });
}

}  // namespace

std::vector<size_t> Positions(const std::vector<std::string>& headings, const Column& column,
                              const GivenHeadings& given) {
  const auto where = [&](const auto& fits) {
    std::vector<size_t> positions;
    for (size_t i = 0; i < headings.size(); ++i) {
      if (headings[i].size() <= kMaxHeadingBytes && fits(Simplify(headings[i])))
        positions.push_back(i);
    }
    return positions;
  };
  if (const auto own = given.find(column.name); own != given.end()) {
    return where([wanted = Simplify(own->second)](const std::string& word) {
      return !word.empty() && word == wanted;
    });
  }
  const auto among = [&](const std::string& names) {
    return where([&](const std::string& word) {
      return IsAmong(word, names.c_str()) && std::ranges::none_of(given, [&](const auto& other) {
               return Simplify(other.second) == word;
             });
    });
  };
  const std::vector<size_t> by_name = among(Simplify(column.name));
  return by_name.empty() ? among(column.synonyms) : by_name;
}

bool Fits(const std::vector<std::string>& headings, const Layouts& layouts,
          const GivenHeadings& given) {
  return std::ranges::any_of(layouts, [&](const std::vector<const Column*>& layout) {
    return std::ranges::none_of(
        layout, [&](const Column* column) { return Positions(headings, *column, given).empty(); });
  });
}

std::optional<Header> FindHeader(std::string_view text, const Layouts& layouts,
                                 const GivenHeadings& given) {
  std::optional<Header> best;
  ForEachCandidate(text, [&](const Header& row) {
    if (!Fits(row.headings, layouts, given)) return false;
    if (!best || row.headings.size() > best->headings.size()) best = row;
    return true;
  }).IgnoreError();
  return best;
}

std::string DescribeLack(std::string_view text, const Layouts& layouts,
                         const GivenHeadings& given) {
  const size_t start = text.find_first_not_of(" \t\n");
  std::string found = "the file is empty";
  if (start != std::string_view::npos) {
    const std::string_view first = text.substr(start, text.find('\n', start) - start);
    found = "the file starts with " + Quote(MarkedCell::Parse(first).shown);
  }
  size_t most_found = 0;
  const absl::Status too_large = ForEachCandidate(text, [&](const Header& row) {
    for (const std::vector<const Column*>& layout : layouts) {
      std::vector<const Column*> lacking = layout;
      std::erase_if(lacking, [&](const Column* each) {
        return !Positions(row.headings, *each, given).empty();
      });
      if (layout.size() - lacking.size() <= most_found) continue;
      most_found = layout.size() - lacking.size();
      found = absl::StrCat("line ", row.line, " lacks the column", lacking.size() > 1 ? "s " : " ",
                           Names(lacking, " and "), ", and has ", QuoteSome(row.headings));
    }
    return false;
  });
  if (most_found == 0 && !too_large.ok()) found = std::string(too_large.message());
  const auto add_names = [](std::string* all, const auto& layout) { *all += Names(layout, ","); };
  return "no header row has the columns " + absl::StrJoin(layouts, " or ", add_names) + "; " +
         found;
}

std::vector<std::string> GuessHeadings(std::string_view text) {
  std::vector<std::string> widest;
  ForEachCandidate(text, [&](const Header& row) {
    if (row.headings.size() > widest.size()) widest = row.headings;
    return false;
  }).IgnoreError();
  std::erase_if(widest, [](const std::string& each) {
    return each.empty() || each.size() > kMaxHeadingBytes;
  });
  return widest;
}

}  // namespace matchprobe::formats
