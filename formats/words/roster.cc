#include "formats/words/roster.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_join.h"
#include "formats/text/text.h"
#include "formats/words/printable.h"
#include "status/reason.h"
#include "status/suggestion.h"

namespace matchprobe::formats {

Roster::Roster(const List<v1::Participant>& participants) {
  for (const v1::Participant& who : participants) {
    by_id_[who.id()] = who;
    ++name_counts_[who.display_name().empty() ? who.id() : who.display_name()];
  }
}

const v1::Participant& Roster::operator[](const std::string& id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? v1::Participant::default_instance() : found->second;
}

std::string Roster::NameOf(const std::string& id) const {
  const std::string& name = (*this)[id].display_name();
  if (name.empty()) return id;
  return name_counts_.at(name) > 1 ? NameAndId((*this)[id]) : name;
}

std::string Roster::NamesOf(const List<std::string>& ids) const {
  return absl::StrJoin(ids, ", ",
                       [&](std::string* text, const std::string& id) { *text += NameOf(id); });
}

void Roster::PutNamesIn(v1::Probe& probe) const {
  for (List<std::string>* ids : {probe.mutable_participants(), probe.mutable_absent()}) {
    for (std::string& id : *ids) id = NameOf(id);
  }
}

absl::StatusOr<v1::Participant> Roster::Find(const std::string& text) const {
  if (by_id_.contains(text)) return by_id_.at(text);
  const std::string look = LookOf(text);
  std::vector<std::string> alike;
  std::vector<std::string> all;
  for (const auto& [id, who] : by_id_) {
    if (look == LookOf(id) || (!look.empty() && look == LookOf(who.display_name())))
      alike.push_back(id);
    all.insert(all.end(), {id, who.display_name()});
  }
  if (alike.size() == 1) return by_id_.at(alike.front());
  std::ranges::sort(alike);
  if (!alike.empty()) {
    return Error(reason::kInvalidValue, Quote(text), " could be any of ", QuoteSome(alike),
                 "; give the id");
  }
  std::ranges::sort(all);
  return Error(reason::kParticipantNotFound, Quote(text), " is not a participant of this pool",
               Printable(Suggestion(text, all)));
}

std::string NameAndId(const v1::Participant& who) {
  const std::string& name = who.display_name();
  return name.empty() || name == who.id() || who.id().starts_with(name + " (")
             ? who.id()
             : name + " (" + who.id() + ")";
}

}  // namespace matchprobe::formats
