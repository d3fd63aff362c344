#include "formats/text/text.h"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstring>

#include "absl/strings/ascii.h"
#include "formats/tables/cell_text.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

using namespace std::string_view_literals;

bool IsAscii(std::string_view text) {
  uint64_t bits = 0;
  for (uint64_t word = 0; text.size() >= sizeof(word); text.remove_prefix(sizeof(word))) {
    std::memcpy(&word, text.data(), sizeof(word));
    bits |= word;
  }
  for (const char byte : text) bits |= static_cast<unsigned char>(byte);
  return (bits & 0x8080808080808080U) == 0;
}

absl::StatusOr<std::string> Normalize(std::string_view text,
                                      const icu::Normalizer2* (*get_form)(UErrorCode&)) {
  UErrorCode error = U_ZERO_ERROR;
  std::string normal;
  icu::StringByteSink<std::string> sink(&normal);
  if (const icu::Normalizer2* form = get_form(error)) {
    form->normalizeUTF8(0, {text.data(), static_cast<int32_t>(text.size())}, sink, nullptr, error);
  }
  if (U_FAILURE(error) != 0) return absl::InternalError(u_errorName(error));
  return normal;
}

}  // namespace

Utf8Survey SurveyUtf8(std::string_view text) {
  Utf8Survey survey;
  if (IsAscii(text)) return survey;
  for (std::string_view rest = text; !rest.empty();) {
    const size_t start = text.size() - rest.size();
    const int32_t character = TakeCharacter(rest);
    if (character < 0) survey.first_invalid = std::min(survey.first_invalid, start);
    survey.has_wide_characters |= character >= 0x80;
  }
  return survey;
}

absl::StatusOr<std::string> Compose(std::string_view text) {
  const Utf8Survey survey = SurveyUtf8(text);
  if (survey.first_invalid != std::string_view::npos) {
    return Error(reason::kInvalidValue, "the text is not in UTF-8");
  }
  if (!survey.has_wide_characters) return std::string(text);
  return Normalize(text, icu::Normalizer2::getNFCInstance);
}

std::string LookOf(std::string_view id) {
  std::string look = Normalize(id, icu::Normalizer2::getNFKCCasefoldInstance).value_or("");
  std::erase(look, ' ');
  if (look.ends_with('.')) look.pop_back();
  return AsWholeNumber(look).value_or(look);
}

int32_t TakeCharacter(std::string_view& text) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  size_t size = 0;
  UChar32 character = 0;
  U8_NEXT(bytes, size, text.size(), character);
  text.remove_prefix(size);
  return character;
}

bool IsControl(int32_t character) {
  constexpr int32_t kByteOrderMark = 0xFEFF;
  return (U_GET_GC_MASK(character) & (U_GC_CC_MASK | U_GC_ZL_MASK | U_GC_ZP_MASK)) != 0 ||
         u_hasBinaryProperty(character, UCHAR_BIDI_CONTROL) != 0 || character == kByteOrderMark;
}

std::string_view Trim(std::string_view text) {
  const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
  if (!text.empty() && is_visible(text.front()) && is_visible(text.back())) return text;
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" "sv, "\t"sv, "\u00A0"sv, "\u200B"sv}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string Simplify(std::string_view name) {
  std::string simple;
  for (const char byte : name) {
    const auto code = static_cast<unsigned char>(byte);
    if (absl::ascii_isalnum(code) || !absl::ascii_isascii(code))
      simple += absl::ascii_tolower(code);
  }
  return simple;
}

bool IsAmong(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view next = list.substr(0, list.find(' '));
    if (next == word) return true;
    list.remove_prefix(std::min(next.size() + 1, list.size()));
  }
  return false;
}

std::string QuoteSome(const std::vector<std::string>& ids, size_t most) {
  std::string text;
  for (size_t i = 0; i < std::min(ids.size(), most); ++i) {
    absl::StrAppend(&text, i > 0 ? ", " : "", Quote(ids[i]));
  }
  if (ids.size() > most) absl::StrAppend(&text, " and ", ids.size() - most, " more");
  return text;
}

}  // namespace matchprobe::formats
