// Makes the solver's child processes die as they start, for as long as it lives.
#pragma once

#include <cstdlib>

namespace matchprobe::testing {

// NOLINTBEGIN(concurrency-mt-unsafe): a test that uses it has one thread.
class SolverCrash {
 public:
  SolverCrash() { setenv(kVariable, "1", /*replace=*/1); }
  SolverCrash(const SolverCrash&) = delete;
  SolverCrash& operator=(const SolverCrash&) = delete;
  ~SolverCrash() { unsetenv(kVariable); }

  // For main(): whether this process was started under one.
  static bool IsInherited() { return std::getenv(kVariable) != nullptr; }

 private:
  static constexpr const char* kVariable = "MATCHPROBE_TEST_SOLVER_CRASH";
};
// NOLINTEND(concurrency-mt-unsafe)

}  // namespace matchprobe::testing
