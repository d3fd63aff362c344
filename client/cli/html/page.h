// Pages that need no other file and run no script. Whatever a user wrote goes through Text.
#pragma once

#include <string>
#include <string_view>

#include "client/cli/roster.h"

namespace matchprobe::cli::html {

// Printable, and safe between tags or within quotes.
std::string Text(std::string_view text);
// The same between tags, kept from reordering what stands around it.
std::string Name(std::string_view text);

// `title` is text, and `body` is HTML.
std::string Page(std::string_view title, std::string_view body);

// A section on who sits out and why. Empty if nobody does.
std::string SitOutList(const List<v1::SitOut>& sit_outs, const Roster& roster, size_t most_named);

}  // namespace matchprobe::cli::html
