#include "client/cli/roster.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_join.h"
#include "client/cli/output/terminal.h"
#include "client/cli/pool_kind.h"
#include "formats/exchange/entries.h"
#include "formats/text/text.h"
#include "status/suggestion.h"

namespace matchprobe::cli {

absl::StatusOr<Roster> Roster::Of(const Session& session, const v1::Pool& pool) {
  Roster roster;
  if (!KindOf(pool.settings()).has_participants) return roster;
  v1::ListParticipantsRequest request;
  request.set_parent(pool.name());
  ASSIGN_OR_RETURN(const auto reply, session.client().ListParticipants(request));
  for (const v1::Participant& who : reply.participants()) {
    roster.by_id_[who.id()] = who;
    ++roster.name_counts_[who.display_name().empty() ? who.id() : who.display_name()];
  }
  return roster;
}

const v1::Participant& Roster::operator[](const std::string& id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? v1::Participant::default_instance() : found->second;
}

std::string Roster::NameOf(const std::string& id) const {
  const std::string& name = (*this)[id].display_name();
  if (name.empty()) return id;
  return name_counts_.at(name) > 1 ? name + " (" + id + ")" : name;
}

std::string Roster::NamesOf(const List<std::string>& ids) const {
  return absl::StrJoin(ids, ", ",
                       [&](std::string* text, const std::string& id) { *text += NameOf(id); });
}

absl::StatusOr<v1::Participant> Roster::Find(const std::string& text) const {
  if (by_id_.contains(text)) return by_id_.at(text);
  const std::string look = formats::LookOf(text);
  std::vector<std::string> alike;
  std::vector<std::string> all;
  for (const auto& [id, who] : by_id_) {
    if (look == formats::LookOf(id) ||
        (!look.empty() && look == formats::LookOf(who.display_name())))
      alike.push_back(id);
    all.insert(all.end(), {id, who.display_name()});
  }
  if (alike.size() == 1) return by_id_.at(alike.front());
  std::ranges::sort(alike);
  if (!alike.empty()) {
    return Error(reason::kInvalidValue, Quote(text), " could be any of ", formats::QuoteSome(alike),
                 "; give the id");
  }
  std::ranges::sort(all);
  return Error(reason::kParticipantNotFound, Quote(text), " is not a participant of this pool",
               Printable(Suggestion(text, all)));
}

}  // namespace matchprobe::cli
