// The options that say what a pool holds and how it is played.
#pragma once

#include <string>

#include "client/cli/options/setting_options.h"
#include "client/cli/output/describe.h"

namespace matchprobe::cli {

inline constexpr Parameter kPoolFile =
    Argument("FILE",
             "A guest list, a table of pairs, a kidney pool, or the JSON of a market or a packing "
             "pool. A dash reads standard input");
inline constexpr Parameter kPeople =
    Option("--people", "FILE",
           "A guest list, or a table of people with the column id. It may have patience, name and "
           "available or, in an exchange, cpra, bonus and required");
inline constexpr Parameter kAddUnlisted =
    Flag("--add-unlisted",
         "Add people who are in a pair but not in --people. Without this, they are an error");
inline constexpr Parameter kMaxProbes = Option(
    "--max-probes", "N", "The most probes in this one round, if that is below the pool's limit");

inline constexpr Parameter kMet =
    RepeatedOption("--met", "FILE",
                   "A table of people who have met before and must not meet again, with the "
                   "columns a and b. Repeatable");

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
