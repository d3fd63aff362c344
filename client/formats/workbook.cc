#include "client/formats/workbook.h"

#include <zip.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <pugixml.hpp>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/formats/csv.h"
#include "client/formats/workbook_cells.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

using Node = pugi::xml_node;

// For all parts once unpacked, and again for the text that is made of them.
constexpr size_t kMostMebibytes = 256;
constexpr int kMostRows = 1 << 20;
constexpr int kMostColumns = 1 << 14;

absl::Status Damaged(const std::string& what) {
  return Error(reason::kInvalidValue, "the workbook is damaged (", what, "); save it again");
}

absl::Status TooLarge() {
  return Error(reason::kLimitExceeded, "a workbook may unpack to at most ", kMostMebibytes,
               " MiB; save the sheet as CSV");
}

// Writers differ in the prefixes that they give names.
bool IsNamed(const auto& node, std::string_view name) {
  const std::string_view whole = node.name();
  return whole.substr(whole.find(':') + 1) == name;
}

std::vector<Node> Children(Node parent, std::string_view name) {
  std::vector<Node> children;
  for (const Node child : parent) {
    if (IsNamed(child, name)) children.push_back(child);
  }
  return children;
}

Node Child(Node parent, std::string_view name) {
  return parent.find_child([&](Node child) { return IsNamed(child, name); });
}

// That of a string, which may come in runs of different fonts.
std::string TextOf(Node string) {
  std::string text = Child(string, "t").text().get();
  for (const Node run : Children(string, "r")) text += Child(run, "t").text().get();
  return DecodeCellText(text);
}

