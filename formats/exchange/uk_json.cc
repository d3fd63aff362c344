#include "formats/exchange/json_entries.h"
#include "formats/exchange/readers.h"
#include "formats/trees/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

// kep_solver's YAML has the shape of the UK JSON, with other names.
struct Dialect {
  const char* donors;
  const char* sources;
  const char* recipient;
};

absl::Status ReadDonor(const JsonValue& entry, const Dialect& dialect, ExchangeBuilder& pool) {
  const std::array keys = {Key{dialect.sources, kPairedWords}, Key{"matches", kArcWords},
                           kAltruisticKey};
  RETURN_IF_ERROR(
      pool.keys().Check(entry.Keys(), entry.place(), {keys, kBloodKeys, kAgeKeys, kStayKeys}));
  StatedDonor stated{.details = ReadJsonDetails(entry)};
  ASSIGN_OR_RETURN(stated.id, ReadId(entry.key(), entry.place()));
  ASSIGN_OR_RETURN(stated.recipients, entry[dialect.sources].Ids());
  ASSIGN_OR_RETURN(stated.altruistic, entry["altruistic"].Flag());
  stated.is_silent = !entry.Has(dialect.sources) && !stated.altruistic;
  ASSIGN_OR_RETURN(const DonorIndex donor, pool.AddDonor(stated, entry.place()));
  ASSIGN_OR_RETURN(const std::vector<JsonValue> matches, entry["matches"].ObjectsInArray());
  for (const JsonValue& match : matches) {
    ASSIGN_OR_RETURN(const JsonArc arc, ReadJsonArc(match, dialect.recipient, pool));
    RETURN_IF_ERROR(pool.AddArc(donor, pool.NameRecipient(arc.recipient, match.place()), arc.values,
                                match.place()));
  }
  return absl::OkStatus();
}

absl::Status Read(const JsonValue& root, const Dialect& dialect, ExchangeBuilder& pool) {
  RETURN_IF_ERROR(CheckTopKeys(root, dialect.donors, pool));
  ASSIGN_OR_RETURN(const std::vector<JsonValue> recipients, root["recipients"].ObjectsByKey());
  for (const JsonValue& recipient : recipients) {
    RETURN_IF_ERROR(
        pool.keys().Check(recipient.Keys(), recipient.place(), {kCpraKeys, kBloodKeys, kStayKeys}));
    ASSIGN_OR_RETURN(const std::string id, ReadId(recipient.key(), recipient.place()));
    ASSIGN_OR_RETURN(const std::optional<double> cpra, ReadJsonCpra(recipient));
    RETURN_IF_ERROR(pool.ListRecipient(id, cpra, ReadJsonDetails(recipient), recipient.place()));
  }
  ASSIGN_OR_RETURN(const std::vector<JsonValue> donors, root[dialect.donors].ObjectsByKey());
  for (const JsonValue& donor : donors) RETURN_IF_ERROR(ReadDonor(donor, dialect, pool));
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadUkJson(const JsonValue& root, ExchangeBuilder& pool) {
  return Read(root, {"data", "sources", "recipient"}, pool);
}

absl::Status ReadKepYaml(const JsonValue& root, ExchangeBuilder& pool) {
  return Read(root, {"donors", "recipients", "recipient_id"}, pool);
}

}  // namespace matchprobe::formats
