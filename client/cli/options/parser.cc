#include "client/cli/options/parser.h"

#include <CLI/CLI.hpp>
#include <iostream>

#include "client/cli/output/terminal.h"
#include "status/suggestion.h"

namespace matchprobe::cli {
namespace {

CLI::Option* Declare(CLI::App& app, const Parameter& parameter) {
  using enum Parameter::Kind;
  const std::string help = parameter.help;
  if (parameter.kind == kFlag) return app.add_flag(parameter.name, help)->disable_flag_override();
  CLI::Option* const option = app.add_option(parameter.name, help)->type_name(parameter.value);
  option->required(parameter.kind == kArgument || parameter.kind == kRepeatedArgument);
  if (parameter.kind == kRepeatedArgument || parameter.kind == kOptionalRepeatedArgument) {
    option->expected(1, -1)->allow_extra_args();
  }
  if (parameter.kind == kRepeatedOption) option->take_all();
  return option;
}

void Declare(CLI::App& app, const Command& command, const Parameters& everywhere) {
  for (const Parameter* parameter : command.parameters) {
    CLI::Option* const option = Declare(app, *parameter);
    if (parameter->group != nullptr) option->group(parameter->group);
  }
  for (const Parameter* parameter : everywhere) Declare(app, *parameter)->group("General options");
  app.require_subcommand(0, 1);
  for (const Command& subcommand : command.subcommands) {
    Declare(*app.add_subcommand(subcommand.name, subcommand.summary)->group("Commands"), subcommand,
            everywhere);
  }
  if (command.example != nullptr) {
    app.footer(std::string("Example:\n  matchprobe ") + command.example);
  }
}

// Follows the words of the command line down the table, and returns where they end.
const CLI::App* Collect(const CLI::App& app, const Command& command, const Parameters& everywhere,
                        Invocation& invocation) {
  invocation.command = &command;
  invocation.words += (invocation.words.empty() ? "" : " ") + app.get_name();
  for (const Parameter* parameter : command.parameters + everywhere) {
    for (const std::string& value : app.get_option(parameter->name)->results()) {
      invocation.arguments.Add(*parameter, value);
    }
  }
  for (const Command& subcommand : command.subcommands) {
    if (const CLI::App* next = app.get_subcommand(subcommand.name); next->parsed()) {
      return Collect(*next, subcommand, everywhere, invocation);
    }
  }
  return &app;
}

// For the first word that `app` did not take: why, and what may have been meant.
std::string DescribeStray(const CLI::App& app, const Command& command,
                          const Parameters& everywhere) {
  if (app.remaining().empty()) return "";
  const std::string word = app.remaining().front();
  const bool is_option = word.starts_with("--");
  if (!is_option && command.subcommands.empty()) return "";
  std::vector<std::string> choices;
  for (const Parameter* parameter : command.parameters + everywhere) {
    if (is_option) choices.emplace_back(parameter->name);
  }
  for (const Command& subcommand : command.subcommands) {
    if (!is_option) choices.emplace_back(subcommand.name);
  }
  return absl::StrCat("there is no ", is_option ? "option " : "command ", Quote(word),
                      Suggestion(word.substr(0, word.find('=')), choices));
}

}  // namespace

int RefuseUsage(const Invocation& invocation, const std::string& message) {
  std::cerr << Styled("matchprobe:", Style::kRed, STDERR_FILENO) << " " << Printable(message)
            << "\nSee '" << invocation.words << " --help'.\n";
  return kExitWrongUsage;
}

std::variant<Invocation, int> ParseCommandLine(const Command& root, const Parameters& everywhere,
                                               int argc, const char* const* argv) {
  CLI::App app(root.summary, root.name);
  app.set_version_flag("--version", "matchprobe " MATCHPROBE_VERSION);
  constexpr size_t kHelpColumn = 28;
  app.get_formatter()->column_width(kHelpColumn);
  Declare(app, root, everywhere);

  Invocation invocation;
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& success) {
    return app.exit(success);
  } catch (const CLI::ParseError& error) {
    const CLI::App* last = Collect(app, root, everywhere, invocation);
    // A later word may have been taken for the command, as in "pol report".
    std::string stray = DescribeStray(app, root, everywhere);
    if (stray.empty()) stray = DescribeStray(*last, *invocation.command, everywhere);
    return RefuseUsage(invocation, stray.empty() ? error.what() : stray);
  }
  const CLI::App* last = Collect(app, root, everywhere, invocation);
  if (invocation.command->run != nullptr) return invocation;
  std::cerr << last->help(last == &app ? "" : root.name);
  return kExitWrongUsage;
}

}  // namespace matchprobe::cli
