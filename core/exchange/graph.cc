#include "core/exchange/graph.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/exchange/pool.h"

namespace matchprobe::exchange {
namespace {

// Works out each person's vertex, before the vertices are put in order.
class Census {
 public:
  Census(const Pool& pool, Scope scope) : pool_(pool), scope_(scope) {}

  Vertex OfRecipient(ParticipantId id) const {
    const Recipient& recipient = pool_[id];
    Vertex vertex{id, pool_.PatienceLeft(id), recipient.required};
    const bool is_willing = vertex.patience != 0 && !recipient.withdrawn &&
                            (!recipient.paused || scope_ == Scope::kWithPaused);
    const std::optional<ProbeId> probe = pool_.Engagement(id);
    if (!probe) {
      vertex.demand = static_cast<double>(is_willing);
    } else if (pool_.StatusOf(id) == ParticipantStatus::kMatched) {
      if (!pool_[*probe].keeps_bridge_donors()) return {};
      return OfSource(pool_.standings().recipients[id].giving, pool_.DonorsOf(id));
    } else if (scope_ == Scope::kWithPending) {
      const double receives =
          ChanceIn(*probe, [id](const Arc& arc) { return arc.recipient == id; });
      if (is_willing && vertex.patience != 1) vertex.demand = std::max(0.0, 1 - receives);
      if (pool_[*probe].keeps_bridge_donors())
        vertex.supply = std::max(0.0, receives - ChanceOfGiving(*probe, pool_.DonorsOf(id)));
    }
    for (const DonorId donor : pool_.DonorsOf(id)) {
      if (pool_[donor].age && MayGive(pool_[donor]))
        vertex.donor_ages.push_back(static_cast<float>(*pool_[donor].age));
    }
    return vertex;
  }

  Vertex OfSource(std::optional<ProbeId> engagement, std::span<const DonorId> donors) const {
    if (!engagement) return {.supply = 1};
    if (scope_ != Scope::kWithPending || pool_.OutcomeOf(*engagement) != Outcome::kPending) {
      return {};
    }
    return {.supply = std::max(0.0, 1 - ChanceOfGiving(*engagement, donors))};
  }

  bool MayGive(const Donor& donor) const {
    return donor.availability == Availability::kAvailable ||
           (donor.availability == Availability::kPaused && scope_ == Scope::kWithPaused);
  }

 private:
  // That one of the probe's arcs for which `counts` holds goes ahead.
  double ChanceIn(ProbeId id, absl::FunctionRef<bool(const Arc&)> counts) const {
    const std::vector<double> chances = ChancesNow(pool_.state(), pool_[id]);
    double sum = 0;
    for (size_t i = 0; i < chances.size(); ++i)
      sum += counts(pool_[pool_[id].transplants[i].arc]) ? chances[i] : 0;
    return sum;
  }

  double ChanceOfGiving(ProbeId id, std::span<const DonorId> donors) const {
    return ChanceIn(id, [&](const Arc& arc) { return std::ranges::count(donors, arc.donor) > 0; });
  }

  const Pool& pool_;
  Scope scope_;
};

}  // namespace

Graph::Graph(IdVector<VertexId, Vertex> vertices, IdVector<EdgeId, Edge> edges, Caps caps)
    : vertices_(std::move(vertices)),
      edges_(std::move(edges)),
      caps_(caps),
      out_starts_(vertices_.size() + 1),
      in_starts_(vertices_.size() + 1),
      in_(edges_.size()) {
  for (const Edge& edge : edges_) {
    ++out_starts_[Index(edge.from) + 1];
    ++in_starts_[Index(edge.to) + 1];
  }
  std::partial_sum(out_starts_.begin(), out_starts_.end(), out_starts_.begin());
  std::partial_sum(in_starts_.begin(), in_starts_.end(), in_starts_.begin());
  std::vector<size_t> next = in_starts_;
  for (const EdgeId e : edges_.ids()) in_[next[Index(edges_[e].to)]++] = e;
}

IdRange<EdgeId> Graph::Between(VertexId u, VertexId v) const {
  const std::span all(edges_.begin(), edges_.end());
  const auto found =
      std::ranges::equal_range(all.subspan(Out(u).begin().index, Out(u).size()), v, {}, &Edge::to);
  return {static_cast<size_t>(found.begin() - all.begin()),
          static_cast<size_t>(found.end() - all.begin())};
}

Graph Graph::Changed(absl::FunctionRef<bool(Edge&)> change) const {
  IdVector<EdgeId, Edge> edges;
  for (Edge edge : edges_) {
    if (change(edge)) edges.Add(edge);
  }
  return {vertices_, std::move(edges), caps_};
}

Graph RemainingGraph(const Pool& pool, Scope scope) {
  const State& state = pool.state();
  const Caps caps{pool.rules().max_cycle, pool.rules().max_chain};
  if (pool.RoundsLeft() == 0) return {{}, {}, caps};

  struct Member {
    Vertex vertex;
    std::string_view id;
    std::vector<DonorId> donors;
  };
  const Census census(pool, scope);
  std::vector<Member> members;
  for (const ParticipantId id : state.recipients.ids()) {
    members.push_back({census.OfRecipient(id), pool[id].id, pool.DonorsOf(id)});
  }
  for (const DonorId id : state.donors.ids()) {
    if (pool[id].recipient) continue;
    members.push_back({census.OfSource(pool.standings().donors[id], {&id, 1}), pool[id].id, {id}});
  }
  std::erase_if(members, [&](const Member& member) {
    return member.vertex.demand == 0 && (member.vertex.supply == 0 || caps.chain == 0);
  });
  std::ranges::stable_sort(members, {}, [](const Member& member) {
    return std::pair(member.vertex.is_source(), member.id);
  });

  IdVector<VertexId, Vertex> vertices;
  IdVector<ParticipantId, std::optional<VertexId>> heads(state.recipients.size());
  IdVector<DonorId, std::optional<VertexId>> tails(state.donors.size());
  for (const Member& member : members) {
    const VertexId v = vertices.Add(member.vertex);
    if (member.vertex.demand > 0) heads[*member.vertex.recipient] = v;
    for (const DonorId donor : member.donors) {
      if (census.MayGive(pool[donor])) tails[donor] = v;
    }
  }
  IdVector<EdgeId, Edge> edges;
  for (const ArcId id : state.arcs.ids()) {
    const std::optional<VertexId> from = tails[pool[id].donor];
    const std::optional<VertexId> to = heads[pool[id].recipient];
    if (!from || !to || !pool.IsOpen(id)) continue;
    const Transplant offer = pool.TransplantFor(id);
    edges.Add({*from, *to, offer.probability, offer.weight, id, offer.needs_crossmatch,
               static_cast<float>(pool[pool[id].donor].age.value_or(-1))});
  }
  const auto by_ends = [&](const Edge& e, const Edge& f) {
    if (e.from != f.from || e.to != f.to) return std::tie(e.from, e.to) < std::tie(f.from, f.to);
    return pool[pool[e.arc].donor].id < pool[pool[f.arc].donor].id;
  };
  if (!std::is_sorted(edges.begin(), edges.end(), by_ends)) {
    std::sort(edges.begin(), edges.end(), by_ends);
  }
  return {std::move(vertices), std::move(edges), caps};
}

Quotas QuotasOf(const Pool& pool, std::optional<int> max_probes) {
  return {ProbeLimit(pool.settings(), max_probes), pool.rules().max_crossmatches_per_round};
}

}  // namespace matchprobe::exchange
