// What every use of Clp needs. Only the sources in this directory include it.
#pragma once

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>

#include "absl/status/status.h"
#include "core/stop_token.h"
#include "status/reason.h"

namespace matchprobe::solver {

// Clp's own time limit counts the CPU time of the whole process.
class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const StopToken& stop) : stop_(&stop) {}

  int event(Event event) override {
    constexpr int kCarryOn = -1;
    constexpr int kStop = 0;
    return event == endOfIteration && stop_->Poll() ? kStop : kCarryOn;
  }
  ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const StopToken* stop_;
};

// For a model whose coefficients are already scaled. The token must outlive it.
inline void Configure(ClpSimplex& model, double tolerance, const StopToken& stop) {
  model.setLogLevel(0);
  model.scaling(0);
  model.setPrimalTolerance(tolerance);
  model.setDualTolerance(tolerance);
  const StopHandler handler(stop);
  model.passInEventHandler(&handler);
}

// Solves the model, unless the token fires. initialSolve() would swap the process's SIGINT handler.
inline absl::Status RunSimplex(ClpSimplex& model, bool by_dual, const StopToken& stop) {
  try {
    for (const bool dual : {by_dual, !by_dual}) {
      static_cast<void>(dual ? model.dual() : model.primal());
      if (model.isProvenOptimal() || stop.fired()) return absl::OkStatus();
    }
  } catch (const CoinError& error) {
    return Error(reason::kSolverFailed, "Clp failed: ", error.message());
  }
  return Error(reason::kSolverFailed, "Clp ended with status ", model.status());
}

}  // namespace matchprobe::solver
