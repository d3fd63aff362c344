// From a file as people save it to clean text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/formats/workbook.h"

namespace matchprobe::formats {

// How deep JSON values and XML elements may lie within each other.
inline constexpr int kMaxNesting = 64;

// Reads a file, or standard input for "-", and decodes it. An error names the file. Of a workbook
// it reads the sheet that has the table, or the one that PATH#SHEET names.
absl::StatusOr<std::string> ReadText(const std::string& path, const HasTable& has_table = nullptr);

// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and otherwise Windows-1252.
// Gives UTF-8 with composed accents and "\n" for every line end.
absl::StatusOr<std::string> DecodeText(std::string_view bytes);

// UTF-8 with its accents composed as DecodeText does, or an error if `text` is not UTF-8.
absl::StatusOr<std::string> Compose(std::string_view text);

// The same for ids that a person would take for one: in another case or width, with other spaces,
// or with a full stop at the end.
std::string LookOf(std::string_view id);

// Takes the first character off `text`, which is not empty. Negative for bytes that are not UTF-8.
int32_t TakeCharacter(std::string_view& text);

// Whether it would act on a terminal or on the text around it, instead of being shown.
bool IsControl(int32_t character);

// Without the spaces around it, no-break spaces included.
std::string_view Trim(std::string_view text);

}  // namespace matchprobe::formats
