// Keeps operators apart. Pools and request ids are stored under keys that start with the name of
// their operator, set off by a byte that UTF-8 never has. The default operator's keys are the bare
// ids, so that what was stored without access control is theirs.
#pragma once

#include <string>

#include "server/access/caller.h"
#include "server/store/store.h"

namespace matchprobe::server {

// An id of one operator.
struct OwnedId {
  static OwnedId FromKey(const std::string& key);
  std::string key() const;
  // The keys of this operator's later ids.
  KeyRange Later() const;

  std::string owner = kDefaultOperator;
  std::string id;
};

KeyRange AllKeys();

}  // namespace matchprobe::server
