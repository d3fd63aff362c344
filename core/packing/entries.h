// Checks an operator's entry, and gives the resource or item that it states.
#pragma once

#include <functional>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/packing/changes.h"

namespace matchprobe::packing {

using ResourceFinder = std::function<absl::StatusOr<ResourceId>(std::string_view)>;

// Lays the fields that the entry sets over `resource`.
absl::StatusOr<Resource> Overlay(Resource resource, const ResourceEntry& entry);
// The order of the entry's lists leaves no trace.
absl::StatusOr<Item> MakeItem(const ItemEntry& entry, const ResourceFinder& find);

// For a second entry of a list with the same id.
absl::Status Repeated(std::string_view id);

}  // namespace matchprobe::packing
