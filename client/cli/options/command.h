// A command is data: its words, its parameters, an example, and the function that runs it.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace matchprobe::cli {

class Session;

// Parameters are constants, and a command looks their values up by address.
struct Parameter {
  enum class Kind : uint8_t {
    kArgument,
    kOptionalArgument,
    kRepeatedArgument,
    kOptionalRepeatedArgument,
    kOption,
    kRepeatedOption,
    kFlag
  };

  bool is_input_file() const {
    constexpr std::string_view kFile = "FILE";
    return name == kFile || value == kFile;
  }

  Kind kind;
  const char* name;
  const char* value;  // What help calls an option's value.
  const char* help;
  const char* group = nullptr;  // Its heading in help, if commands share it with related options.
};

inline constexpr const char* kReadingGroup = "Options for reading files";
inline constexpr const char* kGuestGroup = "Details of a guest or user";
inline constexpr const char* kRecipientGroup = "Details of a recipient";

constexpr Parameter Under(const char* group, Parameter parameter) {
  parameter.group = group;
  return parameter;
}

constexpr Parameter Argument(const char* name, const char* help) {
  return {Parameter::Kind::kArgument, name, "", help};
}
constexpr Parameter OptionalArgument(const char* name, const char* help) {
  return {Parameter::Kind::kOptionalArgument, name, "", help};
}
// One or more, after the other arguments.
constexpr Parameter RepeatedArgument(const char* name, const char* help) {
  return {Parameter::Kind::kRepeatedArgument, name, "", help};
}
constexpr Parameter OptionalRepeatedArgument(const char* name, const char* help) {
  return {Parameter::Kind::kOptionalRepeatedArgument, name, "", help};
}
constexpr Parameter Option(const char* name, const char* value, const char* help) {
  return {Parameter::Kind::kOption, name, value, help};
}
constexpr Parameter RepeatedOption(const char* name, const char* value, const char* help) {
  return {Parameter::Kind::kRepeatedOption, name, value, help};
}
constexpr Parameter Flag(const char* name, const char* help) {
  return {Parameter::Kind::kFlag, name, "", help};
}

using Parameters = std::vector<const Parameter*>;

inline Parameters operator+(Parameters first, const Parameters& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// Either runs, or has subcommands.
struct Command {
  const char* name;
  const char* summary;
  const char* example = nullptr;  // What follows "matchprobe ".
  Parameters parameters;
  absl::Status (*run)(Session&) = nullptr;
  std::vector<Command> subcommands;
};

// These are in commands/.
Command PoolCommand();
Command ParticipantCommand();
Command PairCommand();
Command DonorCommand();
Command ArcCommand();
Command ItemCommand();
Command BuyerCommand();
Command TypeCommand();
Command InterestCommand();
Command ResourceCommand();
Command RoundCommand();
Command ProbeCommand();
Command ReportCommand();
Command CorrectCommand();
Command PlanCommand();
Command SimulateCommand();
Command HistoryCommand();
Command WatchCommand();
Command ServerCommand();
Command SheetCommand();
Command RunCommand();
Command ExplainCommand();
Command CompletionCommand();
Command AnswerCommand();
Command CardsCommand();
Command ResultsCommand();
Command MatchCommand();
Command LearningCommand();
Command SyncCommand();
Command ExportCommand();
Command BoardCommand();
Command ViewCommand();
Command EraseCommand(bool of_donors);
Command ExportPersonCommand(bool of_donors);

// All of them.
Command RootCommand();

}  // namespace matchprobe::cli
