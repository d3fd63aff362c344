// Where the entries of a request came from, so that the server's `pairs[3].probability` can be told
// to the user as a file, a line and a column.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace matchprobe::formats {

class Origins {
 public:
  // Notes the origin of the next entry of `list`.
  void Add(const std::string& list, const std::string& file, int line);
  int Line(const std::string& list, size_t entry) const { return places_.at(list)[entry].line; }

  // Restates an error about an entry of any list. Others pass unchanged.
  absl::Status Locate(const absl::Status& status) const;

 private:
  struct Place {
    int file;
    int line;
  };

  std::vector<std::string> files_;
  std::map<std::string, std::vector<Place>> places_;
};

}  // namespace matchprobe::formats
