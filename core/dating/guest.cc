#include "core/dating/guest.h"

namespace matchprobe::dating {
namespace {

constexpr int kOldest = 150;
constexpr int kHighestTable = 100'000;
constexpr int kMostViews = 1000;
constexpr size_t kMostSought = 32;
constexpr size_t kMaxContactBytes = 1024;

absl::Status CheckProfile(const GuestEntry& entry) {
  const auto refuse = [&](const char* field, const auto&... cause) {
    return At(field, Error(reason::kInvalidValue, cause..., ", for ", Quote(entry.id)));
  };
  for (const auto& [field, value, most] : {std::tuple{"age", entry.age, kOldest},
                                           {"min_age", entry.min_age, kOldest},
                                           {"max_age", entry.max_age, kOldest},
                                           {"table", entry.table, kHighestTable},
                                           {"views", entry.views, kMostViews}}) {
    if (value && (*value < 0 || *value > most))
      return refuse(field, "it must be from 1 to ", most, ", not ", *value);
  }
  if (entry.seeking.size() > kMostSought)
    return refuse("seeking", "it may have at most ", kMostSought, " words");
  std::vector<std::pair<const char*, std::optional<Word>>> words = {
      {"gender", entry.gender}, {"group", entry.group}, {"company", entry.company}};
  for (const Word& word : entry.seeking) words.emplace_back("seeking", word);
  for (const auto& [field, word] : words) {
    if (word && word->text.size() > kMaxIdBytes)
      return refuse(field, "it may have at most ", kMaxIdBytes, " bytes");
  }
  if (entry.contact && entry.contact->size() > kMaxContactBytes) {
    return refuse("contact", "it may have at most ", kMaxContactBytes, " bytes");
  }
  if (entry.max_age > 0 && entry.min_age > entry.max_age) {
    return refuse("min_age", *entry.min_age, " is above the greatest age sought, ", *entry.max_age);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckEntry(const GuestEntry& entry) {
  RETURN_IF_ERROR(matchprobe::CheckEntry(entry));
  return At("guest", CheckProfile(entry));
}

void Amend(Guest& guest, const GuestEntry& entry) {
  matchprobe::Amend(guest, entry);
  Profile& profile = guest.profile;
  const auto take = [](auto& value, const auto& stated) { value = stated.value_or(value); };
  take(profile.gender, entry.gender);
  if (!entry.seeking.empty()) profile.seeking = entry.seeking;
  take(profile.age, entry.age);
  take(profile.min_age, entry.min_age);
  take(profile.max_age, entry.max_age);
  take(profile.group, entry.group);
  take(profile.company, entry.company);
  take(profile.contact, entry.contact);
  take(profile.table, entry.table);
  take(profile.views, entry.views);
}

}  // namespace matchprobe::dating
