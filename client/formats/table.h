// The one path by which tables are read. It finds the delimiter and the header row by looking for
// the columns that the caller wants, under any of their names, in any case and order.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "client/formats/place.h"
#include "client/formats/reading.h"
#include "client/formats/workbook.h"

namespace matchprobe::formats {

struct Column {
  const char* name;
  // Other names, in lower case and of letters and digits alone, with a space between them.
  const char* synonyms;
  bool has_ids = false;  // Those of people.
};

// The sets of columns that make a table of some kind, of which it must have one in full.
using Layouts = std::vector<std::vector<const Column*>>;

class Table {
 public:
  struct Header;

  // `source` is what messages call the text.
  static absl::StatusOr<Table> Parse(const std::string& source, std::string_view text,
                                     const Layouts& layouts,
                                     const std::vector<const Column*>& optional,
                                     const Reading& reading);
  // Whether Parse would find a header row. It looks at the first lines alone.
  static bool HasHeader(std::string_view text, const Layouts& layouts);

  char delimiter() const { return delimiter_; }
  std::optional<char> stated_decimal_mark() const { return decimal_mark_; }
  // Rows without any text are left out.
  size_t size() const { return lines_.size(); }
  Place place(size_t row) const { return source_.Line(lines_[row]); }

  bool Has(const Column& column) const { return Find(column) != nullptr; }
  // These two are empty for a column that the table lacks.
  std::string_view Heading(const Column& column) const;
  std::string_view Cell(size_t row, const Column& column) const;
  bool IsBlank(const Column& column) const;
  absl::StatusOr<std::string> RequiredCell(size_t row, const Column& column) const;

  // What is wrong with a row whatever its reader wants of it. No cell of such a row is to be used.
  absl::Status CheckRow(size_t row) const;
  // Calls `read` for each other row, and gathers all the errors.
  absl::Status ForEachRow(absl::FunctionRef<absl::Status(size_t)> read) const;

  // An error that names the file, line and column.
  absl::Status ErrorAt(size_t row, const Column& column, const std::string& cause) const;

 private:
  struct Found {
    const Column* column;
    size_t position;
    std::string heading;
    std::string text;  // Of all cells, end to end.
    std::vector<uint32_t> starts = {0};
  };

  explicit Table(const std::string& source) : source_(Place::InTable(source)) {}
  const Found* Find(const Column& column) const;
  absl::Status FindColumns(const Header& header, const std::vector<const Column*>& wanted,
                           const Notify& notify);
  absl::Status ReadRows(Header& header, const Reading& reading);
  void AddRow(int line, std::vector<std::string>& fields, bool is_sheet, const Reading& reading);

  Place source_;
  char delimiter_ = ',';
  std::optional<char> decimal_mark_;
  std::vector<Found> columns_;
  std::vector<int> lines_;
  std::map<size_t, std::string> faults_;  // By row.
};

// Tells the sheet of a workbook that has such a table.
HasTable WithHeader(Layouts layouts);

// Lower case, and letters and digits alone.
std::string Simplify(std::string_view name);
// Whether `word` is among those, with spaces between them, of `list`.
bool IsAmong(const std::string& word, const char* list);

}  // namespace matchprobe::formats
