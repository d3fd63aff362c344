// Unicode text: how it is composed, trimmed and compared.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace matchprobe::formats {

struct Utf8Survey {
  size_t first_invalid = std::string_view::npos;
  bool has_wide_characters = false;
};
Utf8Survey SurveyUtf8(std::string_view text);

// UTF-8 with its accents composed (NFC), or an error if `text` is not UTF-8.
absl::StatusOr<std::string> Compose(std::string_view text);

// The same for ids that a person would take for one: in another case or width, with other spaces,
// with a full stop at the end, or as 7 and 7.0.
std::string LookOf(std::string_view id);

// Finds what a user has typed within ids and names, by their looks.
class Search {
 public:
  explicit Search(std::string_view query) : look_(LookOf(query)) {}

  bool Finds(std::string_view text) const {
    return look_.empty() || LookOf(text).find(look_) != std::string::npos;
  }

 private:
  std::string look_;
};

// Takes the first character off `text`, which is not empty. Negative for bytes that are not UTF-8.
int32_t TakeCharacter(std::string_view& text);

// Calls `visit` with each character, which is negative for invalid bytes, and its bytes.
void ForEachCharacter(std::string_view text, const auto& visit) {
  while (!text.empty()) {
    const std::string_view before = text;
    const int32_t character = TakeCharacter(text);
    visit(character, before.substr(0, before.size() - text.size()));
  }
}

// Whether it would act on a terminal or on the text around it, instead of being shown.
bool IsControl(int32_t character);

// Without the spaces around it, no-break spaces included.
std::string_view Trim(std::string_view text);

// Lower case, and letters and digits alone.
std::string Simplify(std::string_view name);

// Whether `word` is among those, with spaces between them, of `list`.
bool IsAmong(std::string_view word, std::string_view list);

// The first few ids in quotes, and how many more there are.
std::string QuoteSome(const std::vector<std::string>& ids, size_t most = 10);

}  // namespace matchprobe::formats
