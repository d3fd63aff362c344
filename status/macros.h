// Early returns for functions that give an absl::Status or absl::StatusOr.
#pragma once

#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

#define RETURN_IF_ERROR(expression)                                         \
  do {                                                                      \
    if (absl::Status failure = (expression); !failure.ok()) return failure; \
  } while (false)

// ASSIGN_OR_RETURN(const T value, MakeValue()) declares `value`, or returns the error.
#define ASSIGN_OR_RETURN(target, expression) \
  MATCHPROBE_ASSIGN_OR_RETURN(MATCHPROBE_JOIN(result_on_line_, __LINE__), target, expression)

// NOLINTBEGIN(bugprone-macro-parentheses): these arguments are declarations.
#define MATCHPROBE_ASSIGN_OR_RETURN(result, target, expression) \
  auto result = (expression);                                   \
  if (!result.ok()) return std::move(result).status();          \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)

#define MATCHPROBE_JOIN(a, b) MATCHPROBE_JOIN_EXPANDED(a, b)
#define MATCHPROBE_JOIN_EXPANDED(a, b) a##b
