// The values that a command line gave to a command's parameters.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/options/command.h"
#include "status/reason.h"

namespace matchprobe::cli {

// An error with this reason ends the program with status 2.
inline constexpr Reason kWrongUsage{absl::StatusCode::kInvalidArgument, "WRONG_USAGE"};

class Arguments {
 public:
  void Add(const Parameter& parameter, std::string value);

  bool Has(const Parameter& parameter) const { return values_.contains(&parameter); }
  // The first of these that was given, or null.
  const Parameter* FirstOf(const Parameters& parameters) const;
  // As typed, for paths.
  std::optional<std::string> Find(const Parameter& parameter) const;
  std::string Get(const Parameter& parameter) const { return Find(parameter).value_or(""); }
  std::vector<std::string> All(const Parameter& parameter) const;
  // As the text of a file would be read, for ids.
  absl::StatusOr<std::string> Text(const Parameter& parameter) const;
  absl::StatusOr<std::vector<std::string>> Texts(const Parameter& parameter) const;

  // These are none if the parameter was not given.
  absl::StatusOr<std::optional<int>> Integer(const Parameter& parameter, int least) const;
  // Also none for the word "none".
  absl::StatusOr<std::optional<int>> Limit(const Parameter& parameter, int least) const;
  absl::StatusOr<std::optional<uint64_t>> Unsigned(const Parameter& parameter) const;
  absl::StatusOr<std::optional<double>> Number(const Parameter& parameter) const;
  absl::StatusOr<std::optional<double>> NumberOrNone(const Parameter& parameter) const;

  // The position of the value among the words of the option's own, as in point|comma.
  absl::StatusOr<std::optional<int>> Choice(const Parameter& option) const;

  // Wrong usage if more than one FILE is "-".
  absl::Status CheckStandardInput() const;
  // Wrong usage if both are given.
  absl::Status CheckNotBoth(const Parameter& first, const Parameter& second) const;
  // Wrong usage unless just one is.
  absl::Status CheckEither(const Parameter& first, const Parameter& second) const;

 private:
  std::map<const Parameter*, std::vector<std::string>> values_;
};

}  // namespace matchprobe::cli
