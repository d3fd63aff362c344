// How often crossmatches have passed, beside how often they were expected to.
#pragma once

#include <span>

#include "core/exchange/state.h"

namespace matchprobe::exchange {

struct BandRate {
  int count = 0;
  int passed = 0;
  double predicted = 0;  // How many were expected to pass.
};

// For each of the bands, of the results whose recipient had a cPRA.
// One for each band, and a last one for the results without a cPRA.
std::vector<BandRate> RatesByBand(std::span<const CpraBand> bands,
                                  std::span<const Crossmatch> results);

// The bands with probabilities from those rates. Each starts from its own, which counts as ten
// results, and neighbours are pooled wherever a higher cPRA would come out likelier to pass.
std::vector<CpraBand> FitBands(std::span<const CpraBand> bands, std::span<const BandRate> rates);

}  // namespace matchprobe::exchange
