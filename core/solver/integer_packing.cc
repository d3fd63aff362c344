#include "core/solver/integer_packing.h"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicRINS.hpp>
#include <CbcModel.hpp>
#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglZeroHalf.hpp>
#include <OsiClpSolverInterface.hpp>
#include <cstdlib>
#include <span>

#include "core/solver/child_process.h"
#include "status/macros.h"

namespace matchprobe::solver {
namespace {

// Both ways, a message is a series of lists, each of which follows its length. The child sends a
// list of columns for each solution, and last a list that starts with one of these.
constexpr double kComplete = -1;
constexpr double kBound = -2;

void Append(std::vector<double>& message, const auto& list) {
  message.push_back(static_cast<double>(list.size()));
  message.insert(message.end(), list.begin(), list.end());
}

// None if the message breaks off.
template <typename T>
std::optional<std::vector<T>> Take(std::span<const double>& message) {
  if (message.empty() || static_cast<double>(message.size()) <= message[0]) return std::nullopt;
  const std::span list = message.subspan(1, static_cast<size_t>(message[0]));
  message = message.subspan(list.size() + 1);
  return std::vector<T>(list.begin(), list.end());
}

void SendList(const std::vector<double>& list) {
  std::vector<double> message;
  Append(message, list);
  WriteChildOutput(message);
}

void SendBest(const CbcModel& model) {
  if (model.bestSolution() == nullptr) return;
  std::vector<double> columns;
  for (int j = 0; j < model.getNumCols(); ++j) {
    if (model.bestSolution()[j] > 0.5) columns.push_back(j);
  }
  SendList(columns);
}

class SolutionSender : public CbcEventHandler {
 public:
  CbcAction event(CbcEvent event) override {
    // Heuristics solve smaller models of their own, with other columns.
    if ((event == solution || event == heuristicSolution) && model_->parentModel() == nullptr) {
      SendBest(*model_);
    }
    return noAction;
  }
  CbcEventHandler* clone() const override { return new SolutionSender(*this); }
};

void BranchAndCut(const PackingLp& lp, const IntegerSearch& search) {
  const int column_count = static_cast<int>(lp.profits.size());
  std::vector<double> costs;
  costs.reserve(column_count);
  for (const double profit : lp.profits) costs.push_back(-profit / search.unit);
  const std::vector<double> ones(column_count, 1.0);
  OsiClpSolverInterface relaxation;
  relaxation.loadProblem(column_count, static_cast<int>(lp.capacities.size()), lp.starts.data(),
                         lp.rows.data(), lp.amounts.data(), /*collb=*/nullptr, ones.data(),
                         costs.data(), /*rowlb=*/nullptr, lp.capacities.data());
  for (int j = 0; j < column_count; ++j) relaxation.setInteger(j);
  relaxation.messageHandler()->setLogLevel(0);

  CbcModel model(relaxation);
  model.setLogLevel(0);
  model.setCutoff(-search.cutoff / search.unit);
  model.setCutoffIncrement(search.step / search.unit);
  model.setMaximumNodes(search.max_nodes);
  // Odd sets of people are what make these programmes fractional, and these cuts find them.
  constexpr int kWhileUseful = -1;
  CglZeroHalf zero_half;
  model.addCutGenerator(&zero_half, kWhileUseful);
  CglGomory gomory;
  gomory.setLimitAtRoot(column_count);
  model.addCutGenerator(&gomory, kWhileUseful);
  CbcHeuristicRINS neighbourhood(model);
  model.addHeuristic(&neighbourhood);
  const SolutionSender sender;
  model.passInEventHandler(&sender);

  model.initialSolve();
  model.branchAndBound();
  SendBest(model);
  if (model.status() == 0) {
    SendList({kComplete});
  } else if (model.isNodeLimitReached()) {
    SendList({kBound, -model.getBestPossibleObjValue() * search.unit});
  }
}

}  // namespace

absl::StatusOr<IntegerSolution> SolveInIntegers(const PackingLp& lp, const IntegerSearch& search,
                                                const StopToken& stop) {
  std::vector<double> request;
  Append(request, std::vector<double>{search.unit, search.cutoff, search.step,
                                      static_cast<double>(search.max_nodes)});
  Append(request, lp.capacities);
  Append(request, lp.profits);
  Append(request, lp.starts);
  Append(request, lp.rows);
  Append(request, lp.amounts);
  ASSIGN_OR_RETURN(const std::vector<double> reply, RunChild(request, stop));

  IntegerSolution solution;
  std::span<const double> rest = reply;
  while (const std::optional<std::vector<double>> list = Take<double>(rest)) {
    if (list->empty() || list->front() >= 0) {
      solution.columns.emplace(list->begin(), list->end());
    } else if (list->front() == kBound) {
      solution.bound = list->back();
    } else {
      solution.is_complete = true;
    }
  }
  return solution;
}

std::optional<int> ServeIfSolverProcess(int argc, const char* const* argv) {
  const std::optional<std::vector<double>> request = ReadChildInput(argc, argv);
  if (!request) return std::nullopt;
  std::span<const double> rest = *request;
  const std::vector<double> search = Take<double>(rest).value();
  const PackingLp lp{Take<double>(rest).value(), Take<double>(rest).value(),
                     Take<int>(rest).value(), Take<int>(rest).value(), Take<double>(rest).value()};
  BranchAndCut(lp, {search.at(0), search.at(1), search.at(2), static_cast<int>(search.at(3))});
  return EXIT_SUCCESS;
}

}  // namespace matchprobe::solver
