#include "core/market/preview.h"

#include <algorithm>
#include <iterator>

#include "core/market/strategy.h"

namespace matchprobe::market {

Preview PreviewVisit(const Pool& pool, TypeId type, int max_offers) {
  Preview preview;
  Visit visit = pool.NextVisit(type);
  std::vector<ItemId> declined;
  double reach = 1;
  while (const std::optional<ItemId> item = Decide(pool, visit).item) {
    preview.has_more = std::ssize(preview.offers) >= max_offers;
    if (preview.has_more) break;
    const Interest& interest = preview.offers.emplace_back(*pool.Lookup(type, *item));
    preview.expected_weight += reach * interest.probability * interest.weight;
    reach *= 1 - interest.probability;
    declined.insert(std::ranges::lower_bound(declined, *item), *item);
    visit.declined = declined;
    if (visit.patience_left) --*visit.patience_left;
  }
  return preview;
}

}  // namespace matchprobe::market
