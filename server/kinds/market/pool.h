// A market pool in the API's terms.
#pragma once

#include "core/market/pool.h"
#include "server/kinds/any_pool.h"

namespace matchprobe::server {

class MarketPool final : public AnyPool {
 public:
  explicit MarketPool(market::Pool pool) : pool_(std::move(pool)) {}

  const market::Pool& core() const { return pool_; }

  // pool.cc
  const Kind& kind() const override;
  std::unique_ptr<AnyPool> Clone() const override { return std::make_unique<MarketPool>(*this); }
  absl::StatusOr<Effect> Apply(const format::Record& record) override;
  v1::Settings settings() const override;
  v1::Progress progress() const override;
  v1::Probe GetProbe(ProbeId id) const override;
  absl::StatusOr<ProbeFilter> Involving(const std::string& id) const override;
  absl::StatusOr<ProbeId> ProbeOf(const v1::OutcomeReport& report) const override;
  absl::StatusOr<v1::OutcomesReported> FindNews(const List<v1::OutcomeReport>& reports,
                                                bool pending_only) const override;
  absl::StatusOr<v1::OutcomeCorrected> DescribeCorrection(
      const v1::OutcomeReport& report) const override;
  absl::StatusOr<size_t> CountItems() const override { return pool_.state().items.size(); }
  v1::Item GetItem(size_t index) const override;
  std::optional<Guarantee> guarantee() const override { return pool_.guarantee(); }
  Outcome OutcomeOf(ProbeId id) const override { return pool_[id].outcome; }
  std::optional<v1::Event> DueBy(absl::Time now) const override;
  // The ids of the pending offers of the items that these changes withdraw.
  List<std::string> OffersCancelledBy(const List<v1::ItemChange>& changes) const;

  // encoding.cc
  static absl::StatusOr<std::unique_ptr<AnyPool>> Decode(const format::Snapshot& snapshot);
  static format::Guide EncodeGuide(const market::Guide& guide);
  void Encode(format::Snapshot& snapshot) const override;
  absl::Status Follow(const format::Guide& guide) override;

  // planner.cc
  std::unique_ptr<Planner> MakePlanner(const StopToken& stop) const override;

 private:
  market::Pool pool_;
};

}  // namespace matchprobe::server