// From 0, for a cell such as B7.
int ColumnOf(std::string_view cell) {
  int column = 0;
  for (; !cell.empty() && absl::ascii_isupper(cell.front()) && column <= kMostColumns;
       cell.remove_prefix(1)) {
    column = 26 * column + (cell.front() - 'A' + 1);
  }
  return column - 1;
}

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool is_hidden;
  };

  // The bytes must outlive the workbook.
  absl::Status Open(std::string_view bytes) {
    zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) {
      zip_source_free(source);
      return Error(reason::kInvalidValue, "this workbook or zip archive is cut short or damaged");
    }
    if (zip_name_locate(archive_.get(), "xl/workbook.xml", ZIP_FL_NOCASE) < 0) {
      return Error(reason::kInvalidValue,
                   "this file is a zip archive, but no .xlsx workbook; save it as that, or as CSV");
    }
    ASSIGN_OR_RETURN(const auto links, Load("xl/_rels/workbook.xml.rels"));
    std::map<std::string, std::string> parts;
    for (const Node link : Children(links->document_element(), "Relationship")) {
      const std::string target = link.attribute("Target").value();
      const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = link.attribute("Type").value();
      if (type.ends_with("/worksheet")) parts[link.attribute("Id").value()] = part;
      if (type.ends_with("/sharedStrings")) RETURN_IF_ERROR(LoadStrings(part));
      if (type.ends_with("/styles")) RETURN_IF_ERROR(LoadFormats(part));
    }
    ASSIGN_OR_RETURN(const auto book, Load("xl/workbook.xml"));
    for (const Node sheet : Children(Child(book->document_element(), "sheets"), "sheet")) {
      const auto id = sheet.find_attribute([](auto attribute) { return IsNamed(attribute, "id"); });
      if (!parts.contains(id.value())) continue;  // A chart.
      sheets_.push_back({sheet.attribute("name").value(), parts[id.value()],
                         absl::EndsWithIgnoreCase(sheet.attribute("state").value(), "hidden")});
    }
    return absl::OkStatus();
  }

  const std::vector<Sheet>& sheets() const { return sheets_; }

  absl::StatusOr<std::string> AsCsv(const Sheet& sheet) {
    ASSIGN_OR_RETURN(const auto document, Load(sheet.part));
    std::vector<Line> lines;
    int commas = 0;
    for (const Node row : Children(Child(document->document_element(), "sheetData"), "row")) {
      const int number = row.attribute("r").as_int(static_cast<int>(lines.size()) + 1);
      if (number <= std::ssize(lines) || number > kMostRows)
        return Damaged("its rows are out of order");
      lines.resize(number);
      RETURN_IF_ERROR(ReadRow(row, lines.back()));
      commas = std::max(commas, lines.back().commas);
    }
    // As in a sheet that is saved as CSV, all rows have the same length.
    std::string text;
    for (Line& line : lines) {
      if (!line.text.empty()) RETURN_IF_ERROR(Extend(line, commas, ""));
      text += std::exchange(line.text, {}) + "\n";
    }
    return text;
  }

 private:
  struct Line {
    std::string text;
    int commas = 0;
  };

  absl::StatusOr<std::unique_ptr<pugi::xml_document>> Load(const std::string& part) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
    zip_stat_t facts;
    if (!file || zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &facts) != 0) {
      return Damaged(Quote(part) + " cannot be opened");
    }
    if (facts.size > room_to_unpack_) return TooLarge();
    room_to_unpack_ -= facts.size;
    // Only a read past the end checks the sum.
    std::string bytes(facts.size + 1, '\0');
    auto document = std::make_unique<pugi::xml_document>();
    if (std::cmp_not_equal(zip_fread(file.get(), bytes.data(), bytes.size()), facts.size) ||
        zip_fread(file.get(), &bytes.back(), 1) != 0 ||
        !document->load_buffer(bytes.data(), facts.size,
                               pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      return Damaged(Quote(part) + " cannot be read");
    }
    return document;
  }

  absl::Status LoadStrings(const std::string& part) {
    ASSIGN_OR_RETURN(const auto document, Load(part));
    for (const Node string : Children(document->document_element(), "si"))
      strings_.push_back(TextOf(string));
    return absl::OkStatus();
  }

  absl::Status LoadFormats(const std::string& part) {
    ASSIGN_OR_RETURN(const auto document, Load(part));
    std::map<int, NumberFormat> own;
    for (const Node format : Children(Child(document->document_element(), "numFmts"), "numFmt")) {
      const int id = format.attribute("numFmtId").as_int();
      own[id] = NumberFormat::Of(id, format.attribute("formatCode").value());
    }
    for (const Node style : Children(Child(document->document_element(), "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      formats_.push_back(own.contains(id) ? own[id] : NumberFormat::Of(id, ""));
    }
    return absl::OkStatus();
  }

  absl::Status Extend(Line& line, int column, const std::string& field) {
    const size_t gap = column - std::exchange(line.commas, column);
    if (gap + field.size() > room_for_text_) return TooLarge();
    room_for_text_ -= gap + field.size();
    line.text.append(gap, ',').append(field);
    return absl::OkStatus();
  }

  absl::Status ReadRow(Node row, Line& line) {
    int last = -1;
    for (const Node cell : Children(row, "c")) {
      const int column =
          cell.attribute("r").empty() ? last + 1 : ColumnOf(cell.attribute("r").value());
      if (column <= std::exchange(last, column) || column >= kMostColumns)
        return Damaged("its cells are out of order");
      ASSIGN_OR_RETURN(const std::string value, ValueOf(cell));
      if (value.empty()) continue;
      // A line break within a cell would put the lines out of step with the rows.
      const std::string field =
          CsvField(absl::StrReplaceAll(value, {{"\r\n", " "}, {"\r", " "}, {"\n", " "}}));
      RETURN_IF_ERROR(Extend(line, column, field));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::string> ValueOf(Node cell) const {
    const std::string type = cell.attribute("t").as_string("n");
    const std::string value = Child(cell, "v").text().get();
    const auto name = [&] { return "the cell " + Quote(cell.attribute("r").value()); };
    if (type == "inlineStr") return TextOf(Child(cell, "is"));
    // A program that cannot compute a formula leaves its value out.
    if (value.empty())
      return type == "str" || !Child(cell, "f") ? "" : "#N/A (a formula with no saved value)";
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type == "s") {
      size_t index = 0;
      if (absl::SimpleAtoi(value, &index) && index < strings_.size()) return strings_[index];
      return Damaged(name() + " has lost its text");
    }
    if (type != "n") return DecodeCellText(value);
    double number = 0;
    if (!absl::SimpleAtod(value, &number) || !std::isfinite(number))
      return Damaged(name() + " has no number");
    const size_t style = cell.attribute("s").as_uint();
    return ShowNumber(number, style < formats_.size() ? formats_[style] : NumberFormat());
  }

  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  size_t room_to_unpack_ = kMostMebibytes << 20U;
  size_t room_for_text_ = kMostMebibytes << 20U;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  // By style.
};

}  // namespace

bool IsZipArchive(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

absl::StatusOr<std::string> SheetAsCsv(std::string_view bytes,
                                       const std::optional<std::string>& name,
                                       const HasTable& has_table) {
  Workbook book;
  RETURN_IF_ERROR(book.Open(bytes));
  std::optional<std::string> chosen;
  std::vector<std::string> all;
  std::vector<std::string> fitting;
  int filled = 0;
  for (const Workbook::Sheet& sheet : book.sheets()) {
    all.push_back(Quote(sheet.name));
    if (name ? !absl::EqualsIgnoreCase(*name, sheet.name) : sheet.is_hidden) continue;
    ASSIGN_OR_RETURN(std::string text, book.AsCsv(sheet));
    if (text.find_first_not_of('\n') != std::string::npos) ++filled;
    const bool fits = has_table && has_table(text);
    if (fits) fitting.push_back(all.back());
    if (fits || !chosen || (fitting.empty() && filled == 1 && text.size() > chosen->size()))
      chosen = std::move(text);
  }
  if (fitting.size() > 1) {
    return Error(reason::kInvalidValue, "the sheets ", absl::StrJoin(fitting, " and "),
                 " each have such a table; choose one, as in FILE#SHEET");
  }
  if (has_table && fitting.empty() && filled > 1) {
    return Error(reason::kInvalidValue, "none of the sheets ", absl::StrJoin(all, ", "),
                 " has such a table; to see what one lacks, name it as in FILE#SHEET");
  }
  if (chosen) return *std::move(chosen);
  return Error(reason::kInvalidValue, "there is no ", name ? "such" : "visible",
               " sheet; the workbook has ", all.empty() ? "none" : absl::StrJoin(all, ", "));
}

}  // namespace matchprobe::formats
