#include "client/formats/table.h"

#include <algorithm>
#include <optional>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/formats/csv.h"
#include "client/formats/faults.h"
#include "client/formats/sheet.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

struct Table::Header {
  CsvReader reader;  // At the row after it.
  int line;
  std::vector<std::string> headings;
  bool follows_text;
};

namespace {

using Header = Table::Header;

constexpr int kMaxTitleLines = 30;

constexpr Column kSheetRound{"round", ""};
constexpr Column kSheetProbe{"probe", ""};
constexpr Column kSheetOutcome{"outcome", ""};
constexpr Column kSheetNote{"note", ""};

// Where a column may be. Its own name wins over its synonyms.
std::vector<size_t> Positions(const std::vector<std::string>& headings, const Column& column) {
  std::vector<size_t> positions;
  const std::string name = Simplify(column.name);
  for (const char* names : {name.c_str(), column.synonyms}) {
    for (size_t i = 0; i < headings.size(); ++i) {
      if (IsAmong(Simplify(headings[i]), names)) positions.push_back(i);
    }
    if (!positions.empty()) break;
  }
  return positions;
}

bool Fits(const std::vector<std::string>& headings, const Layouts& layouts) {
  return std::ranges::any_of(layouts, [&](const std::vector<const Column*>& layout) {
    return std::ranges::none_of(
        layout, [&](const Column* column) { return Positions(headings, *column).empty(); });
  });
}

bool IsSheet(const Header& header) { return Fits(header.headings, {{&kSheetRound, &kSheetProbe}}); }

// A sheet also lists those who sit out.
bool IsOnlyANote(const Header& header, const std::vector<std::string>& fields) {
  const auto is_filled = [&](const Column& column) {
    const std::vector<size_t> positions = Positions(header.headings, column);
    return !positions.empty() && !fields[positions[0]].empty();
  };
  return is_filled(kSheetNote) && !is_filled(kSheetProbe) && !is_filled(kSheetOutcome);
}

// What a spreadsheet shows where a formula has failed.
bool IsErrorValue(const std::string& cell) {
  return cell.starts_with('#') && IsAmong(cell.substr(0, cell.find(' ')),
                                          "#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL!");
}

// Excel's own line "sep=;" names the delimiter.
std::optional<char> StatedDelimiter(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(1);
  const bool is_stated = absl::StartsWithIgnoreCase({text.data(), text.size()}, "sep=");
  return is_stated && text.size() > 4 ? std::optional(text[4]) : std::nullopt;
}

std::optional<Header> FindHeader(std::string_view text, const Layouts& layouts) {
  const std::optional<char> stated = StatedDelimiter(text);
  std::optional<Header> best;
  for (const char delimiter : stated ? std::string(1, *stated) : ",;\t|") {
    CsvReader reader(text, delimiter);
    bool follows_text = false;
    while (!reader.AtEnd() && reader.line() <= kMaxTitleLines) {
      const int line = reader.line();
      const CsvReader before = reader;
      const absl::StatusOr<std::vector<std::string>> fields = reader.Next();
      if (!fields.ok()) {  // A title need not be sound CSV.
        reader = before;
        reader.SkipLine();
        follows_text = true;
        continue;
      }
      if (Fits(*fields, layouts)) {
        if (!best || fields->size() > best->headings.size()) {
          best = Header{reader, line, *fields, follows_text};
        }
        break;
      }
      follows_text |= !fields->empty() && !(stated && line == 1);
    }
  }
  return best;
}

absl::Status NoHeader(const std::string& source, std::string_view text, const Layouts& layouts) {
  std::vector<std::string> choices;
  for (const std::vector<const Column*>& layout : layouts) {
    choices.push_back(absl::StrJoin(
        layout, ",", [](std::string* out, const Column* column) { *out += column->name; }));
  }
  const size_t start = text.find_first_not_of(" \t\n");
  const std::string found =
      start == std::string_view::npos
          ? "the file is empty"
          : "the file starts with " + Quote(text.substr(start, text.find('\n', start) - start));
  return Error(reason::kInvalidValue, source, ": no header row has the columns ",
               absl::StrJoin(choices, " or "), "; ", found);
}

}  // namespace

absl::StatusOr<Table> Table::Parse(const std::string& source, std::string_view text,
                                   const Layouts& layouts,
                                   const std::vector<const Column*>& optional,
                                   const Reading& reading) {
  std::optional<Header> header = FindHeader(text, layouts);
  if (!header) return NoHeader(source, text, layouts);
  if (header->follows_text) {
    reading.notify(
        absl::StrCat(source, ": passing over the text above the header on line ", header->line));
  }
  Table table(source);
  table.delimiter_ = header->reader.delimiter();
  table.decimal_mark_ = reading.decimal_mark;
  std::vector<const Column*> wanted = optional;
  for (const auto& layout : layouts) wanted.insert(wanted.end(), layout.begin(), layout.end());
  RETURN_IF_ERROR(table.FindColumns(*header, wanted, reading.notify));
  RETURN_IF_ERROR(table.ReadRows(*header, reading));
  return table;
}

