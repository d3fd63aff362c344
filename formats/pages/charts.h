// Charts in SVG. A strategy has the same colour in each.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "matchprobe/v1/dating.pb.h"
#include "matchprobe/v1/simulation.pb.h"
#include "proto/lists.h"

namespace matchprobe::formats::html {

// A bar for each strategy with two standard errors on either side, the bound as a line, and a bar
// for what was `won` in fact, if that is given.
std::string StrategyChart(const v1::Simulation& simulation, std::optional<double> won);

// The weight that was `won` after each round so far, and what each strategy expects from the end of
// round `start` on.
std::string ProgressChart(const v1::Simulation& simulation, int start,
                          const std::vector<double>& won);

// What was predicted against what was observed, with two standard errors. `what` is such as
// "Yeses".
std::string CalibrationChart(const List<v1::CalibrationBand>& bands, const std::string& what);

// The transplants of each policy so far, period by period.
std::string PeriodChart(const v1::Simulation& simulation);

// A few values for each of some labels, side by side as shares of the whole.
struct Shares {
  std::string name;
  std::vector<double> values;
};
std::string ShareChart(const char* title, const std::vector<std::string>& labels,
                       const std::vector<Shares>& series);

}  // namespace matchprobe::formats::html
