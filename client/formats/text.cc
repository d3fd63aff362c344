#include "client/formats/text.h"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <system_error>

#include "absl/strings/str_replace.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

using namespace std::string_view_literals;

constexpr size_t kMaxFileMebibytes = 512;

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr std::array kByteOrderMarks = {
    Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    Signature{"\xFF\xFE"sv, "UTF-16LE"}, Signature{"\xFE\xFF"sv, "UTF-16BE"},
    Signature{"\xEF\xBB\xBF"sv, "UTF-8"}};

constexpr std::array kBinaryFormats = {
    Signature{"\xD0\xCF\x11\xE0"sv,
              "an old or encrypted workbook; save it as plain .xlsx, or as CSV"},
    Signature{"\x1F\x8B"sv, "compressed; unpack it first"}};

struct Utf8Survey {
  size_t first_invalid = std::string_view::npos;
  bool has_wide_characters = false;
};

bool IsAscii(std::string_view text) {
  uint64_t bits = 0;
  for (uint64_t word = 0; text.size() >= sizeof(word); text.remove_prefix(sizeof(word))) {
    std::memcpy(&word, text.data(), sizeof(word));
    bits |= word;
  }
  for (const char byte : text) bits |= static_cast<unsigned char>(byte);
  return (bits & 0x8080808080808080U) == 0;
}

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

absl::Status ErrorAt(std::string_view text, size_t offset, const char* cause) {
  const auto line = std::count(text.begin(), text.begin() + offset, '\n') + 1;
  return Error(reason::kInvalidValue, "line ", line, " ", cause, "; save the file as CSV in UTF-8");
}

// Takes a byte-order mark off `bytes`. A table starts with a letter of ASCII, so without a mark the
// zeros among its first bytes tell the wide encodings apart.
std::string_view FindEncoding(std::string_view& bytes) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) {
      bytes.remove_prefix(mark.size());
      return encoding;
    }
  }
  const auto is_zero = [&](size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (is_zero(0) && !is_zero(3)) return is_zero(1) ? "UTF-32BE" : "UTF-16BE";
  if (is_zero(1) && !is_zero(0)) return is_zero(2) ? "UTF-32LE" : "UTF-16LE";
  const Utf8Survey survey = SurveyUtf8(bytes);
  const bool is_legacy =
      survey.first_invalid != std::string_view::npos && !survey.has_wide_characters;
  return is_legacy ? "windows-1252" : "UTF-8";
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

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  const auto failure = [] {
    return Error(reason::kInvalidValue, "cannot be read: ", std::generic_category().message(errno));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) return failure();
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (std::feof(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) return failure();
    if (bytes.size() > kMaxFileMebibytes << 20U) {
      return Error(reason::kLimitExceeded, "a file may have at most ", kMaxFileMebibytes, " MiB");
    }
  }
  return bytes;
}

// The # that ends the name of a file which exists, unless the whole path is one.
size_t FindSheetMark(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored)) return std::string::npos;
  size_t mark = path.find('#');
  while (mark != std::string::npos &&
         !std::filesystem::is_regular_file(path.substr(0, mark), ignored)) {
    mark = path.find('#', mark + 1);
  }
  return mark;
}

}  // namespace

absl::StatusOr<std::string> ReadText(const std::string& path, const HasTable& has_table) {
  const size_t mark = FindSheetMark(path);
  std::optional<std::string> sheet;
  if (mark != std::string::npos) sheet = path.substr(mark + 1);
  absl::StatusOr<std::string> text = ReadBytes(path.substr(0, mark));
  if (text.ok() && IsZipArchive(*text)) {
    text = SheetAsCsv(*text, sheet, has_table);
  } else if (text.ok() && sheet) {
    text = Error(reason::kInvalidValue, "this file is no workbook, so it has no sheets");
  }
  if (text.ok()) text = DecodeText(*text);
  if (text.ok()) return text;
  return Error(reason::kInvalidValue, path, ": ", text.status().message());
}

absl::StatusOr<std::string> DecodeText(std::string_view bytes) {
  for (const auto& [start, meaning] : kBinaryFormats) {
    if (bytes.starts_with(start)) return Error(reason::kInvalidValue, "this file is ", meaning);
  }
  const std::string encoding(FindEncoding(bytes));
  std::string text;
  if (encoding == "UTF-8") {
    text = bytes;
  } else {
    icu::UnicodeString(bytes.data(), static_cast<int32_t>(bytes.size()), encoding.c_str())
        .toUTF8String(text);
    if (const size_t lost = text.find("\uFFFD"); lost != std::string::npos) {
      return ErrorAt(text, lost, "has a broken character");
    }
  }
  // Marks turn up within a file that was joined from several, and DOS ends a file with ^Z.
  absl::StrReplaceAll({{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\uFEFF", ""}}, &text);
  if (text.ends_with('\x1A')) text.pop_back();
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    return ErrorAt(text, zero, "is not text");
  }
  if (const size_t invalid = SurveyUtf8(text).first_invalid; invalid != std::string_view::npos) {
    return ErrorAt(text, invalid, "is not in UTF-8, though other parts of the file are");
  }
  return IsAscii(text) ? std::move(text) : Compose(text);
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
  return look;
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

}  // namespace matchprobe::formats
