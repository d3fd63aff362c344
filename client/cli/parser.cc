#include "client/cli/parser.h"

#include <CLI/CLI.hpp>
#include <iostream>

#include "client/cli/terminal.h"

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
  for (const Parameter* parameter : command.parameters) Declare(app, *parameter);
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

}  // namespace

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
    Collect(app, root, everywhere, invocation);
    std::cerr << "matchprobe: " << Printable(error.what()) << "\nSee '" << invocation.words
              << " --help'.\n";
    return kExitWrongUsage;
  }
  const CLI::App* last = Collect(app, root, everywhere, invocation);
  if (invocation.command->run != nullptr) return invocation;
  std::cerr << last->help(last == &app ? "" : root.name);
  return kExitWrongUsage;
}

}  // namespace matchprobe::cli
