// Finds a table's delimiter and header row by looking for the columns that a reader wants, under
// any of their names, in any case and order.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/reading.h"
#include "formats/tables/csv.h"

namespace matchprobe::formats {

struct Column {
  enum class Holds : uint8_t {
    kValues,  // Numbers, flags and free text.
    kWords,   // Such as outcomes, of which "None" could be one.
    kIds,
    kPeople  // Their ids.
  };

  bool has_ids() const { return holds >= Holds::kIds; }

  const char* name;
  // Other names, in lower case and of letters and digits alone, with a space between them.
  const char* synonyms;
  Holds holds = Holds::kValues;
};

// The sets of columns that make a table of some kind, of which it must have one in full.
using Layouts = std::vector<std::vector<const Column*>>;

struct Header {
  CsvReader reader;  // At the row after it.
  int line;
  std::vector<std::string> headings;
  bool follows_text;
};

// Where a column may be. A heading that the user has given wins over its own name, and that over
// its synonyms.
std::vector<size_t> Positions(const std::vector<std::string>& headings, const Column& column,
                              const GivenHeadings& given);
bool Fits(const std::vector<std::string>& headings, const Layouts& layouts,
          const GivenHeadings& given);

// It looks at the first lines alone.
std::optional<Header> FindHeader(std::string_view text, const Layouts& layouts,
                                 const GivenHeadings& given);

// Why FindHeader finds none, with the columns that the nearest row lacks.
std::string DescribeLack(std::string_view text, const Layouts& layouts, const GivenHeadings& given);

// What is likely to be the header of a table whose headings are not known: the first of the widest
// rows.
std::vector<std::string> GuessHeadings(std::string_view text);

}  // namespace matchprobe::formats
