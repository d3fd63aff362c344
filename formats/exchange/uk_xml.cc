#include <algorithm>

#include "formats/exchange/readers.h"
#include "formats/trees/scalars.h"
#include "formats/trees/xml_tree.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

constexpr std::array kRootKeys = {Key{"entry", "donor"}, Key{"recipients", "patients"}};
constexpr std::array kEntryKeys = {Key{"donor_id"}, Key{"sources", kPairedWords},
                                   Key{"matches", kArcWords}, kAltruisticKey};
constexpr std::array kMatchKeys = {Key{"recipient", kTargetWords}, kScoreKey, kProbabilityKey};
constexpr std::array kRecipientKeys = {Key{"recip_id"}};

absl::Status CheckKeys(const XmlElement& element, std::initializer_list<absl::Span<const Key>> read,
                       ExchangeBuilder& pool) {
  std::vector<std::string_view> names;
  names.reserve(element.children.size());
  for (const XmlElement& child : element.children) names.emplace_back(child.name);
  return pool.keys().Check(names, element.place, read);
}

Details DetailsOf(const XmlElement& person) {
  Details details;
  for (const Key& key : kBloodKeys) {
    const auto child = std::ranges::find(person.children, key.name, &XmlElement::name);
    if (child != person.children.end() && details.blood.empty())
      details.blood = Compose(child->text).value_or("");
  }
  for (const Key& key : kAgeKeys) {
    if (!details.age) details.age = ChildNumber(person, key.name).value_or(-1);
  }
  return details;
}

absl::Status CheckUkXmlRoot(const XmlElement& root) {
  if (root.name != "data") {
    return root.place.Refuse("this XML is not a pool: its root is ", Quote(root.name),
                             ", not \"data\"");
  }
  const auto has = [&](std::string_view name) {
    return std::ranges::count(root.children, name, &XmlElement::name) > 0;
  };
  if (has("entry")) return absl::OkStatus();
  if (has("algorithm") || has("output")) {
    return root.place.Refuse(
        "this is a solver's solution, not a pool; give the file that it solved");
  }
  for (const XmlElement& child : root.children) {
    if (child.is_attribute || child.name == "recipients") continue;
    return child.place.Refuse("this XML is not a pool: it has ", Quote(child.name),
                              ", and no \"entry\"");
  }
  return absl::OkStatus();
}

absl::Status ReadUkXmlDonor(const XmlElement& entry, ExchangeBuilder& pool) {
  RETURN_IF_ERROR(CheckKeys(entry, {kEntryKeys, kBloodKeys, kAgeKeys}, pool));
  StatedDonor stated{.details = DetailsOf(entry)};
  ASSIGN_OR_RETURN(stated.id, ChildId(entry, "donor_id"));
  ASSIGN_OR_RETURN(stated.altruistic, ChildFlag(entry, "altruistic"));
  ASSIGN_OR_RETURN(const auto sources, ListedIn(entry, "sources", "source"));
  for (const XmlElement* source : sources) {
    ASSIGN_OR_RETURN(stated.recipients.emplace_back(), ReadId(source->text, source->place));
  }
  stated.is_silent = sources.empty() && !stated.altruistic;
  ASSIGN_OR_RETURN(const DonorIndex donor, pool.AddDonor(stated, entry.place));
  ASSIGN_OR_RETURN(const auto matches, ListedIn(entry, "matches", "match"));
  for (const XmlElement* match : matches) {
    RETURN_IF_ERROR(CheckKeys(*match, {kMatchKeys}, pool));
    ASSIGN_OR_RETURN(const std::string id, ChildId(*match, "recipient"));
    ArcValues values;
    ASSIGN_OR_RETURN(values.score, ChildNumber(*match, "score"));
    ASSIGN_OR_RETURN(values.probability, ChildNumber(*match, "probability"));
    RETURN_IF_ERROR(pool.AddArc(donor, pool.NameRecipient(id, match->place), values, match->place));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ReadUkXml(const PoolFile& file, ExchangeBuilder& pool) {
  ASSIGN_OR_RETURN(const XmlElement root, ParseXml(file.path, file.text));
  RETURN_IF_ERROR(CheckUkXmlRoot(root));
  ASSIGN_OR_RETURN(const auto recipients, ListedIn(root, "recipients", "recipient"));
  for (const XmlElement* recipient : recipients) {
    RETURN_IF_ERROR(CheckKeys(*recipient, {kRecipientKeys, kCpraKeys, kBloodKeys}, pool));
    ASSIGN_OR_RETURN(const std::string id, ChildId(*recipient, "recip_id"));
    const auto read = [&](const char* name) { return ChildNumber(*recipient, name); };
    ASSIGN_OR_RETURN(const std::optional<double> cpra, FindCpra(read, recipient->place));
    RETURN_IF_ERROR(pool.ListRecipient(id, cpra, DetailsOf(*recipient), recipient->place));
  }
  for (const XmlElement& child : root.children) {
    // Each by itself, since a misspelt entry stands among sound ones.
    RETURN_IF_ERROR(pool.keys().Check({child.name}, child.place, {kRootKeys}));
    if (child.name == "entry") RETURN_IF_ERROR(ReadUkXmlDonor(child, pool));
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
