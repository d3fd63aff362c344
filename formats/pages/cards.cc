#include "formats/pages/cards.h"

#include "absl/strings/str_cat.h"
#include "formats/pages/page.h"
#include "formats/words/printable.h"

namespace matchprobe::formats::html {

namespace {

std::string Card(const v1::Pool& pool, const v1::GuestCard& card) {
  std::string rows;
  int round = 1;
  const auto sit_out_before = [&](int next) {
    if (round < next)
      rows +=
          absl::StrCat("<tr><td>", round, round + 1 < next ? absl::StrCat("&ndash;", next - 1) : "",
                       "</td><td colspan=\"4\"><small>No date</small></td></tr>\n");
    round = next + 1;
  };
  for (const v1::CardEntry& entry : card.entries()) {
    sit_out_before(entry.round());
    rows += Row({std::to_string(entry.round()), absl::StrCat("<b>", entry.table(), "</b>"),
                 Name(entry.partner_label()), "&#9744;", "&#9744;"});
  }
  sit_out_before(pool.progress().round_count() + 1);
  return "<section class=\"guest\"><h2>" + Name(card.label()) + "</h2>\n<small>" + Name(pool.id()) +
         ". Would you like to meet again? Nobody sees your answer unless you both say "
         "yes.</small>\n" +
         TableOf({"Round", "Table", "With", "Yes", "No"}, rows) + "</section>\n";
}

std::string Letter(const v1::Pool& pool, const v1::GuestCard& card) {
  std::string rows;
  int count = 0;
  for (const v1::CardEntry& entry : card.entries()) {
    if (!entry.is_match()) continue;
    ++count;
    rows += Row({Name(entry.partner_label()), std::to_string(entry.round()),
                 Name(entry.partner_contact())});
  }
  return absl::StrCat("<section class=\"letter\"><h2>", Name(card.label()),
                      "</h2>\n<p>Thank you for coming to ", Name(pool.id()), ". ",
                      count == 0 ? "You have no match this time.</p>\n"
                                 : "You have " + Count(count, "match", "matches") +
                                       ": you both said yes.</p>\n" +
                                       TableOf({"Who", "Round", "Contact"}, rows),
                      "</section>\n");
}

}  // namespace

std::string CardsPage(const v1::Pool& pool, const List<v1::GuestCard>& cards) {
  std::string body =
      "<p class=\"note screen\">Print this, and cut along the dashed lines.</p>\n<div "
      "class=\"guests\">\n";
  for (const v1::GuestCard& card : cards) body += Card(pool, card);
  return Page(pool.id() + ": cards", body + "</div>\n");
}

std::string ResultsPage(const v1::Pool& pool, const List<v1::GuestCard>& cards) {
  std::string body = cards.size() > 1 ? "<p class=\"note screen\">This prints a sheet for each "
                                        "guest. Give each only their own.</p>\n"
                                      : "";
  for (const v1::GuestCard& card : cards) body += Letter(pool, card);
  return Page(pool.id() + ": matches", body);
}

}  // namespace matchprobe::formats::html
