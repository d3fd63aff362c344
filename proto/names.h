// Resource names: `pools/{pool}`, and `pools/{pool}/{collection}/{id}` below it. An id may be any
// text, so within a name its `%` is written `%25` and its `/` is written `%2F`.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace matchprobe {

inline constexpr const char* kParticipants = "participants";
inline constexpr const char* kDonors = "donors";
inline constexpr const char* kItems = "items";
inline constexpr const char* kBuyers = "buyers";
inline constexpr const char* kResources = "resources";
inline constexpr const char* kRounds = "rounds";
inline constexpr const char* kProbes = "probes";

std::string PoolName(std::string_view pool_id);
std::string ChildName(std::string_view pool_id, const char* collection, std::string_view id);

// Returns the pool's id.
absl::StatusOr<std::string> ParsePoolName(std::string_view name);

struct Child {
  std::string pool_id;
  std::string id;
};
absl::StatusOr<Child> ParseChildName(std::string_view name, const char* collection);

}  // namespace matchprobe
