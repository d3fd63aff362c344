#include "core/parallel.h"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_sort.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace matchprobe {

void ForEachBlock(size_t count, size_t block_size,
                  absl::FunctionRef<void(size_t first, size_t last)> work) {
  if (count <= block_size) return work(0, count);
  tbb::parallel_for(size_t{0}, count, block_size,
                    [&](size_t first) { work(first, std::min(count, first + block_size)); });
}

double SumOverBlocks(size_t count, size_t block_size,
                     absl::FunctionRef<double(size_t first, size_t last)> work) {
  if (count <= block_size) return work(0, count);
  std::vector<double> sums(count / block_size + 1);
  ForEachBlock(count, block_size,
               [&](size_t first, size_t last) { sums[first / block_size] = work(first, last); });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

void SortInParallel(std::span<std::pair<uint64_t, size_t>> keys) {
  const auto is_before = [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : a.second < b.second;
  };
  if (keys.size() <= kLightBlock) return std::sort(keys.begin(), keys.end(), is_before);
  tbb::parallel_sort(keys.begin(), keys.end(), is_before);
}

}  // namespace matchprobe
