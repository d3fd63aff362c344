#include "client/cli/names.h"

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "formats/exchange/entries.h"
#include "formats/tables/cell_text.h"
#include "formats/text/text.h"
#include "proto/people.h"

namespace matchprobe::cli {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using Ids = absl::flat_hash_set<std::string>;
using Replacements = absl::flat_hash_map<std::string, std::string>;

// Calls `visit` with each participant's id in `message`. If it returns a string, that is the new
// id.
void VisitIds(Message& message, absl::FunctionRef<const std::string*(const std::string&)> visit) {
  // In these, the "participants" are a buyer or resources.
  if (const auto* probe = google::protobuf::DynamicCastToGenerated<v1::Probe>(&message);
      probe != nullptr && (probe->has_offer() || probe->has_attempt())) {
    return;
  }
  const google::protobuf::Reflection& access = *message.GetReflection();
  for (const FieldDescriptor* field : FieldsOf(message)) {
    const bool is_message = field->type() == FieldDescriptor::TYPE_MESSAGE;
    if (!is_message && WhoseIds(*field) != Person::kParticipant) continue;
    if (!field->is_repeated()) {
      if (is_message) {
        VisitIds(*access.MutableMessage(&message, field), visit);
      } else if (const std::string* id = visit(access.GetString(message, field))) {
        access.SetString(&message, field, *id);
      }
      continue;
    }
    for (int i = 0; i < access.FieldSize(message, field); ++i) {
      if (is_message) {
        VisitIds(*access.MutableRepeatedMessage(&message, field, i), visit);
      } else if (const std::string* id = visit(access.GetRepeatedString(message, field, i))) {
        access.SetRepeatedString(&message, field, i, *id);
      }
    }
  }
}

void CollectIds(Message& message, Ids& ids) {
  VisitIds(message, [&](const std::string& id) {
    ids.insert(id);
    return nullptr;
  });
}

void ReplaceIds(Message& message, const Replacements& replacements) {
  if (replacements.empty()) return;
  VisitIds(message, [&](const std::string& id) {
    const auto found = replacements.find(id);
    return found == replacements.end() ? nullptr : &found->second;
  });
}

// Those with these ids and perhaps others; everyone if there are no ids.
absl::StatusOr<List<v1::Participant>> Fetch(const Session& session, const std::string& pool_name,
                                            const Ids& ids) {
  constexpr size_t kMostNamed = 1000;
  v1::ListParticipantsRequest request;
  request.set_parent(pool_name);
  if (ids.size() <= kMostNamed) request.mutable_ids()->Assign(ids.begin(), ids.end());
  ASSIGN_OR_RETURN(v1::ListParticipantsResponse reply, session.client().ListParticipants(request));
  return std::move(*reply.mutable_participants());
}

// The ids that those of `texts` mean which are not ids themselves.
absl::StatusOr<Replacements> Resolve(const Session& session, Ids texts) {
  Replacements meant;
  if (texts.empty()) return meant;
  const absl::StatusOr<List<v1::Participant>> known = Fetch(session, session.pool_name(), texts);
  if (ReasonOf(known.status()) == reason::kWrongPoolKind.name) return meant;
  RETURN_IF_ERROR(known.status());
  for (const v1::Participant& who : *known) texts.erase(who.id());
  if (texts.empty()) return meant;

  ASSIGN_OR_RETURN(const List<v1::Participant> all, Fetch(session, session.pool_name(), {}));
  absl::flat_hash_map<std::string, std::vector<std::string>> by_name;
  for (const v1::Participant& who : all) {
    if (!who.display_name().empty())
      by_name[formats::LookOf(who.display_name())].push_back(who.id());
    // A table's "7.0" is read as 7 and its "ann " as ann, but a pool may hold them as they are.
    const std::string as_read =
        formats::AsWholeNumber(who.id()).value_or(std::string(formats::Trim(who.id())));
    if (texts.contains(as_read)) meant.emplace(as_read, who.id());
  }
  for (const std::string& text : texts) {
    const auto found = by_name.find(formats::LookOf(text));
    if (found == by_name.end() || meant.contains(text)) continue;
    if (found->second.size() > 1) {
      return Error(reason::kInvalidValue, Quote(text), " could be any of ",
                   formats::QuoteSome(found->second), "; give the id");
    }
    meant.emplace(text, found->second.front());
  }
  return meant;
}

}  // namespace

absl::StatusOr<std::string> ResolveName(const Session& session, const std::string& text) {
  ASSIGN_OR_RETURN(const Replacements meant, Resolve(session, {text}));
  return meant.empty() ? text : meant.begin()->second;
}

absl::Status ResolveNames(const Session& session, Message& request) {
  Ids texts;
  CollectIds(request, texts);
  ASSIGN_OR_RETURN(const Replacements meant, Resolve(session, std::move(texts)));
  ReplaceIds(request, meant);
  return absl::OkStatus();
}

void ShowNames(const Session& session, const std::string& pool_name,
               std::span<Message* const> messages) {
  if (session.prints_json()) return;
  Ids ids;
  for (Message* message : messages) CollectIds(*message, ids);
  if (ids.empty()) return;
  const absl::StatusOr<List<v1::Participant>> known = Fetch(session, pool_name, ids);
  if (!known.ok()) return;
  Replacements labels;
  for (const v1::Participant& who : *known) {
    if (!who.display_name().empty()) labels[who.id()] = NameAndId(who);
  }
  for (Message* message : messages) ReplaceIds(*message, labels);
}

}  // namespace matchprobe::cli
