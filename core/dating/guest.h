// A guest of a dating pool: a participant who says who they are and whom they seek.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/participant.h"

namespace matchprobe::dating {

// Free text. Two words mean the same if they have the same key.
struct Word {
  std::string text;
  std::string key;

  bool operator==(const Word&) const = default;
};

// The keys that have a meaning of their own.
inline constexpr const char* kWoman = "woman";
inline constexpr const char* kMan = "man";
inline constexpr const char* kAnyone = "any";

// Empty text and 0 stand for what a guest has not said.
struct Profile {
  Word gender;
  std::vector<Word> seeking;
  int age = 0;
  int min_age = 0;
  int max_age = 0;
  Word group;
  Word company;
  std::string contact;
  int table = 0;  // The one that they never leave.
  int views = 0;  // In each round of an app.

  bool operator==(const Profile&) const = default;
};

struct Guest : Participant {
  Profile profile;
  // Two such guests meet only if their pair is listed.
  bool came_with_pairs = false;

  bool operator==(const Guest&) const = default;
};

// What is unset or empty stays as it is.
struct GuestEntry : ParticipantEntry {
  std::optional<Word> gender;
  std::vector<Word> seeking;
  std::optional<int> age;
  std::optional<int> min_age;
  std::optional<int> max_age;
  std::optional<Word> group;
  std::optional<Word> company;
  std::optional<std::string> contact;
  std::optional<int> table;
  std::optional<int> views;

  bool operator==(const GuestEntry&) const = default;
};

absl::Status CheckEntry(const GuestEntry& entry);
void Amend(Guest& guest, const GuestEntry& entry);

}  // namespace matchprobe::dating
