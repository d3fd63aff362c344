#include "formats/trees/xml_tree.h"

#include <algorithm>
#include <pugixml.hpp>

#include "absl/strings/ascii.h"
#include "formats/text/text.h"
#include "formats/trees/scalars.h"
#include "formats/trees/tree_builder.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

// Finds the line of a byte.
class LineIndex {
 public:
  LineIndex(const std::string& path, std::string_view text) : file_(Place::InFile(path)) {
    for (size_t i = 0; i + 1 < text.size(); ++i) {
      if (text[i] == '\n') line_ends_.push_back(static_cast<ptrdiff_t>(i));
    }
  }

  Place At(ptrdiff_t offset) const {
    const auto end = std::ranges::lower_bound(line_ends_, offset);
    return file_.Line(static_cast<int>(end - line_ends_.begin()) + 1);
  }

 private:
  Place file_;
  std::vector<ptrdiff_t> line_ends_;
};

absl::StatusOr<XmlElement> CopyElement(pugi::xml_node node, const LineIndex& lines, int depth) {
  XmlElement element{.name = node.name(), .place = lines.At(node.offset_debug())};
  if (depth > kMaxNesting)
    return element.place.Refuse("elements are nested more than ", kMaxNesting, " deep");
  for (const pugi::xml_attribute attribute : node.attributes()) {
    element.children.push_back({.name = attribute.name(),
                                .place = element.place,
                                .text = std::string(Trim(attribute.value())),
                                .is_attribute = true});
  }
  for (const pugi::xml_node child : node.children()) {
    if (child.type() == pugi::node_element) {
      ASSIGN_OR_RETURN(XmlElement copy, CopyElement(child, lines, depth + 1));
      element.children.push_back(std::move(copy));
    } else {
      element.text += child.value();
    }
  }
  absl::StripAsciiWhitespace(&element.text);
  return element;
}

}  // namespace

size_t CountXmlNodes(std::string_view text) {
  size_t count = 0;
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == '=' || (text[i] == '<' && text[i + 1] != '/')) ++count;
  }
  return count;
}

absl::StatusOr<XmlElement> ParseXml(const std::string& path, std::string_view text) {
  if (CountXmlNodes(text) > kMaxValues) return TooManyValues(Place::InFile(path));
  const LineIndex lines(path, text);
  pugi::xml_document document;
  const pugi::xml_parse_result result = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (!result) {
    const bool is_at_end = text.find('<', result.offset + 1) == std::string_view::npos;
    return lines.At(result.offset)
        .Refuse("this is not well-formed XML (", result.description(), ")",
                is_at_end ? "; the file may be cut short" : "");
  }
  const pugi::xml_node root = document.document_element();
  for (const pugi::xml_node node : document.children()) {
    const Place place = lines.At(node.offset_debug());
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
      return place.Refuse(
          "the DOCTYPE declares entities, which are never expanded; write them out");
    }
    if (node.type() == pugi::node_element && node != root) {
      return place.Refuse("the file has a second root element, ", Quote(node.name()));
    }
  }
  return CopyElement(root, lines, 1);
}

absl::StatusOr<const XmlElement*> FindChild(const XmlElement& parent, std::string_view name) {
  const XmlElement* found = nullptr;
  for (const XmlElement& child : parent.children) {
    if (child.name != name) continue;
    if (found != nullptr)
      return child.place.Refuse(Quote(parent.name), " has ", Quote(name), " twice");
    found = &child;
  }
  return found;
}

absl::StatusOr<std::vector<const XmlElement*>> ListedIn(const XmlElement& parent,
                                                        std::string_view list,
                                                        std::string_view item) {
  std::vector<const XmlElement*> items;
  for (const XmlElement& holder : parent.children) {
    if (holder.name != list) continue;
    const auto refuse = [&](const Place& place, const std::string& found) {
      return place.Refuse("expected ", Quote(item), " elements in ", Quote(list), ", but found ",
                          Quote(found));
    };
    if (!holder.text.empty()) return refuse(holder.place, holder.text);
    for (const XmlElement& child : holder.children) {
      if (child.is_attribute) continue;
      if (child.name != item) return refuse(child.place, child.name);
      items.push_back(&child);
    }
  }
  return items;
}

absl::StatusOr<std::string> ChildId(const XmlElement& parent, std::string_view name) {
  ASSIGN_OR_RETURN(const XmlElement* child, FindChild(parent, name));
  if (child == nullptr) return parent.place.Refuse(Quote(parent.name), " has no ", Quote(name));
  return ReadId(child->text, child->place);
}

absl::StatusOr<std::optional<double>> ChildNumber(const XmlElement& parent, std::string_view name) {
  ASSIGN_OR_RETURN(const XmlElement* child, FindChild(parent, name));
  if (child == nullptr || child->text.empty()) return std::nullopt;
  ASSIGN_OR_RETURN(const double number, ReadNumber(Trim(child->text), child->place));
  return std::optional(number);
}

absl::StatusOr<std::optional<bool>> ChildFlag(const XmlElement& parent, std::string_view name) {
  ASSIGN_OR_RETURN(const XmlElement* child, FindChild(parent, name));
  if (child == nullptr || child->text.empty()) return std::nullopt;
  const std::optional<bool> flag = ParseFlag(child->text);
  if (!flag) return child->place.Refuse(Quote(child->text), " is neither true nor false");
  return flag;
}

}  // namespace matchprobe::formats
