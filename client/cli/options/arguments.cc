#include "client/cli/options/arguments.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "formats/text/text.h"
#include "status/macros.h"

namespace matchprobe::cli {
namespace {

template <typename T>
absl::StatusOr<std::optional<T>> Parse(const Parameter& parameter,
                                       const std::optional<std::string>& text, T least,
                                       const std::string& expected) {
  if (!text) return std::nullopt;
  T value{};
  const char* const end = text->data() + text->size();
  const std::from_chars_result result = std::from_chars(text->data(), end, value);
  if (result.ec == std::errc() && result.ptr == end && value >= least && std::isfinite(value)) {
    return value;
  }
  return Error(kWrongUsage, parameter.name, " takes ", expected, ", not ", Quote(*text));
}

}  // namespace

void Arguments::Add(const Parameter& parameter, std::string value) {
  values_[&parameter].push_back(std::move(value));
}

const Parameter* Arguments::FirstOf(const Parameters& parameters) const {
  for (const Parameter* parameter : parameters) {
    if (Has(*parameter)) return parameter;
  }
  return nullptr;
}

std::optional<std::string> Arguments::Find(const Parameter& parameter) const {
  if (!Has(parameter)) return std::nullopt;
  return values_.at(&parameter).back();
}

std::vector<std::string> Arguments::All(const Parameter& parameter) const {
  return Has(parameter) ? values_.at(&parameter) : std::vector<std::string>();
}

absl::StatusOr<std::string> Arguments::Text(const Parameter& parameter) const {
  ASSIGN_OR_RETURN(const std::vector<std::string> texts, Texts(parameter));
  return texts.empty() ? "" : texts.back();
}

absl::StatusOr<std::vector<std::string>> Arguments::Texts(const Parameter& parameter) const {
  std::vector<std::string> texts;
  for (const std::string& value : All(parameter)) {
    absl::StatusOr<std::string> text = formats::Compose(value);
    if (value.empty() || !text.ok()) {
      return Error(kWrongUsage, parameter.name, value.empty() ? " is empty" : " is not in UTF-8");
    }
    texts.push_back(*std::move(text));
  }
  return texts;
}

absl::StatusOr<std::optional<int>> Arguments::Integer(const Parameter& parameter, int least) const {
  return Parse(parameter, Find(parameter), least, absl::StrCat("a whole number from ", least));
}

absl::StatusOr<std::optional<int>> Arguments::Limit(const Parameter& parameter, int least) const {
  if (Find(parameter) == "none") return std::nullopt;
  return Parse(parameter, Find(parameter), least,
               absl::StrCat("a whole number from ", least, ", or none"));
}

absl::StatusOr<std::optional<uint64_t>> Arguments::Unsigned(const Parameter& parameter) const {
  return Parse<uint64_t>(parameter, Find(parameter), 0, "a whole number from 0");
}

absl::StatusOr<std::optional<double>> Arguments::Number(const Parameter& parameter) const {
  return Parse(parameter, Find(parameter), std::numeric_limits<double>::lowest(), "a number");
}

absl::StatusOr<std::optional<double>> Arguments::NumberOrNone(const Parameter& parameter) const {
  if (Find(parameter) == "none") return std::nullopt;
  return Number(parameter);
}

absl::StatusOr<std::optional<int>> Arguments::Choice(const Parameter& option) const {
  if (!Has(option)) return std::nullopt;
  const std::vector<std::string> words = absl::StrSplit(option.value, '|');
  const auto found = std::ranges::find(words, Get(option));
  if (found != words.end()) return static_cast<int>(found - words.begin());
  return Error(kWrongUsage, option.name, " takes one of ", absl::StrJoin(words, ", "), ", not ",
               Quote(Get(option)));
}

absl::Status Arguments::CheckStandardInput() const {
  int64_t count = 0;
  for (const auto& [parameter, values] : values_) {
    if (parameter->is_input_file()) count += std::ranges::count(values, "-");
  }
  if (count <= 1) return absl::OkStatus();
  return Error(kWrongUsage, "only one file can come from standard input");
}

absl::Status Arguments::CheckNotBoth(const Parameter& first, const Parameter& second) const {
  if (!Has(first) || !Has(second)) return absl::OkStatus();
  return Error(kWrongUsage, first.name, " cannot be given with ", second.name);
}

absl::Status Arguments::CheckEither(const Parameter& first, const Parameter& second) const {
  if (Has(first) || Has(second)) return CheckNotBoth(first, second);
  return Error(kWrongUsage, "give ", first.name, " or ", second.name);
}

}  // namespace matchprobe::cli
