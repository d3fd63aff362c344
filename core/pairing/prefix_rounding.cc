#include "core/pairing/prefix_rounding.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/solver/lemon.h"
#include "core/solver/matching.h"

namespace matchprobe::pairing {
namespace {

// Keeps a sum that is whole but for rounding errors from opening another slot.
constexpr double kSlack = 1e-7;
constexpr int kSource = 0;
constexpr int kSink = 1;
constexpr int kNoNode = -1;

// A node or slot at each end of each edge.
class EndTable {
 public:
  explicit EndTable(const Graph& graph)
      : graph_(graph), ends_(graph.edges().size(), {kNoNode, kNoNode}) {}
  int& At(EdgeId e, VertexId end) { return ends_[e][end == graph_[e].u ? 0 : 1]; }

 private:
  const Graph& graph_;
  IdVector<EdgeId, std::array<int, 2>> ends_;
};

struct Network {
  int node_count = 2;
  std::vector<solver::Arc> arcs;
};

// Adds the chain for `v`'s caps, one node for each that can bind, and notes in `nodes` where each
// of its edges attaches. Flow runs out of the source, or into the sink, through the widest cap.
void AddChain(const Graph& graph, const IdVector<EdgeId, double>& probe_rates, VertexId v,
              int terminal, Network& network, EndTable& nodes) {
  int node = kNoNode;
  int cap = 0;
  const auto link_to = [&](int wider) {
    if (node == kNoNode) return;
    network.arcs.push_back(terminal == kSource ? solver::Arc{wider, node, cap, 0}
                                               : solver::Arc{node, wider, cap, 0});
  };
  double sum = 0;
  int count = 0;
  for (const EdgeId e : graph.Incident(v)) {
    sum += probe_rates[e];
    const int next_cap = std::min(graph[v].patience, static_cast<int>(std::ceil(sum - kSlack)));
    // A cap that has room for all the edges so far cannot bind, and needs no node of its own.
    if (next_cap > cap && (node == kNoNode || cap < count)) {
      link_to(network.node_count);
      node = network.node_count++;
    }
    cap = std::max(cap, next_cap);
    ++count;
    nodes.At(e, v) = node;
  }
  link_to(terminal);
}

// Of the half edges, a best set with one edge at most in each slot. A slot holds two half edges
// that are next to each other at a vertex, so every prefix cap is kept. Slots and half edges form
// paths and cycles, and only an odd cycle loses anything: at most a third.
std::vector<EdgeId> ChooseAmongHalves(const Graph& graph, const IdVector<EdgeId, int>& halves,
                                      std::optional<int> max_count) {
  EndTable slots(graph);
  int slot_count = 0;
  for (const VertexId v : graph.vertices().ids()) {
    int seen = 0;
    for (const EdgeId e : graph.Incident(v)) {
      if (halves[e] != 1) continue;
      if (seen++ % 2 == 0) ++slot_count;
      slots.At(e, v) = slot_count - 1;
    }
  }
  std::vector<EdgeId> candidates;
  std::vector<solver::WeightedEdge> links;
  for (const EdgeId e : halves.ids()) {
    if (halves[e] != 1) continue;
    candidates.push_back(e);
    links.push_back({slots.At(e, graph[e].u), slots.At(e, graph[e].v), graph[e].expected_weight()});
  }
  std::vector<EdgeId> chosen;
  for (const int i : solver::MaxWeightMatching(slot_count, links, max_count)) {
    chosen.push_back(candidates[i]);
  }
  return chosen;
}

// kC, or a number that never binds.
int64_t ProbeBudget(const Graph& graph) {
  const auto all = static_cast<int64_t>(graph.edges().size());
  return std::min(all, graph.limits().total_probes().value_or(all));
}

}  // namespace

IdVector<EdgeId, int> SolveLp2(const Graph& graph, const IdVector<EdgeId, double>& probe_rates) {
  const std::optional<Sides> sides = FindSides(graph);
  const int copies = sides ? 1 : 2;
  Network network;
  EndTable tails(graph);
  EndTable heads(graph);
  for (const VertexId v : graph.vertices().ids()) {
    if (!sides || !(*sides)[v]) AddChain(graph, probe_rates, v, kSource, network, tails);
    if (!sides || (*sides)[v]) AddChain(graph, probe_rates, v, kSink, network, heads);
  }
  network.arcs.push_back({kSink, kSource, copies * ProbeBudget(graph), 0});

  double largest = 0;
  for (const Edge& edge : graph.edges()) largest = std::max(largest, edge.expected_weight());
  const double top_profit = 0x1p59 / network.node_count;
  const size_t first_edge_arc = network.arcs.size();
  std::vector<EdgeId> edge_of_arc;
  constexpr size_t kMostEdgesToOfferAll = 200'000;
  for (const EdgeId e : graph.edges().ids()) {
    if (graph.edges().size() > kMostEdgesToOfferAll && probe_rates[e] == 0) continue;
    const auto profit =
        static_cast<int64_t>(std::ceil(graph[e].expected_weight() / largest * top_profit));
    for (const VertexId from : {graph[e].u, graph[e].v}) {
      const int tail = tails.At(e, from);
      const int head = heads.At(e, graph[e].Other(from));
      if (tail == kNoNode || head == kNoNode) continue;
      network.arcs.push_back({tail, head, 1, profit});
      edge_of_arc.push_back(e);
    }
  }

  const std::vector<int64_t> flows = solver::MaxProfitCirculation(network.node_count, network.arcs);
  IdVector<EdgeId, int> halves(graph.edges().size());
  for (size_t i = 0; i < edge_of_arc.size(); ++i) {
    if (flows[first_edge_arc + i] > 0) halves[edge_of_arc[i]] += 2 / copies;
  }
  return halves;
}

std::vector<EdgeId> RoundByPrefixCaps(const Graph& graph,
                                      const IdVector<EdgeId, double>& probe_rates) {
  const IdVector<EdgeId, int> halves = SolveLp2(graph, probe_rates);
  const int64_t whole_count = std::count(halves.begin(), halves.end(), 2);
  std::vector<EdgeId> chosen =
      ChooseAmongHalves(graph, halves, static_cast<int>(ProbeBudget(graph) - whole_count));
  for (const EdgeId e : halves.ids()) {
    if (halves[e] == 2) chosen.push_back(e);
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

}  // namespace matchprobe::pairing
