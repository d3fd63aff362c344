// A unit is what one probe crossmatches: a route alone, or all that could go ahead among some
// members. This ranks its alternatives by an objective, and says what it adds to each level.
#pragma once

#include <optional>

#include "core/exchange/group.h"
#include "core/exchange/levels.h"
#include "core/exchange/listing.h"
#include "core/exchange/lookahead.h"

namespace matchprobe::exchange {

// For each level of an objective. More is always better.
using Values = absl::InlinedVector<double, 6>;

struct Unit {
  std::vector<EdgeId> edges;              // Those of the best alternative first.
  std::vector<Alternative> alternatives;  // None if the edges are a route without a fallback.
};

class Valuer {
 public:
  // With `later`, the first expected level counts what a unit means for later rounds too. The graph
  // and `later` must outlive the valuer. Under a quota on exchanges, only one goes ahead in a unit.
  Valuer(const Graph& graph, Objective objective, Quotas quotas, const Foresight* later = nullptr);

  const Objective& objective() const { return objective_; }
  std::optional<size_t> first_expected() const { return first_expected_; }
  // Under these, a route alone is worth what it adds to that level.
  const Terms& terms() const { return terms_; }

  Values Of(const Route& route) const;
  Values Of(const Unit& unit) const;

  // Every way that exchanges among the members could go ahead, other than one that is worse than
  // none, or could never be the best to pass. With too many arcs, the worst ways are left out.
  // None if that leaves a member with no part.
  std::optional<Unit> Among(const Members& members) const;

 private:
  // With every arc sure to pass.
  Values Planned(const Route& route) const;
  double Tolls(std::span<const EdgeId> edges) const;

  const Graph& graph_;
  Objective objective_;
  const Foresight* later_;
  bool allows_two_;
  std::optional<size_t> first_expected_;
  Terms terms_;
};

}  // namespace matchprobe::exchange
