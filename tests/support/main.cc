#include <gmock/gmock.h>

#include "core/solver/integer_packing.h"

int main(int argc, char** argv) {
  if (const auto status = matchprobe::solver::ServeIfSolverProcess(argc, argv)) return *status;
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
