// Why those who are still in a pool have no date in a round.
#pragma once

#include <span>

#include "core/dating/pool.h"

namespace matchprobe::dating {

// For a round that is about to start with these dates, and has room for so many.
SitOuts ExplainSitOuts(const Pool& pool, int round, std::span<const Date> dates,
                       std::optional<int> tables);

}  // namespace matchprobe::dating
