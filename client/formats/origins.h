// Where the entries of a request came from, so that the server's `pairs[3].probability` can be told
// to the user as a place in a file.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "client/formats/place.h"

namespace matchprobe::formats {

class Origins {
 public:
  // Notes the origin of the next entry of `list`.
  void Add(const std::string& list, Place place) { places_[list].push_back(std::move(place)); }
  // Notes those of all its entries, in place of any noted before.
  void Set(const std::string& list, std::vector<Place> places) {
    places_[list] = std::move(places);
  }
  const Place& Of(const std::string& list, size_t entry) const { return places_.at(list)[entry]; }

  // Restates an error about an entry of any list. Others pass unchanged.
  absl::Status Locate(const absl::Status& status) const;

 private:
  std::map<std::string, std::vector<Place>> places_;
};

}  // namespace matchprobe::formats
