#include "status/reason.h"

#include <charconv>
#include <cmath>

#include "absl/strings/cord.h"
#include "absl/strings/escaping.h"
#include "absl/strings/strip.h"

namespace matchprobe {
namespace {

std::string Payload(const absl::Status& status, const char* key) {
  return std::string(status.GetPayload(key).value_or(absl::Cord()));
}

bool IsUtf8Continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace

absl::Status MakeError(Reason reason, const std::string& message) {
  absl::Status status(reason.code, message);
  status.SetPayload(kReasonKey, absl::Cord(reason.name));
  return status;
}

absl::Status At(const std::string& field, const absl::Status& status) {
  if (status.ok()) return status;
  const std::string inner = FieldOf(status);
  const std::string path = inner.empty() ? field : absl::StrCat(field, ".", inner);
  absl::Status located(status.code(), absl::StrCat(path, ": ", CauseOf(status)));
  located.SetPayload(kReasonKey, absl::Cord(ReasonOf(status)));
  located.SetPayload(kFieldKey, absl::Cord(path));
  return located;
}

absl::Status At(const char* list, size_t index, const absl::Status& status) {
  return status.ok() ? status : At(absl::StrCat(list, "[", index, "]"), status);
}

absl::Status Within(const std::string& field, const absl::Status& status) {
  const std::string path = FieldOf(status);
  if (status.ok() || (path != field && !path.starts_with(field + "."))) return status;
  const std::string name = ReasonOf(status);
  const absl::Status bare = MakeError({status.code(), name.c_str()}, CauseOf(status));
  return path == field ? bare : At(path.substr(field.size() + 1), bare);
}

std::string ReasonOf(const absl::Status& status) { return Payload(status, kReasonKey); }

std::string FieldOf(const absl::Status& status) { return Payload(status, kFieldKey); }

std::string CauseOf(const absl::Status& status) {
  return std::string(absl::StripPrefix(status.message(), FieldOf(status) + ": "));
}

std::string Quote(std::string_view text) {
  constexpr size_t kLongest = 80;
  size_t size = std::min(text.size(), kLongest);
  while (size > 0 && size < text.size() && IsUtf8Continuation(text[size])) --size;
  return absl::StrCat("\"", absl::Utf8SafeCHexEscape(std::string(text.substr(0, size))),
                      size < text.size() ? "..." : "", "\"");
}

std::string Exactly(double value) {
  std::string text(32, '\0');
  const bool is_whole = value == std::floor(value) && std::abs(value) < 1e15;
  char* const end = text.data() + text.size();
  text.resize((is_whole ? std::to_chars(text.data(), end, value, std::chars_format::fixed)
                        : std::to_chars(text.data(), end, value))
                  .ptr -
              text.data());
  return text;
}

}  // namespace matchprobe
