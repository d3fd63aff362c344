#pragma once

#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_join.h"
#include "status/reason.h"
#include "status/suggestion.h"

namespace matchprobe {

// The one among a kind's strategies, or the like, that has this name.
template <typename Strategies>
absl::StatusOr<const std::ranges::range_value_t<Strategies>*> FindNamed(
    const Strategies& strategies, std::string_view name, const char* what = "strategy") {
  for (const auto& strategy : strategies) {
    if (name == strategy.name) return &strategy;
  }
  std::vector<std::string> names;
  names.reserve(std::ranges::size(strategies));
  for (const auto& strategy : strategies) names.emplace_back(strategy.name);
  return Error(reason::kInvalidValue, "there is no ", what, " ", Quote(name), "; choose one of ",
               absl::StrJoin(names, ", "), Suggestion(name, names));
}

}  // namespace matchprobe
