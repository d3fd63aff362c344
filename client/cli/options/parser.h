// Reads a command line against the table of commands, with CLI11, which no other file includes.
#pragma once

#include <string>
#include <variant>

#include "client/cli/options/arguments.h"
#include "client/cli/options/command.h"

namespace matchprobe::cli {

inline constexpr int kExitWrongUsage = 2;

struct Invocation {
  const Command* command = nullptr;
  std::string words;  // Such as "matchprobe pool create".
  Arguments arguments;
};

// `everywhere` are the options that any command takes, before or after its words. Gives an exit
// status instead once it has printed help, the version or an error.
std::variant<Invocation, int> ParseCommandLine(const Command& root, const Parameters& everywhere,
                                               int argc, const char* const* argv);

// Tells the user, and returns the exit status.
int RefuseUsage(const Invocation& invocation, const std::string& message);

}  // namespace matchprobe::cli