absl::Status Table::FindColumns(const Header& header, const std::vector<const Column*>& wanted,
                                const Notify& notify) {
  const std::vector<std::string>& headings = header.headings;
  std::vector<std::string> unread = headings;
  for (const Column* column : wanted) {
    const std::vector<size_t> positions = Positions(headings, *column);
    if (positions.empty() || Has(*column)) continue;
    if (positions.size() > 1) {
      return source_.Line(header.line)
          .Refuse("both ", Quote(headings[positions[0]]), " and ", Quote(headings[positions[1]]),
                  " could be the column ", column->name, "; rename one");
    }
    columns_.push_back({column, positions[0], headings[positions[0]]});
    unread[positions[0]].clear();
  }
  const bool is_sheet = IsSheet(header);
  for (const std::string& heading : unread) {
    if (heading.empty() || (is_sheet && IsAmong(Simplify(heading), kSheetHeadings))) continue;
    notify(source_.file() + ": passing over the column " + Quote(heading));
  }
  return absl::OkStatus();
}

absl::Status Table::ReadRows(Header& header, const Reading& reading) {
  const size_t width = header.reader.last_width();
  const std::vector<std::string>& headings = header.headings;
  const size_t headed_width = headings.size();
  const bool is_sheet = IsSheet(header);
  std::set<size_t> unheaded;
  for (CsvReader& reader = header.reader; !reader.AtEnd();) {
    const int line = reader.line();
    absl::StatusOr<std::vector<std::string>> fields = reader.Next();
    if (!fields.ok()) return source_.Line(line).Refuse(fields.status().message());
    if (fields->empty()) continue;
    // More fields than headings are a sign of a stray delimiter, unless the header has room for
    // them.
    if (fields->size() > headed_width && reader.last_width() != width) {
      faults_[size()] =
          absl::StrCat("the row has ", fields->size(), " fields and the header ", headed_width,
                       "; put quotes around a name or number that has a comma");
      fields->clear();
    }
    for (size_t i = 0; i < fields->size(); ++i) {
      if (!(*fields)[i].empty() && (i >= headed_width || headings[i].empty())) unheaded.insert(i);
    }
    fields->resize(headed_width);
    if (!is_sheet || !IsOnlyANote(header, *fields)) AddRow(line, *fields, is_sheet, reading);
  }
  for (const size_t i : unheaded) {
    reading.notify(
        absl::StrCat(source_.file(), ": passing over column ", i + 1, ", which has no heading"));
  }
  return absl::OkStatus();
}

void Table::AddRow(int line, std::vector<std::string>& fields, bool is_sheet,
                   const Reading& reading) {
  for (Found& found : columns_) {
    std::string& cell = fields[found.position];
    if (found.column->has_ids && IsErrorValue(cell)) {
      faults_[size()] = source_.NameField(found.column->name) + ": " + Quote(cell) +
                        " is a spreadsheet's error, and no id";
    }
    if (is_sheet) cell = UnescapeCell(cell);
    if (reading.spellings && found.column->has_ids) cell = reading.spellings->Of(cell);
    found.text += cell;
    found.starts.push_back(static_cast<uint32_t>(found.text.size()));
  }
  lines_.push_back(line);
}

absl::Status Table::CheckRow(size_t row) const {
  const auto fault = faults_.find(row);
  return fault == faults_.end() ? absl::OkStatus() : place(row).Refuse(fault->second);
}

bool Table::HasHeader(std::string_view text, const Layouts& layouts) {
  return FindHeader(text, layouts).has_value();
}

std::string_view Table::Heading(const Column& column) const {
  const Found* found = Find(column);
  return found == nullptr ? std::string_view() : found->heading;
}

std::string_view Table::Cell(size_t row, const Column& column) const {
  const Found* found = Find(column);
  if (found == nullptr) return {};
  return {found->text.data() + found->starts[row], found->starts[row + 1] - found->starts[row]};
}

bool Table::IsBlank(const Column& column) const {
  return !Has(column) || Find(column)->text.empty();
}

absl::StatusOr<std::string> Table::RequiredCell(size_t row, const Column& column) const {
  const std::string_view cell = Cell(row, column);
  if (cell.empty()) return ErrorAt(row, column, "the cell is empty");
  return std::string(cell);
}

absl::Status Table::ForEachRow(absl::FunctionRef<absl::Status(size_t)> read) const {
  Faults faults;
  for (size_t row = 0; row < size() && !faults.are_enough(); ++row)
    faults.Pass(CheckRow(row).ok() ? read(row) : CheckRow(row));
  return faults.status();
}

absl::Status Table::ErrorAt(size_t row, const Column& column, const std::string& cause) const {
  return place(row).Refuse(source_.NameField(column.name), ": ", cause);
}

const Table::Found* Table::Find(const Column& column) const {
  const auto found = std::ranges::find(columns_, &column, &Found::column);
  return found == columns_.end() ? nullptr : &*found;
}

HasTable WithHeader(Layouts layouts) {
  return [layouts = std::move(layouts)](std::string_view text) {
    return Table::HasHeader(text, layouts);
  };
}

std::string Simplify(std::string_view name) {
  std::string simple;
  for (const char byte : name) {
    const auto code = static_cast<unsigned char>(byte);
    if (absl::ascii_isalnum(code) || !absl::ascii_isascii(code))
      simple += absl::ascii_tolower(code);
  }
  return simple;
}

bool IsAmong(const std::string& word, const char* list) {
  const std::vector<absl::string_view> words = absl::StrSplit(list, ' ', absl::SkipEmpty());
  return std::ranges::find(words, absl::string_view(word)) != words.end();
}

}  // namespace matchprobe::formats
