#include "core/dating/criteria.h"

#include <algorithm>

#include "core/random.h"

namespace matchprobe::dating {
namespace {

uint64_t Hash(const Word& word) { return word.key.empty() ? 0 : DeriveSeed(0, word.key); }

}  // namespace

Criteria::Criteria(const Guest& guest)
    : gender(Hash(guest.profile.gender)),
      group(Hash(guest.profile.group)),
      company(Hash(guest.profile.company)),
      age(guest.profile.age),
      min_age(guest.profile.min_age),
      max_age(guest.profile.max_age),
      came_with_pairs(guest.came_with_pairs) {
  const Profile& profile = guest.profile;
  if (profile.gender.key == kWoman) side = 1;
  if (profile.gender.key == kMan) side = -1;
  if (std::ranges::count(profile.seeking, kAnyone, &Word::key) > 0) return;
  for (const Word& word : profile.seeking) seeking.push_back(Hash(word));
}

bool Criteria::Accepts(const Criteria& other) const {
  return (seeking.empty() || std::ranges::find(seeking, other.gender) != seeking.end()) &&
         (other.age == 0 || (other.age >= min_age && (max_age == 0 || other.age <= max_age)));
}

const char* Clash(const Criteria& one, const Criteria& other) {
  if (one.group != other.group && one.group != 0 && other.group != 0)
    return "they are in different groups";
  if (!one.Accepts(other) || !other.Accepts(one)) return "one is not whom the other seeks";
  return one.company == other.company && one.company != 0 ? "they are of one company" : nullptr;
}

}  // namespace matchprobe::dating
