#include "formats/pages/round_drawing.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <numbers>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "formats/pages/page.h"
#include "formats/text/text.h"
#include "formats/words/words.h"

namespace matchprobe::formats::html {
namespace {

using absl::StrAppendFormat;
using Point = std::complex<double>;

constexpr int kMostCards = 1000;
constexpr size_t kMostNamed = 500;

const char* ClassOf(v1::Outcome outcome) {
  if (outcome == v1::OUTCOME_SUCCESS || outcome == v1::OUTCOME_PARTIAL) return "success";
  if (outcome == v1::OUTCOME_FAILURE) return "failure";
  return outcome == v1::OUTCOME_UNSPECIFIED || outcome == v1::OUTCOME_PENDING ? "open" : "idle";
}

double Thickness(double probability) { return 1 + 4 * probability; }

std::string Card(const char* kind, const std::string& title, const v1::Probe& probe,
                 const std::string& contents) {
  const bool has_ended =
      probe.outcome() != v1::OUTCOME_UNSPECIFIED && probe.outcome() != v1::OUTCOME_PENDING;
  return absl::StrFormat(
      "<div class=\"card %s %s\"><small>%s &middot; %s &middot; %s</small>%s</div>\n", kind,
      ClassOf(probe.outcome()), Text(title), Percent(probe.probability(), 0),
      has_ended ? Text(DescribeOutcome(probe)) : absl::StrFormat("worth %.3g", probe.weight()),
      contents);
}

std::string DrawLink(const std::string& left, const std::string& right, double probability) {
  return absl::StrFormat(
      R"(<div>%s<svg viewBox="0 0 48 12"><line x1="6" y1="6" x2="42" y2="6" stroke-width="%.1f"/>)"
      R"(<circle cx="6" cy="6" r="5"/><circle cx="42" cy="6" r="5"/></svg>%s</div>)",
      Name(left), Thickness(probability), Name(right));
}

// SVG does not wrap text.
std::string Clip(const std::string& text) {
  constexpr int kMostCharacters = 13;
  std::string_view rest = text;
  for (int i = 0; i < kMostCharacters && !rest.empty(); ++i) TakeCharacter(rest);
  return rest.empty() ? text : text.substr(0, text.size() - rest.size()) + "…";
}

// A recipient is a dot, and a donor who starts a chain a square.
void AddPerson(std::string& svg, Point at, double label_offset, const std::string& name,
               bool is_donor) {
  svg += is_donor ? absl::StrFormat(R"(<rect x="%.1f" y="%.1f" width="12" height="12"/>)",
                                    at.real() - 6, at.imag() - 6)
                  : absl::StrFormat(R"(<circle cx="%.1f" cy="%.1f" r="6"/>)", at.real(), at.imag());
  StrAppendFormat(&svg,
                  R"(<text text-anchor="middle" x="%.1f" y="%.1f">%s<title>%s</title></text>)",
                  at.real(), at.imag() + label_offset, Text(Clip(name)), Text(name));
}

// It keeps `aside` of the straight line, so that the two arrows of a swap stay apart.
void AddArrow(std::string& svg, Point from, Point to, double aside,
              const v1::Transplant& transplant) {
  const Point along = (to - from) / std::abs(to - from);
  const Point start = from + along * Point(10, aside);
  const Point tip = to + along * Point(-9, aside);
  const Point base = tip - along * 9.0;
  const Point left = base + along * Point(0, 5);
  const Point right = base - along * Point(0, 5);
  StrAppendFormat(
      &svg,
      R"(<g class="%s"><title>%s to %s: %s</title><line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke-width="%.1f"/>)"
      R"(<path d="M%.1f %.1fL%.1f %.1fL%.1f %.1fZ"/></g>)",
      ClassOf(transplant.outcome()), Text(transplant.donor()), Text(transplant.recipient()),
      Percent(transplant.probability(), 0), start.real(), start.imag(), base.real(), base.imag(),
      Thickness(transplant.probability()) * 0.7, tip.real(), tip.imag(), left.real(), left.imag(),
      right.real(), right.imag());
}

std::string Svg(Point size, const std::string& contents) {
  return absl::StrFormat(R"(<svg width="%.0f" viewBox="0 0 %.0f %.0f">%s</svg>)", size.real(),
                         size.real(), size.imag(), contents);
}

std::string DrawCycle(const v1::Exchange& cycle, const Roster& roster) {
  const int count = cycle.transplants_size();
  const double radius = std::max(56.0, 17.0 * count);
  const Point centre(radius + 42, count == 2 ? 60 : radius + 24);
  const auto place = [&](int i) {
    return centre +
           std::polar(radius, std::numbers::pi * (2.0 * i / count - (count == 2 ? 1 : 0.5)));
  };
  std::string svg;
  double lowest = centre.imag();
  for (int i = 0; i < count; ++i) {
    AddArrow(svg, place(i - 1), place(i), count == 2 ? -6 : 0, cycle.transplants(i));
    AddPerson(svg, place(i), place(i).imag() < centre.imag() - 1 ? -11 : 25,
              roster.NameOf(cycle.transplants(i).recipient()), false);
    lowest = std::max(lowest, place(i).imag());
  }
  return Svg({2 * centre.real(), lowest + 32}, svg);
}

std::string DrawChain(const v1::Exchange& chain, const Roster& roster) {
  const auto place = [](int i) { return Point(42 + 100 * i, 60); };
  std::string svg;
  AddPerson(svg, place(0), 25, chain.transplants(0).donor(), true);
  for (int i = 0; i < chain.transplants_size(); ++i) {
    AddArrow(svg, place(i), place(i + 1), 0, chain.transplants(i));
    AddPerson(svg, place(i + 1), 25, roster.NameOf(chain.transplants(i).recipient()), false);
  }
  return Svg(place(chain.transplants_size()) + Point(42, 32), svg);
}

// The alternative that goes ahead, or else the best, and how many others there are.
std::string DrawGroup(const v1::Exchange& group, const Roster& roster) {
  std::string text;
  for (const v1::Route& route : group.alternatives(group.chosen()).routes()) {
    v1::Exchange part;
    for (const int i : route.transplants()) *part.add_transplants() = group.transplants(i);
    text += route.shape() == v1::SHAPE_CYCLE ? DrawCycle(part, roster) : DrawChain(part, roster);
  }
  if (group.has_chosen()) return text;
  return absl::StrCat(text, "<small>with ", Count(group.alternatives_size() - 1, "fallback"),
                      ", on ", Count(group.transplants_size(), "arc"), " in all</small>");
}

std::string Draw(int table, const v1::Probe& probe, const Roster& roster) {
  if (probe.has_exchange()) {
    const v1::Exchange& exchange = probe.exchange();
    if (exchange.shape() == v1::SHAPE_GROUP)
      return Card("group", "Group", probe, DrawGroup(exchange, roster));
    return exchange.shape() == v1::SHAPE_CYCLE
               ? Card("cycle", "Cycle", probe, DrawCycle(exchange, roster))
               : Card("chain", "Chain", probe, DrawChain(exchange, roster));
  }
  const std::string title = probe.has_offer() ? "Offer" : absl::StrCat("Table ", table);
  const auto& members = probe.participants();
  return Card(
      "pair", title, probe,
      probe.has_attempt()
          ? DrawLink(probe.attempt().item(), absl::StrJoin(members, ", "), probe.probability())
          : DrawLink(roster.NameOf(members[0]), roster.NameOf(members[1]), probe.probability()));
}

}  // namespace

std::string DrawRound(const List<v1::Probe>& probes, const Roster& roster) {
  if (probes.empty()) return "";
  std::string text = absl::StrCat("<p class=\"note\">The thicker a line, the likelier its success.",
                                  probes[0].has_exchange()
                                      ? " A dot is a recipient, and an arrow from it is their "
                                        "donor's kidney. A square is a donor who starts a chain."
                                      : "",
                                  "</p>\n<div class=\"cards\">\n");
  for (int i = 0; i < std::min(probes.size(), kMostCards); ++i)
    text += Draw(i + 1, probes[i], roster);
  text += "</div>\n";
  if (probes.size() > kMostCards)
    absl::StrAppend(&text, "<p>And ", probes.size() - kMostCards, " more.</p>\n");
  return text;
}

std::string SitOutList(const List<v1::SitOut>& sit_outs, const Roster& roster,
                       const PoolKind& kind) {
  if (sit_outs.empty()) return "";
  std::map<v1::SitOutReason, std::vector<std::string>> groups;
  for (const v1::SitOut& sit_out : sit_outs)
    groups[sit_out.reason()].push_back(Name(roster.NameOf(sit_out.participant_id())));
  std::string text = "<h2>Sitting out</h2>\n";
  for (auto& [reason, names] : groups) {
    const size_t count = names.size();
    names.resize(std::min(count, kMostNamed));
    absl::StrAppend(&text, "<p>", absl::StrJoin(names, ", "),
                    count > kMostNamed ? absl::StrCat(" and ", count - kMostNamed, " more") : "",
                    " <small>(", Describe(reason, kind), ")</small></p>\n");
  }
  return text;
}

}  // namespace matchprobe::formats::html
