#include "server/pools/keys.h"

namespace matchprobe::server {
namespace {

constexpr char kMark = '\xFF';

}  // namespace

OwnedId OwnedId::FromKey(const std::string& key) {
  if (!key.starts_with(kMark)) return {.id = key};
  const size_t end = key.find(kMark, 1);
  return {key.substr(1, end - 1), key.substr(end + 1)};
}

std::string OwnedId::key() const {
  // Even an id that is no text must not reach into another's keys.
  if (owner == kDefaultOperator && !id.starts_with(kMark)) return id;
  return kMark + owner + kMark + id;
}

KeyRange OwnedId::Later() const { return {key(), OwnedId{owner}.key() + kMark}; }

KeyRange AllKeys() { return {"", {kMark, kMark}}; }

}  // namespace matchprobe::server
