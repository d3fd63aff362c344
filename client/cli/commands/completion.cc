#include <map>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "client/cli/output/terminal.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kShell = Argument("SHELL", "The shell, which must be bash");

// The names that the server gives are only ever compared and quoted, never expanded.
constexpr const char* kScript = R"bash(_matchprobe() {
  local path="" word words="" takes_pool="" current=${COMP_WORDS[COMP_CWORD]}
  local previous=${COMP_WORDS[COMP_CWORD - 1]}
  COMPREPLY=()
  for word in "" "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$path $word" in
@COMMANDS@      *) continue ;;
    esac
    path=${word:+$path $word}
  done
  case $previous in
@CHOICES@    --strategy) words=$("${COMP_WORDS[0]}" completion strategies) ;;
    --pool) takes_pool=$previous ;;&
    *)
      if [[ $current != -* && $previous == "$takes_pool" ]]; then
        while IFS= read -r word; do
          [[ $word != "$current"* ]] || COMPREPLY+=("$(printf %q "$word")")
        done < <("${COMP_WORDS[0]}" completion pools --retry-for 0 --timeout 1 2>/dev/null)
        return
      fi
      # Where there are only options, and none is begun, the shell offers files.
      [[ $current == -* || $words != -* ]] || return 0
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _matchprobe matchprobe
)bash";

struct Cases {
  std::string commands;
  std::map<std::string, std::string> choices;  // By option.
};

void Collect(const Command& command, const std::string& path, Cases& cases) {
  std::string words;
  for (const Command& subcommand : command.subcommands)
    absl::StrAppend(&words, subcommand.name, " ");
  for (const Parameter* parameter : command.parameters + GeneralOptions()) {
    if (parameter->name[0] != '-') continue;
    absl::StrAppend(&words, parameter->name, " ");
    if (absl::StrContains(parameter->value, '|') && !absl::StrContains(parameter->value, "FILE")) {
      cases.choices[parameter->name] = absl::StrReplaceAll(parameter->value, {{"|", " "}});
    }
  }
  const bool takes_pool = !command.parameters.empty() && command.parameters[0] == &kPool;
  absl::StrAppend(&cases.commands, "      '", path.empty() ? " " : path, "') words='", words,
                  "--help' takes_pool=", takes_pool ? command.name : "", " ;;\n");
  for (const Command& subcommand : command.subcommands)
    Collect(subcommand, path + " " + subcommand.name, cases);
}

std::string BashScript() {
  Cases cases;
  Collect(RootCommand(), "", cases);
  std::string choices;
  for (const auto& [option, words] : cases.choices)
    absl::StrAppend(&choices, "    ", option, ") words='", words, "' ;;\n");
  return absl::StrReplaceAll(kScript, {{"@COMMANDS@", cases.commands}, {"@CHOICES@", choices}});
}

// The script itself asks for "pools" and "strategies".
absl::StatusOr<std::string> Answer(Session& session, const std::string& what) {
  std::string lines;
  if (what == "pools") {
    ASSIGN_OR_RETURN(const v1::ListPoolsResponse reply, session.client().ListPools({}));
    for (const v1::Pool& pool : reply.pools()) lines += Printable(pool.id()) + "\n";
  } else if (what == "strategies") {
    RETURN_IF_ERROR(session.UseLocalServer());
    ASSIGN_OR_RETURN(const v1::GetServerInfoResponse reply, session.client().GetServerInfo({}));
    std::set<std::string> names;
    for (const auto& strategy : reply.strategies()) {
      if (names.insert(strategy.name()).second) lines += strategy.name() + "\n";
    }
  } else if (what == "bash") {
    lines = BashScript();
  } else {
    return Error(kWrongUsage, "completion is available only for bash, not for ", Quote(what));
  }
  return lines;
}

absl::Status Complete(Session& session) {
  ASSIGN_OR_RETURN(const std::string text, Answer(session, session.arguments().Get(kShell)));
  return session.Print([&] { return JsonObject().Set("text", text); },
                       [&] { return std::string(text); });
}

}  // namespace

Command CompletionCommand() {
  return {"completion",
          "Print a script that completes commands with the Tab key. Load it with: source "
          "<(matchprobe completion bash)",
          "completion bash",
          {&kShell},
          Complete};
}

}  // namespace matchprobe::cli
