#include "proto/names.h"

#include <vector>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "status/reason.h"

namespace matchprobe {
namespace {

std::string Escape(std::string_view id) {
  return absl::StrReplaceAll({id.data(), id.size()}, {{"%", "%25"}, {"/", "%2F"}});
}

// A `%` that starts neither escape stands for itself.
std::string Unescape(const std::string& segment) {
  return absl::StrReplaceAll(segment, {{"%25", "%"}, {"%2F", "/"}, {"%2f", "/"}});
}

std::vector<std::string> Segments(std::string_view name) {
  return absl::StrSplit(absl::string_view(name.data(), name.size()), absl::MaxSplits('/', 4));
}

absl::Status Malformed(std::string_view name, const std::string& form) {
  return Error(reason::kInvalidValue, Quote(name), " is not of the form ", form,
               "; write a / within an id as %2F");
}

}  // namespace

std::string PoolName(std::string_view pool_id) { return "pools/" + Escape(pool_id); }

std::string ChildName(std::string_view pool_id, const char* collection, std::string_view id) {
  return absl::StrCat(PoolName(pool_id), "/", collection, "/", Escape(id));
}

absl::StatusOr<std::string> ParsePoolName(std::string_view name) {
  const std::vector<std::string> segments = Segments(name);
  if (segments.size() != 2 || segments[0] != "pools" || segments[1].empty()) {
    return Malformed(name, "pools/{pool}");
  }
  return Unescape(segments[1]);
}

absl::StatusOr<Child> ParseChildName(std::string_view name, const char* collection) {
  const std::vector<std::string> segments = Segments(name);
  if (segments.size() != 4 || segments[0] != "pools" || segments[1].empty() ||
      segments[2] != collection || segments[3].empty()) {
    return Malformed(name, absl::StrCat("pools/{pool}/", collection, "/{id}"));
  }
  return Child{Unescape(segments[1]), Unescape(segments[3])};
}

}  // namespace matchprobe
