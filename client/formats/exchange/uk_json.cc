#include "client/formats/exchange/json_entries.h"
#include "client/formats/exchange/readers.h"
#include "client/formats/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

absl::Status ReadUkJsonDonor(const JsonValue& entry, ExchangeBuilder& pool) {
  StatedDonor stated;
  ASSIGN_OR_RETURN(stated.id, ReadId(entry.key(), entry.place()));
  ASSIGN_OR_RETURN(stated.recipients, entry["sources"].Ids());
  ASSIGN_OR_RETURN(stated.altruistic, entry["altruistic"].Flag());
  ASSIGN_OR_RETURN(const DonorIndex donor, pool.AddDonor(stated, entry.place()));
  ASSIGN_OR_RETURN(const std::vector<JsonValue> matches, entry["matches"].ObjectsInArray());
  for (const JsonValue& match : matches) {
    ASSIGN_OR_RETURN(const std::string id, match["recipient"].Id());
    ASSIGN_OR_RETURN(const ArcValues values, ReadJsonArcValues(match));
    RETURN_IF_ERROR(
        pool.AddArc(donor, pool.NameRecipient(id, match.place()), values, match.place()));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadUkJson(const JsonValue& root, ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const std::vector<JsonValue> recipients, root["recipients"].ObjectsByKey());
  for (const JsonValue& recipient : recipients) {
    ASSIGN_OR_RETURN(const std::string id, ReadId(recipient.key(), recipient.place()));
    ASSIGN_OR_RETURN(const std::optional<double> cpra, ReadJsonCpra(recipient));
    RETURN_IF_ERROR(pool.ListRecipient(id, cpra, recipient.place()));
  }
  ASSIGN_OR_RETURN(const std::vector<JsonValue> donors, root["data"].ObjectsByKey());
  for (const JsonValue& donor : donors) RETURN_IF_ERROR(ReadUkJsonDonor(donor, pool));
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
