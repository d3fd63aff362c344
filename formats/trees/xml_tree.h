// XML read without entities, into elements that know their line.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/place.h"

namespace matchprobe::formats {

struct XmlElement {
  std::string name;
  Place place;
  // Without the white space around it.
  std::string text;
  // Its attributes, which have only a text, and then its elements.
  std::vector<XmlElement> children;
  bool is_attribute = false;
};

// About how many elements and attributes the text has, in a fraction of the time that parsing
// takes.
size_t CountXmlNodes(std::string_view text);

// Gives the root of decoded text, whatever encoding its declaration names. Refuses a DOCTYPE that
// declares entities, and what is past the limits of limits.h. Never opens another file.
absl::StatusOr<XmlElement> ParseXml(const std::string& path, std::string_view text);

// Null if there is none, and an error if there are several.
absl::StatusOr<const XmlElement*> FindChild(const XmlElement& parent, std::string_view name);
// The elements `item` within any child `list`. Another element there is an error.
absl::StatusOr<std::vector<const XmlElement*>> ListedIn(const XmlElement& parent,
                                                        std::string_view list,
                                                        std::string_view item);

// The value of the child `name`. A number or flag that is missing or empty is none.
absl::StatusOr<std::string> ChildId(const XmlElement& parent, std::string_view name);
absl::StatusOr<std::optional<double>> ChildNumber(const XmlElement& parent, std::string_view name);
absl::StatusOr<std::optional<bool>> ChildFlag(const XmlElement& parent, std::string_view name);

}  // namespace matchprobe::formats
