#include "core/pairing/rollouts.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "core/random.h"

namespace matchprobe::pairing {
namespace {

using Plays = uint64_t;  // A set of the 64 plays of one batch.
constexpr Plays kAll = ~Plays{0};

constexpr int kMostRounds = 32;
constexpr int kUsualRounds = 8;  // For an estimate of the work where there is no limit.
constexpr int kMostBatches = 64;

// Each play is in the set with this chance, to 12 binary digits.
Plays Draw(double chance, Rng& rng) {
  constexpr unsigned kDigits = 12;
  const auto digits = static_cast<unsigned>(std::lround(std::ldexp(chance, kDigits)));
  if (digits >> kDigits != 0) return kAll;
  Plays plays = 0;
  for (unsigned digit = 0; digit < kDigits; ++digit)
    plays = (digits >> digit & 1U) != 0 ? plays | rng.Next() : plays & rng.Next();
  return plays;
}

// A count for each play, with a word for each binary digit. It holds from 1 to 2^kDigits.
template <unsigned kDigits>
class Countdown {
 public:
  explicit Countdown(int count) {
    const auto last = static_cast<unsigned>(std::clamp<int>(count, 1, 1U << kDigits) - 1);
    for (unsigned digit = 0; digit < kDigits; ++digit)
      digits_[digit] = (last >> digit & 1U) != 0 ? kAll : 0;
  }

  // Takes one off in these plays, and returns those in which that was the last.
  Plays Take(Plays plays) {
    for (unsigned digit = 0; digit < kDigits && plays != 0; ++digit) {
      digits_[digit] ^= plays;
      plays &= digits_[digit];
    }
    return plays;
  }

 private:
  std::array<Plays, kDigits> digits_{};
};

// The hidden outcomes of one batch.
struct Draws {
  Draws(const Graph& graph, Rng& rng) {
    for (const Vertex& vertex : graph.vertices()) comes_free.Add(Draw(vertex.availability, rng));
    for (const Edge& edge : graph.edges()) succeeds.Add(Draw(edge.p, rng));
  }

  IdVector<VertexId, Plays> comes_free;
  IdVector<EdgeId, Plays> succeeds;
};

class Batch {
 public:
  // Each play counts for `share` of the mean.
  Batch(const Graph& graph, const Draws& draws, double share)
      : graph_(graph), draws_(draws), share_(share), untried_(graph.edges().size(), kAll) {
    people_.Reserve(graph.vertices().size());
    for (const VertexId v : graph.vertices().ids())
      people_.Add({draws.comes_free[v], 0, Countdown<5>(graph[v].patience)});
  }

  // Probes each of `edges` that fits, and adds to `won`. Says whether any did.
  bool PlayRound(int round, std::span<const EdgeId> edges, IdVector<EdgeId, double>& won) {
    for (const VertexId v : people_.ids())
      people_[v].is_idle = round <= graph_[v].later_rounds ? people_[v].is_in_play : 0;
    const std::optional<int> per_round = graph_.limits().per_round;
    Countdown<24> tables(per_round.value_or(1));
    Plays has_table = kAll;
    bool has_probed = false;
    for (const EdgeId e : edges) {
      const Edge& edge = graph_[e];
      const Plays plays =
          people_[edge.u].is_idle & people_[edge.v].is_idle & untried_[e] & has_table;
      if (plays == 0) continue;
      has_probed = true;
      won[e] += share_ * edge.expected_weight() * std::popcount(plays);
      untried_[e] &= ~plays;
      for (Person* person : {&people_[edge.u], &people_[edge.v]}) {
        person->is_idle &= ~plays;
        person->is_in_play &= ~(person->patience.Take(plays) | (plays & draws_.succeeds[e]));
      }
      if (per_round) has_table &= ~tables.Take(plays);
      if (has_table == 0) break;
    }
    return has_probed;
  }

 private:
  struct Person {
    Plays is_in_play;
    Plays is_idle;  // So far in this round.
    Countdown<5> patience;
  };

  const Graph& graph_;
  const Draws& draws_;
  double share_;
  IdVector<VertexId, Person> people_;
  IdVector<EdgeId, Plays> untried_;
};

}  // namespace

std::vector<IdVector<EdgeId, double>> RollOut(const Graph& graph, const Matchings& first_rounds,
                                              size_t work, const StopToken& stop) {
  std::vector<EdgeId> order;
  for (const EdgeId e : graph.edges().ids()) order.push_back(e);
  std::ranges::stable_sort(order, std::greater(),
                           [&](EdgeId e) { return graph[e].expected_weight(); });
  const int rounds = std::min(kMostRounds, graph.limits().rounds.value_or(kMostRounds));
  const int batches =
      std::clamp<int>(work / (order.size() * std::min(rounds, kUsualRounds)), 1, kMostBatches);

  std::vector won(first_rounds.size(), IdVector<EdgeId, double>(order.size()));
  Rng rng(order.size());
  for (int done = 0; done < batches && !stop.Poll(); ++done) {
    const Draws draws(graph, rng);
    for (size_t i = 0; i < first_rounds.size(); ++i) {
      Batch batch(graph, draws, 1.0 / (64 * batches));
      batch.PlayRound(0, first_rounds[i], won[i]);
      for (int round = 1; round < rounds; ++round) {
        if (!batch.PlayRound(round, order, won[i])) break;
      }
    }
  }
  return won;
}

}  // namespace matchprobe::pairing
