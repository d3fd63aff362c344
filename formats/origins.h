// Where the entries of a request came from, so that the server's `pairs[3].probability` can be told
// to the user as a place in a file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "formats/place.h"
#include "proto/lists.h"

namespace matchprobe::formats {

// The entries of a list that came from one table.
struct Lines {
  Place table = Place::InTable("");
  std::vector<int> numbers;

  Place operator[](size_t entry) const { return table.Line(numbers[entry]); }
};

class Origins {
 public:
  // Notes the origin of the next entry of `list`.
  void Add(const std::string& list, Place place) { places_[list].push_back(std::move(place)); }
  // Notes those of all its entries, in place of any noted before.
  void Set(const std::string& list, std::vector<Place> places) {
    lines_.erase(list);
    places_[list] = std::move(places);
  }
  // The same for the millions of rows of one table.
  void Set(const std::string& list, Lines lines) {
    places_.erase(list);
    lines_.insert_or_assign(list, std::move(lines));
  }
  // Notes that a JSON file has `list` just as the request does, to any depth.
  void Mirror(const std::string& list, const std::string& file) { mirrors_[list] = file; }
  // Notes what the file calls a field of an entry.
  void Rename(const std::string& field, const std::string& name) { names_[field] = name; }
  std::optional<Place> Of(const std::string& list, size_t entry) const;

  // Restates an error about an entry of any list. Others pass unchanged.
  absl::Status Locate(const absl::Status& status) const;
  List<v1::EntryOrigin> ToProto() const;

 private:
  std::map<std::string, std::vector<Place>> places_;
  std::map<std::string, Lines> lines_;  // These come before any places of the same list.
  std::map<std::string, std::string> mirrors_;
  std::map<std::string, std::string> names_;
};

}  // namespace matchprobe::formats
