#include "formats/text/encodings.h"

#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "formats/limits.h"
#include "formats/text/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

using namespace std::string_view_literals;

constexpr const char* kUtf8 = "UTF-8";
constexpr const char* kUsualLegacy = "windows-1252";

struct ByteOrderMark {
  std::string_view bytes;
  const char* encoding;
};

constexpr std::array kByteOrderMarks = {
    ByteOrderMark{"\xFF\xFE\0\0"sv, "UTF-32LE"}, ByteOrderMark{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    ByteOrderMark{"\xFF\xFE"sv, "UTF-16LE"}, ByteOrderMark{"\xFE\xFF"sv, "UTF-16BE"},
    ByteOrderMark{"\xEF\xBB\xBF"sv, "UTF-8"}};

size_t LineAt(std::string_view text, size_t offset) {
  return std::ranges::count(text.substr(0, offset), '\n') + 1;
}

absl::Status ErrorAt(std::string_view text, size_t offset, const std::string& cause) {
  return Error(reason::kInvalidValue, "line ", LineAt(text, offset), " ", cause,
               "; save the file as CSV in UTF-8");
}

// Takes a byte-order mark off `bytes`. A table starts with a letter of ASCII, so without a mark the
// zeros among its first bytes tell the wide encodings apart. Null if neither tells.
const char* TakeEvidentEncoding(std::string& bytes) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) {
      bytes.erase(0, mark.size());
      return encoding;
    }
  }
  const auto is_zero = [&](size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (is_zero(0) && !is_zero(3)) return is_zero(1) ? "UTF-32BE" : "UTF-16BE";
  if (is_zero(1) && !is_zero(0)) return is_zero(2) ? "UTF-32LE" : "UTF-16LE";
  return nullptr;
}

icu::LocalUConverterPointer OpenConverter(const std::string& encoding) {
  UErrorCode error = U_ZERO_ERROR;
  return icu::LocalUConverterPointer(ucnv_open(encoding.c_str(), &error));
}

absl::StatusOr<std::string> Convert(std::string bytes, const std::string& encoding) {
  if (ucnv_compareNames(encoding.c_str(), kUtf8) == 0) return bytes;
  const icu::LocalUConverterPointer converter = OpenConverter(encoding);
  if (converter.isNull() != 0)
    return Error(reason::kInvalidValue, Quote(encoding), " is no encoding");
  UErrorCode error = U_ZERO_ERROR;
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &error);
  // No byte becomes more than two units.
  std::u16string wide(2 * bytes.size(), u'\0');
  char16_t* end = wide.data();
  const char* next = bytes.data();
  ucnv_toUnicode(converter.getAlias(), &end, end + wide.size(), &next, next + bytes.size(), nullptr,
                 /*flush=*/1, &error);
  std::string text;
  icu::UnicodeString(/*isTerminated=*/0, wide.data(), static_cast<int32_t>(end - wide.data()))
      .toUTF8String(text);
  if (U_SUCCESS(error) != 0) return text;
  return ErrorAt(text, text.size(), "has a broken character, or is not in " + encoding);
}

// With the first line that shows whether the guess was right.
std::string DescribeGuess(std::string_view text) {
  const size_t first = std::ranges::find_if_not(text, absl::ascii_isascii) - text.begin();
  const size_t start = text.find_last_of("\r\n", first) + 1;
  return absl::StrCat(
      "the file is not in UTF-8, so it is taken to be in Windows-1252, in which line ",
      LineAt(text, first), " reads ",
      Quote(text.substr(start, text.find_first_of("\r\n", first) - start)),
      "; if that is wrong, give --encoding, as in --encoding windows-1251");
}

absl::StatusOr<std::string> ToUtf8(std::string bytes, const Reading& reading) {
  if (const char* const evident = TakeEvidentEncoding(bytes))
    return Convert(std::move(bytes), evident);
  const Utf8Survey survey = SurveyUtf8(bytes);
  const bool is_utf8 = survey.first_invalid == std::string_view::npos;
  if (reading.encoding.empty()) {
    if (is_utf8 || survey.has_wide_characters) return bytes;
    ASSIGN_OR_RETURN(std::string text, Convert(std::move(bytes), kUsualLegacy));
    reading.notify(DescribeGuess(text));
    return text;
  }
  // One option serves all the files of a command, and no other text is sound UTF-8 by chance.
  if (!is_utf8 || !survey.has_wide_characters) return Convert(std::move(bytes), reading.encoding);
  if (ucnv_compareNames(reading.encoding.c_str(), kUtf8) != 0) {
    reading.notify("the file is in UTF-8, so --encoding does not apply to it");
  }
  return bytes;
}

}  // namespace

bool IsEncoding(const std::string& name) {
  return !name.empty() && OpenConverter(name).isValid() != 0;
}

absl::StatusOr<std::string> DecodeText(std::string bytes, const Reading& reading) {
  ASSIGN_OR_RETURN(std::string text, ToUtf8(std::move(bytes), reading));
  if (text.size() > kMaxLines &&
      static_cast<size_t>(
          std::max(std::ranges::count(text, '\n'), std::ranges::count(text, '\r'))) > kMaxLines) {
    return Error(reason::kLimitExceeded, "a file may have at most ", kMaxLines, " lines");
  }
  // Marks turn up within a file that was joined from several, and DOS ends a file with ^Z.
  absl::StrReplaceAll({{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\uFEFF", ""}}, &text);
  if (text.ends_with('\x1A')) text.pop_back();
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    return ErrorAt(text, zero, "is not text");
  }
  const Utf8Survey survey = SurveyUtf8(text);
  if (survey.first_invalid != std::string_view::npos) {
    return Error(
        reason::kInvalidValue, "line ", LineAt(text, survey.first_invalid),
        " is not in UTF-8, though other parts of the file look it; save the file as CSV in "
        "UTF-8, or name its encoding with --encoding");
  }
  return survey.has_wide_characters ? Compose(text) : std::move(text);
}

}  // namespace matchprobe::formats
