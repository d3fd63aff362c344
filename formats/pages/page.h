// Pages that need no other file and run no script. Whatever a user wrote goes through Text.
#pragma once

#include <string>
#include <string_view>

namespace matchprobe::formats::html {

// Printable, and safe between tags or within quotes.
std::string Text(std::string_view text);
// The same between tags, kept from reordering what stands around it.
std::string Name(std::string_view text);

// `title` is text, and `body` is HTML.
std::string Page(std::string_view title, std::string_view body);

}  // namespace matchprobe::formats::html
