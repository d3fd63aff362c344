// A pool's participants, by the names that people call them.
#pragma once

#include <string>

#include "absl/container/flat_hash_map.h"
#include "client/cli/session.h"

namespace matchprobe::cli {

class Roster {
 public:
  // Empty for a kind of pool that has no participants.
  static absl::StatusOr<Roster> Of(const Session& session, const v1::Pool& pool);

  // One who is not in it has the default's values.
  const v1::Participant& operator[](const std::string& id) const;
  // The display name, with the id if another has that name too; or else just the id.
  std::string NameOf(const std::string& id) const;
  std::string NamesOf(const List<std::string>& ids) const;
  // By id, or else by an id or name that looks like `text`, if only one does.
  absl::StatusOr<v1::Participant> Find(const std::string& text) const;

 private:
  absl::flat_hash_map<std::string, v1::Participant> by_id_;
  absl::flat_hash_map<std::string, int> name_counts_;
};

}  // namespace matchprobe::cli
