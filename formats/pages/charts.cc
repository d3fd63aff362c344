#include "formats/pages/charts.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "absl/strings/str_format.h"
#include "formats/pages/page.h"
#include "formats/words/printable.h"

namespace matchprobe::formats::html {
namespace {

using absl::StrAppendFormat;

constexpr int kWidth = 480;
constexpr const char* kInk = "#1c2430";

// Okabe and Ito's, which the colour-blind can tell apart.
const char* ColourOf(size_t strategy) {
  constexpr std::array kColours = {"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                   "#56b4e9", "#d55e00", "#b8a900", "#7c8696"};
  return kColours[strategy % kColours.size()];
}

// Maps values from 0 up to `most` onto pixels.
class Axis {
 public:
  Axis(double most, double from, double to) : most_(most > 0 ? most : 1), from_(from), to_(to) {}

  double operator()(double value) const { return std::lerp(from_, to_, value / most_); }

  // Round values, no closer than `least_step`.
  std::vector<double> Ticks(double least_step = 0) const {
    double step = std::pow(10, std::floor(std::log10(most_ / 6)));
    for (const double factor : {2.0, 2.5, 2.0}) {
      if (most_ / step > 6) step *= factor;
    }
    step = std::max(step, least_step);
    std::vector<double> ticks;
    for (int i = 0; i <= 6 && i * step <= most_; ++i) ticks.push_back(i * step);
    return ticks;
  }

 private:
  double most_;
  double from_;
  double to_;
};

std::string Short(double value) {
  return value >= 1e4 && value < 1e6 ? absl::StrFormat("%.0f", value)
                                     : absl::StrFormat("%.4g", value);
}

void AddLine(std::string& svg, const char* attributes, double x1, double y1, double x2, double y2) {
  StrAppendFormat(&svg, R"(<line %s x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f"/>)", attributes, x1, y1,
                  x2, y2);
}

void AddLabel(std::string& svg, const char* anchor, double x, double y, const std::string& text) {
  StrAppendFormat(&svg, R"(<text text-anchor="%s" x="%.1f" y="%.1f">%s</text>)", anchor, x, y,
                  Text(text));
}

std::string Svg(const char* label, double height, const std::string& contents) {
  return absl::StrFormat(
      "<svg role=\"img\" aria-label=\"%s\" width=\"%d\" viewBox=\"0 0 %d %.0f\">%s</svg>\n", label,
      kWidth, kWidth, height, contents);
}

struct Series {
  std::string name;
  const char* colour;
  int first_round;
  std::vector<double> values;
};

std::string Key(const char* colour, const std::string& name) {
  return absl::StrFormat(
      R"(<span class="box"><span class="key" style="background:%s"></span>%s</span> )", colour,
      Text(name));
}

std::string LineChart(const char* title, const std::vector<Series>& lines,
                      std::optional<double> bound) {
  double most = bound.value_or(0);
  int rounds = 1;
  for (const Series& line : lines) {
    most = std::max(most, std::ranges::max(line.values));
    rounds = std::max(rounds, line.first_round + static_cast<int>(line.values.size()) - 1);
  }

  constexpr double kBottom = 170;
  const Axis x(rounds, 52, kWidth - 16);
  const Axis y(most, kBottom, 22);
  std::string svg;
  for (const double tick : y.Ticks()) {
    AddLine(svg, R"(class="grid")", x(0), y(tick), x(rounds), y(tick));
    AddLabel(svg, "end", x(0) - 6, y(tick) + 4, Short(tick));
  }
  for (const double tick : x.Ticks(1))
    AddLabel(svg, "middle", x(tick), kBottom + 16, tick == 0 ? "start" : Short(tick));
  if (bound) {
    AddLine(svg, R"(class="bound")", x(0), y(*bound), x(rounds), y(*bound));
    AddLabel(svg, "end", x(rounds), y(*bound) - 9, "upper bound " + Short(*bound));
  }
  std::string keys;
  for (const Series& line : lines) {
    std::string points;
    int round = line.first_round;
    for (const double value : line.values)
      StrAppendFormat(&points, "%.1f,%.1f ", x(round++), y(value));
    StrAppendFormat(&svg, R"(<polyline points="%s" fill="none" stroke="%s" stroke-width="2.5"/>)",
                    points, line.colour);
    keys += Key(line.colour, line.name);
  }
  return Svg(title, kBottom + 22, svg) + "<p><small>" + keys + "</small></p>\n";
}

}  // namespace

std::string StrategyChart(const v1::Simulation& simulation, std::optional<double> won) {
  constexpr double kTop = 22;
  constexpr double kRow = 44;
  const double bound = simulation.bounds().upper_bound();
  double most = std::max(bound, won.value_or(0));
  for (const v1::StrategyResult& result : simulation.results())
    most = std::max(most, result.mean() + 2 * result.standard_error());
  const Axis x(most, 4, kWidth - 16);
  const double bottom = kTop + kRow * (simulation.results_size() + (won ? 1 : 0)) + 6;

  std::string svg;
  for (const double tick : x.Ticks()) {
    AddLine(svg, R"(class="grid")", x(tick), kTop, x(tick), bottom);
    AddLabel(svg, "middle", x(tick), bottom + 14, Short(tick));
  }
  double y = kTop;
  const auto add_bar = [&](const char* colour, double value, const std::string& label) {
    AddLabel(svg, "start", x(0) + 3, y + 15, label);
    StrAppendFormat(&svg, R"(<rect x="%.1f" y="%.1f" width="%.1f" height="20" fill="%s"/>)", x(0),
                    y + 20, x(value) - x(0), colour);
    y += kRow;
  };
  for (int i = 0; i < simulation.results_size(); ++i) {
    const v1::StrategyResult& result = simulation.results(i);
    const double margin = 2 * result.standard_error();
    const double middle = y + 30;
    add_bar(ColourOf(i), result.mean(),
            absl::StrFormat("%s: %s ± %.2g, %s of the bound", result.strategy(),
                            Short(result.mean()), margin, Percent(result.share_of_bound())));
    const std::array ends = {x(std::max(0.0, result.mean() - margin)), x(result.mean() + margin)};
    AddLine(svg, R"(class="error" stroke="#000")", ends[0], middle, ends[1], middle);
    for (const double end : ends)
      AddLine(svg, R"(stroke="#000")", end, middle - 6, end, middle + 6);
  }
  if (won) add_bar(kInk, *won, "won in fact: " + Short(*won));
  AddLine(svg, R"(class="bound")", x(bound), kTop - 4, x(bound), bottom);
  AddLabel(svg, bound > most / 2 ? "end" : "start", x(bound), kTop - 9,
           "upper bound " + Short(bound));
  return Svg("The strategies against the upper bound", bottom + 20, svg);
}

std::string ProgressChart(const v1::Simulation& simulation, int start,
                          const std::vector<double>& won) {
  std::vector<Series> lines;
  for (const v1::StrategyResult& result : simulation.results()) {
    Series line{result.strategy(), ColourOf(lines.size()), start, {simulation.matched_weight()}};
    for (const double mean : result.mean_by_round())
      line.values.push_back(simulation.matched_weight() + mean);
    lines.push_back(std::move(line));
  }
  if (!won.empty()) {
    lines.push_back({"won in fact", kInk, 0, {0}});
    lines.back().values.insert(lines.back().values.end(), won.begin(), won.end());
  }
  const double bound = simulation.matched_weight() + simulation.bounds().upper_bound();
  return LineChart("The weight won after each round", lines, bound);
}

std::string CalibrationChart(const List<v1::CalibrationBand>& bands, const std::string& what) {
  constexpr double kBottom = 250;
  const Axis x(1, 52, kWidth - 24);
  const Axis y(1, kBottom, 28);
  std::string svg;
  for (const double tick : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    AddLine(svg, R"(class="grid")", x(0), y(tick), x(1), y(tick));
    AddLabel(svg, "end", x(0) - 6, y(tick) + 4, Percent(tick, 0));
    AddLabel(svg, "middle", x(tick), kBottom + 16, Percent(tick, 0));
  }
  AddLabel(svg, "start", 0, 14, what + " in fact");
  AddLabel(svg, "middle", x(0.5), kBottom + 34, "The chance that was predicted");
  AddLine(svg, R"(class="bound")", x(0), y(0), x(1), y(1));
  for (const v1::CalibrationBand& band : bands) {
    const double margin = 2 * std::sqrt(band.predicted() * (1 - band.predicted()) / band.count());
    AddLine(svg, R"(stroke="#7c8696")", x(band.predicted()),
            y(std::max(0.0, band.observed() - margin)), x(band.predicted()),
            y(std::min(1.0, band.observed() + margin)));
    StrAppendFormat(
        &svg,
        R"(<circle cx="%.1f" cy="%.1f" r="5" fill="%s"><title>%s predicted, %s observed, of %d</title></circle>)",
        x(band.predicted()), y(band.observed()), ColourOf(0), Percent(band.predicted(), 0),
        Percent(band.observed(), 0), band.count());
  }
  return Svg("Predicted against observed", kBottom + 40, svg);
}

std::string PeriodChart(const v1::Simulation& simulation) {
  std::vector<Series> lines;
  for (const v1::StrategyResult& result : simulation.results()) {
    Series line{result.strategy(), ColourOf(lines.size()), 0, {0}};
    std::ranges::copy(result.programme().transplants_by_period(), std::back_inserter(line.values));
    lines.push_back(std::move(line));
  }
  return LineChart("The transplants so far, by period", lines, std::nullopt);
}

std::string ShareChart(const char* title, const std::vector<std::string>& labels,
                       const std::vector<Shares>& series) {
  constexpr double kBottom = 170;
  const Axis x(static_cast<double>(labels.size()), 52, kWidth - 16);
  const Axis y(1, kBottom, 14);
  std::string svg;
  for (const double tick : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    AddLine(svg, R"(class="grid")", x(0), y(tick), kWidth - 16, y(tick));
    AddLabel(svg, "end", x(0) - 6, y(tick) + 4, Percent(tick, 0));
  }
  for (int i = 0; i < std::ssize(labels); ++i)
    AddLabel(svg, "middle", x(i + 0.5), kBottom + 16, labels[i]);
  std::string keys;
  const double width = 0.8 / static_cast<double>(series.size());
  for (int k = 0; k < std::ssize(series); ++k) {
    keys += Key(ColourOf(k), series[k].name);
    for (int i = 0; i < std::ssize(labels); ++i) {
      const double share = series[k].values[i];
      StrAppendFormat(
          &svg,
          R"(<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"><title>%s</title></rect>)",
          x(i + 0.1 + (k * width)), y(share), x(0.9 * width) - x(0), y(0) - y(share), ColourOf(k),
          Percent(share, 0));
    }
  }
  return Svg(title, kBottom + 22, svg) + "<p><small>" + keys + "</small></p>\n";
}

}  // namespace matchprobe::formats::html
