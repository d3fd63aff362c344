#include "formats/exchange/json_entries.h"
#include "formats/exchange/kep_extras.h"
#include "formats/exchange/readers.h"
#include "formats/trees/scalars.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

constexpr std::array kIdKeys = {Key{"id"}};
constexpr std::array kDonorKeys = {Key{"paired_recipients", kPairedWords},
                                   Key{"outgoing_transplants", kArcWords}};

struct KepPerson {
  std::string id;
  JsonValue entry;
};

// An array of people with ids, or an object with their ids as keys.
absl::StatusOr<std::vector<KepPerson>> ReadKepPeople(const JsonValue& list) {
  if (list.IsNull()) return list.place().Refuse("this list is missing");
  ASSIGN_OR_RETURN(const std::vector<JsonValue> entries,
                   list.IsObject() ? list.ObjectsByKey() : list.ObjectsInArray());
  std::vector<KepPerson> people;
  for (const JsonValue& entry : entries) {
    ASSIGN_OR_RETURN(std::string id,
                     list.IsObject() ? ReadId(entry.key(), entry.place()) : entry["id"].Id());
    if (entry.Has("id")) {
      ASSIGN_OR_RETURN(const std::string own, entry["id"].Id());
      if (own != id) return entry.place().Refuse("the id ", Quote(own), " differs from its key");
    }
    people.push_back({std::move(id), entry});
  }
  return people;
}

absl::Status ReadKepRecipients(const JsonValue& list, ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const std::vector<KepPerson> recipients, ReadKepPeople(list));
  bool has_percentage = false;
  std::optional<Place> fraction;
  for (const auto& [id, entry] : recipients) {
    RETURN_IF_ERROR(pool.keys().Check(
        entry.Keys(), entry.place(), {kIdKeys, kCpraKeys, kBloodKeys, kStayKeys, kPropertiesKeys}));
    ASSIGN_OR_RETURN(std::optional<double> cpra, ReadJsonCpra(entry));
    RETURN_IF_ERROR(CheckFromZeroTo(100, cpra, "cPRA", entry.place()));
    if (cpra) {
      has_percentage |= *cpra > 1 || !ExtrasOf(entry).IsNull();
      if (*cpra > 0 && *cpra < 1 && !fraction) fraction = entry.place();
      cpra = RoundCpra(*cpra / 100);
    }
    RETURN_IF_ERROR(pool.ListRecipient(id, cpra, ReadJsonDetails(entry), entry.place()));
    ASSIGN_OR_RETURN(const v1::RecipientEntry extras, ReadRecipientExtras(entry, pool));
    pool.Amend(pool.NameRecipient(id, entry.place()), extras, entry.place());
  }
  if (has_percentage || !fraction) return absl::OkStatus();
  return fraction->Refuse(
      "cPRA: no value is above 1, so they look like fractions; in schemas 2 and 3, write them from "
      "0 to 100");
}

absl::StatusOr<RecipientIndex> FindKepRecipient(const std::string& id, const Place& place,
                                                const ExchangeBuilder& pool) {
  const std::optional<RecipientIndex> recipient = pool.FindRecipient(id);
  if (!recipient) return place.Refuse(Quote(id), " is not among the file's recipients");
  return *recipient;
}

absl::Status ReadKepArcs(const JsonValue& list, DonorIndex donor, bool blocked,
                         ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const std::vector<JsonValue> arcs, list.ObjectsInArray());
  for (const JsonValue& arc : arcs) {
    ASSIGN_OR_RETURN(JsonArc read, ReadJsonArc(arc, "recipient", pool));
    read.values.blocked = blocked;
    ASSIGN_OR_RETURN(const RecipientIndex recipient,
                     FindKepRecipient(read.recipient, arc.place(), pool));
    RETURN_IF_ERROR(pool.AddArc(donor, recipient, read.values, arc.place()));
  }
  return absl::OkStatus();
}

absl::Status ReadKepDonor(const KepPerson& person, ExchangeBuilder& pool) {
  RETURN_IF_ERROR(
      pool.keys().Check(person.entry.Keys(), person.entry.place(),
                        {kIdKeys, kDonorKeys, kBloodKeys, kAgeKeys, kStayKeys, kPropertiesKeys}));
  const JsonValue paired = person.entry["paired_recipients"];
  if (paired.IsNull())
    return paired.place().Refuse("this list is missing; write [] for a non-directed donor");
  StatedDonor stated{.id = person.id, .details = ReadJsonDetails(person.entry)};
  ASSIGN_OR_RETURN(stated.recipients, paired.Ids());
  for (const std::string& id : stated.recipients) {
    RETURN_IF_ERROR(FindKepRecipient(id, paired.place(), pool).status());
  }
  ASSIGN_OR_RETURN(const DonorIndex donor, pool.AddDonor(stated, person.entry.place()));
  ASSIGN_OR_RETURN(const v1::DonorEntry extras, ReadDonorExtras(person.entry, pool));
  pool.Amend(donor, extras);
  RETURN_IF_ERROR(
      ReadKepArcs(person.entry["outgoing_transplants"], donor, /*blocked=*/false, pool));
  return ReadKepArcs(ExtrasOf(person.entry)["blocked_transplants"], donor, /*blocked=*/true, pool);
}

}  // namespace

absl::Status ReadKepJson(const JsonValue& root, ExchangeBuilder& pool) {
  RETURN_IF_ERROR(CheckTopKeys(root, "donors", pool));
  RETURN_IF_ERROR(ReadKepRecipients(root["recipients"], pool));
  ASSIGN_OR_RETURN(const std::vector<KepPerson> donors, ReadKepPeople(root["donors"]));
  std::vector<std::string> without_list;
  for (const KepPerson& donor : donors) {
    RETURN_IF_ERROR(ReadKepDonor(donor, pool));
    if (!donor.entry.Has("outgoing_transplants")) without_list.push_back(donor.id);
  }
  pool.PointOut("these donors have no \"outgoing_transplants\", and so no arcs", without_list);
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
