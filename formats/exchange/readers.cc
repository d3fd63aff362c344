#include "formats/exchange/readers.h"

namespace matchprobe::formats {

absl::Status ReadExchange(const PoolFile& file, const ArcsTableOptions& options,
                          ExchangeBuilder& pool) {
  switch (file.format) {
    case PoolFormat::kRegistrySheet:
      return ReadRegistrySheet(file, pool);
    case PoolFormat::kPrefLib:
      return ReadPrefLib(file, pool);
    case PoolFormat::kOldPrefLib:
      return ReadOldPrefLib(file, pool);
    case PoolFormat::kTrimble:
      return ReadTrimble(file, pool);
    case PoolFormat::kUkXml:
      return ReadUkXml(file, pool);
    case PoolFormat::kUkJson:
      return ReadUkJson(JsonRoot(file), pool);
    case PoolFormat::kKepJson:
      return ReadKepJson(JsonRoot(file), pool);
    case PoolFormat::kKepYaml:
      return ReadKepYaml(JsonRoot(file), pool);
    case PoolFormat::kMarketJson:
    case PoolFormat::kPackingJson:
      return Place::InFile(file.path).Refuse(
          "this holds items, not an exchange; add them with 'matchprobe item add'");
    default:
      return ReadArcsTable(file, options, pool);
  }
}

}  // namespace matchprobe::formats
