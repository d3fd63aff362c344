// ABO blood groups, by which a file's arcs are checked against its own people.
#pragma once

#include <optional>
#include <string_view>

namespace matchprobe::formats {

struct BloodGroup {
  // O, A, B or AB, in any case, with any subgroup or Rh sign. None for anything else.
  static std::optional<BloodGroup> Parse(std::string_view text);

  bool CanGiveTo(BloodGroup recipient) const {
    return (!has_a || recipient.has_a) && (!has_b || recipient.has_b);
  }
  const char* name() const { return has_a ? (has_b ? "AB" : "A") : (has_b ? "B" : "O"); }

  bool has_a = false;
  bool has_b = false;
};

}  // namespace matchprobe::formats
