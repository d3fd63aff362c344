#include "formats/exchange/blood.h"

#include "absl/strings/str_replace.h"
#include "formats/text/text.h"

namespace matchprobe::formats {

std::optional<BloodGroup> BloodGroup::Parse(std::string_view text) {
  const std::string group = absl::StrReplaceAll(Simplify(text), {{"1", ""},
                                                                 {"2", ""},
                                                                 {"rh", ""},
                                                                 {"positive", ""},
                                                                 {"negative", ""},
                                                                 {"pos", ""},
                                                                 {"neg", ""}});
  if (!IsAmong(group, "o 0 a b ab")) return std::nullopt;
  return BloodGroup{group.starts_with('a'), group.ends_with('b')};
}

}  // namespace matchprobe::formats
