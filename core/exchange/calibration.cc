#include "core/exchange/calibration.h"

#include <algorithm>
#include <cmath>

namespace matchprobe::exchange {

std::vector<BandRate> RatesByBand(std::span<const CpraBand> bands,
                                  std::span<const Crossmatch> results) {
  std::vector<BandRate> rates(bands.size() + 1);
  for (const Crossmatch& each : results) {
    BandRate& rate =
        !each.cpra ? rates.back()
                   : rates[std::ranges::upper_bound(bands, *each.cpra, {}, &CpraBand::min_cpra) -
                           bands.begin() - 1];
    ++rate.count;
    rate.passed += static_cast<int>(each.result == Outcome::kSuccess);
    rate.predicted += each.predicted;
  }
  return rates;
}

std::vector<CpraBand> FitBands(std::span<const CpraBand> bands, std::span<const BandRate> rates) {
  constexpr double kPriorResults = 10;
  struct Block {
    double rate() const { return passed / count; }

    double passed;
    double count;
    size_t end;
  };
  std::vector<Block> blocks;
  for (size_t i = 0; i < bands.size(); ++i) {
    Block block{rates[i].passed + (kPriorResults * bands[i].probability),
                rates[i].count + kPriorResults, i + 1};
    for (; !blocks.empty() && blocks.back().rate() < block.rate(); blocks.pop_back())
      block = {block.passed + blocks.back().passed, block.count + blocks.back().count, block.end};
    blocks.push_back(block);
  }
  std::vector<CpraBand> fitted;
  for (const Block& block : blocks) {
    while (fitted.size() < block.end)
      fitted.push_back({bands[fitted.size()].min_cpra, std::round(block.rate() * 1000) / 1000});
  }
  return fitted;
}

}  // namespace matchprobe::exchange
