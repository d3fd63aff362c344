// Spreads a loop over the cores, through oneTBB.
//
// The blocks depend on the loop alone. So if each block writes only what is its own, the result
// does not depend on the number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "absl/functional/function_ref.h"
#include "core/ids.h"

namespace matchprobe {

// Calls `work(first, last)` for blocks of `block_size` that cover 0 up to `count`, in any order.
void ForEachBlock(size_t count, size_t block_size,
                  absl::FunctionRef<void(size_t first, size_t last)> work);

// The same, and adds up what the blocks return, in their order.
double SumOverBlocks(size_t count, size_t block_size,
                     absl::FunctionRef<double(size_t first, size_t last)> work);

// By key, and then by position.
void SortInParallel(std::span<std::pair<uint64_t, size_t>> keys);

// Blocks of this many light steps are worth the cost of handing them out.
inline constexpr size_t kLightBlock = 16384;

// Adds up `term(id)`, which is a light step, over the ids of `values`.
template <typename Id, typename T>
double SumOver(const IdVector<Id, T>& values, const auto& term) {
  return SumOverBlocks(values.size(), kLightBlock, [&](size_t first, size_t last) {
    double sum = 0;
    for (const Id id : IdRange<Id>(first, last)) sum += term(id);
    return sum;
  });
}

}  // namespace matchprobe
