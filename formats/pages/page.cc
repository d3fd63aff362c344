#include "formats/pages/page.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "formats/words/printable.h"

namespace matchprobe::formats::html {
namespace {

constexpr const char* kStyle = R"css(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 64rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; margin: 0 0 .3rem }
h2 { font-size: 1.1rem; margin: 1.6rem 0 .3rem; break-after: avoid }
p { margin: .3rem 0 }
.note, small { color: #566173 }
.figures { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem; margin-top: 1rem }
.figures b { display: block; font-size: 1.5rem }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr));
          gap: 0 2rem }
svg { display: block; max-width: 100%; height: auto; overflow: visible }
svg text { font-size: 12px; fill: #1c2430 }
.grid { stroke: #e1e5eb }
.bound { stroke: #1c2430; stroke-dasharray: 5 4 }
.key { display: inline-block; width: .9em; height: .9em; margin: 0 .3em -.1em .8em }
.cards { display: flex; flex-wrap: wrap; gap: .5rem; margin-top: .6rem }
.card { border: 1px solid #d5dae2; border-radius: 6px; padding: .35rem .6rem; break-inside: avoid;
        box-sizing: border-box; max-width: 100%; --ink: #2563a8 }
.pair { width: calc(25% - .375rem); min-width: 15rem; font-size: .9rem }
.pair div { display: grid; grid-template-columns: 1fr 3rem 1fr; gap: .35rem; align-items: center }
.pair div > :first-child { text-align: right }
.card line { stroke: var(--ink) }
.card circle, .card rect, .card path { fill: var(--ink) }
.card.success { background: #eaf6ee }
.success { --ink: #1d7a43 }
.failure { --ink: #b3372f }
.idle { --ink: #7c8696 }
table { border-collapse: collapse; width: 100%; margin-top: 1rem }
th, td { border: 1px solid #8a93a1; padding: .5rem .6rem; text-align: left }
th, td .box { white-space: nowrap; overflow-wrap: normal } .box { display: inline-block }
tr { break-inside: avoid }
.guests { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)) }
.guest { border: 1px dashed #8a93a1; padding: .8rem; break-inside: avoid }
.guest h2, .guest table { margin-top: .3rem } .guest td, .guest th { padding: .25rem .5rem }
.letter { border-top: 1px solid #d5dae2; margin-top: 1.5rem } .letter + .letter { break-before: page }
@media print { .screen, h1:has(+ .screen) { display: none } .letter { border: 0 } }
@media print { body { margin: 0; max-width: none } * { print-color-adjust: exact } }
)css";

}  // namespace

std::string Text(std::string_view text) {
  return absl::StrReplaceAll(
      Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string Name(std::string_view text) { return "<bdi>" + Text(text) + "</bdi>"; }

std::string Row(const std::vector<std::string>& cells, const std::string& tag) {
  return absl::StrCat("<tr><", tag, ">", absl::StrJoin(cells, "</" + tag + "><" + tag + ">"), "</",
                      tag, "></tr>\n");
}

std::string TableOf(const std::vector<std::string>& headings, const std::string& rows) {
  return "<table><thead>" + Row(headings, "th") + "</thead><tbody>\n" + rows + "</tbody></table>\n";
}

std::string Figure(const std::string& value, const std::string& label) {
  return "<div><b>" + value + "</b>" + label + "</div>";
}

std::string Page(std::string_view title, std::string_view body) {
  return absl::StrCat(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>)",
                      Text(title), "</title>\n<style>", kStyle, "</style></head>\n<body>\n<h1>",
                      Text(title), "</h1>\n", std::string(body), "</body></html>\n");
}

std::string Note(const std::string& html) { return "<p class=\"note\">" + html + "</p>\n"; }

std::string Boxes(const std::vector<std::string>& choices) {
  return absl::StrJoin(choices, " &emsp;", [](std::string* text, const std::string& choice) {
    *text += "<span class=\"box\">&#9744; " + Name(choice) + "</span>";
  });
}

}  // namespace matchprobe::formats::html
