// Times one solver on a pool that families.py wrote, and prints the result as JSON. Reading the
// pool is not timed.
//
//   matchprobe_solvers DIRECTORY clp|lemon|GAP
//
// `clp` and a gap solve LP1. `lemon` finds one matching of most expected weight among all pairs.

#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "core/pairing/relaxation.h"
#include "core/solver/lemon.h"

namespace matchprobe::pairing {
namespace {

void ForEachRow(const std::string& path, const auto& visit) {
  std::ifstream file(path);
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    visit(std::vector<std::string>(absl::StrSplit(line, ',')));
  }
}

Graph ReadGraph(const std::string& directory) {
  IdVector<VertexId, Vertex> vertices;
  ForEachRow(directory + "/people.csv",
             [&](const auto& row) { vertices.Add({std::stoi(row[1])}); });
  IdVector<EdgeId, Edge> edges;
  ForEachRow(directory + "/pairs.csv", [&](const auto& row) {
    edges.Add({VertexId{std::stoi(row[0].substr(1))}, VertexId{std::stoi(row[1].substr(1))},
               std::stod(row[2]), std::stod(row[3])});
  });
  return {std::move(vertices), std::move(edges), {}};
}

double Match(const Graph& graph) {
  constexpr double kUnits = 1e8;
  std::vector<solver::IntegerEdge> edges;
  for (const Edge& e : graph.edges()) {
    edges.push_back({static_cast<int>(e.u), static_cast<int>(e.v),
                     static_cast<int64_t>(e.expected_weight() * kUnits)});
  }
  const auto matching = solver::BlossomMatching(static_cast<int>(graph.vertices().size()), edges,
                                                [] { return false; });
  double weight = 0;
  for (const int e : matching->edges) weight += graph[EdgeId{e}].expected_weight();
  return weight;
}

Relaxation Solve(const Graph& graph, const std::string& solver) {
  if (solver == "lemon") return {.value = Match(graph)};
  if (solver == "clp") return SolveRelaxation(graph, StopToken()).value();
  return ApproachRelaxation(graph, std::stod(solver), StopToken());
}

}  // namespace
}  // namespace matchprobe::pairing

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("Usage: matchprobe_solvers DIRECTORY clp|lemon|GAP");
  const matchprobe::pairing::Graph graph = matchprobe::pairing::ReadGraph(argv[1]);
  const auto start = std::chrono::steady_clock::now();
  const matchprobe::pairing::Relaxation result = matchprobe::pairing::Solve(graph, argv[2]);
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << std::setprecision(12) << R"({"seconds": )" << time.count() << R"(, "value": )"
            << result.value << R"(, "bound": )" << result.bound << "}\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
