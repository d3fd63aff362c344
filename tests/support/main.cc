#include <gmock/gmock.h>

#include <csignal>

#include "core/solver/integer_packing.h"
#include "tests/support/solver_crash.h"

int main(int argc, char** argv) {
  if (matchprobe::testing::SolverCrash::IsInherited()) std::raise(SIGKILL);
  if (const auto status = matchprobe::solver::ServeIfSolverProcess(argc, argv)) return *status;
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
