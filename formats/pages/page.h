// Pages that need no other file and run no script. Whatever a user wrote goes through Text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace matchprobe::formats::html {

// Printable, and safe between tags or within quotes.
std::string Text(std::string_view text);
// The same between tags, kept from reordering what stands around it.
std::string Name(std::string_view text);

// A box to tick before each.
std::string Boxes(const std::vector<std::string>& choices);

// These take HTML.
std::string Row(const std::vector<std::string>& cells, const std::string& tag = "td");
std::string TableOf(const std::vector<std::string>& headings, const std::string& rows);
std::string Note(const std::string& html);
// A number in large type, above what it counts.
std::string Figure(const std::string& value, const std::string& label);

// `title` is text, and `body` is HTML.
std::string Page(std::string_view title, std::string_view body);

}  // namespace matchprobe::formats::html
