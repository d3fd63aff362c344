// The parts of FileReader that read what markets and packing pools hold.
#include "formats/file_reader.h"
#include "formats/pools/item_readers.h"
#include "formats/pools/pool_format.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

absl::Span<const char* const> ListsOf(const PoolFile& file) {
  if (file.format == PoolFormat::kMarketJson) return kMarketLists;
  return kPackingLists;
}

}  // namespace

absl::StatusOr<v1::Contents> FileReader::NewItems(const std::string& path, bool for_packing) {
  ASSIGN_OR_RETURN(PoolFile file, OpenPoolFile(path, reading_));
  if (!HoldsItems(file.format)) {
    return Place::InFile(path).Refuse(
        R"(this is not the JSON of a market or a packing pool, which opens as {"items": [...]})");
  }
  if (for_packing && !HasBuyerLists(JsonRoot(file))) file.format = PoolFormat::kPackingJson;
  return ItemsIn(file);
}

absl::StatusOr<v1::Contents> FileReader::ItemPool(const PoolFile& file) {
  ASSIGN_OR_RETURN(v1::Contents contents, ItemsIn(file));
  for (const char* name : ListsOf(file)) {
    if (const JsonValue list = JsonRoot(file)[name]; list.IsNull()) {
      return list.place().Refuse("this list is missing; write [] if there are none yet");
    }
  }
  return contents;
}

absl::StatusOr<v1::Contents> FileReader::ItemsIn(const PoolFile& file) {
  v1::Contents contents;
  if (file.format == PoolFormat::kMarketJson) {
    ASSIGN_OR_RETURN(*contents.mutable_market(), ReadMarketJson(JsonRoot(file)));
  } else {
    ASSIGN_OR_RETURN(*contents.mutable_packing(), ReadPackingJson(JsonRoot(file)));
  }
  for (const char* list : ListsOf(file)) origins_.Mirror(list, file.path);
  return contents;
}

}  // namespace matchprobe::formats
