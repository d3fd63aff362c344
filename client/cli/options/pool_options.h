// The options that say what a pool holds and how it is played.
#pragma once

#include <string>

#include "client/cli/options/setting_options.h"
#include "client/cli/output/describe.h"

namespace matchprobe::cli {

inline constexpr Parameter kPoolFile = Argument(
    "FILE",
    "A guest list, pairs (a,b,probability[,weight]) or another kind of pool; - for standard input");
inline constexpr Parameter kPeople = Option(
    "--people", "FILE",
    "A guest list; or participants: id[,patience,name,available], or [,cpra,bonus,required]");
inline constexpr Parameter kAddUnlisted =
    Flag("--add-unlisted", "Take in those whom the pairs name but --people does not");
inline constexpr Parameter kMaxProbes =
    Option("--max-probes", "N", "Lower the limit on probes for the next round alone");

inline constexpr Parameter kMet = RepeatedOption(
    "--met", "FILE", "Who have met before, and are not to meet again: a,b. Repeatable");

// What describes a new pool, besides its file and its strategy.
Parameters PoolOptions();

// Wrong usage if any of these was given, as this kind of pool has no use for them.
absl::Status RefuseOptions(const Arguments& arguments, const Parameters& options,
                           const PoolKind& kind);

// Creates a pool from a file and the options: on the server, or else within this process.
absl::StatusOr<v1::Pool> CreateFromFile(Session& session, const std::string& path,
                                        v1::CreatePoolRequest request, bool is_local = false);

// The pool that `plan` and `simulate` look at: FILE in a server within this process, or --pool on
// the real one with the options as changes to suppose.
Parameters SubjectOptions();
struct Subject {
  std::string name;
  PoolKind kind;
  std::string title;  // The pool's id, or the file's name.
  v1::WhatIf what_if;
};
absl::StatusOr<Subject> OpenSubject(Session& session);

}  // namespace matchprobe::cli
