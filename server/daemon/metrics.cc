#include "server/daemon/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <spdlog/spdlog.h>

#include "status/reason.h"

namespace matchprobe::server {
namespace {

class Metrics final : public Observer {
 public:
  explicit Metrics(const std::string& address) : exposer_(address) {
    exposer_.RegisterCollectable(registry_);
  }

  int port() const { return exposer_.GetListeningPorts().front(); }

  void OnCall(const char* method, const absl::Status& status, absl::Duration time) override {
    static const std::vector<double> kBuckets = {0.001, 0.003, 0.01, 0.03, 0.1, 0.3,
                                                 1,     3,     10,   30,   100};
    calls_.Add({{"method", method}, {"code", absl::StatusCodeToString(status.code())}}).Increment();
    seconds_.Add({{"method", method}}, kBuckets).Observe(absl::ToDoubleSeconds(time));
    if (absl::IsDataLoss(status) || ReasonOf(status) == reason::kStorageFailed.name)
      failures_.Increment();
  }

  void OnVitals(const Vitals& vitals) override {
    serving_.Set(vitals.is_serving ? 1 : 0);
    for (size_t lane = 0; lane < kLanes.size(); ++lane)
      active_.Add({{"lane", kLanes[lane]}}).Set(vitals.active[lane]);
    pools_.Set(static_cast<double>(vitals.pools_in_memory));
    commits_.Increment(static_cast<double>(vitals.commits) - commits_.Value());
  }

  bool wants_totals() const override { return true; }
  void OnTotals(const TotalsByKind& all) override {
    for (const auto& [kind, totals] : all) {
      for (const auto& [gauge, count] : {std::pair{&matches_, totals.matches},
                                         {&answers_, totals.answers},
                                         {&pending_, totals.pending},
                                         {&lapsed_, totals.lapsed}}) {
        gauge->Add({{"kind", kind}}).Set(static_cast<double>(count));
      }
    }
  }

 private:
  template <typename Metric>
  prometheus::Family<Metric>& Declare(prometheus::detail::Builder<Metric> builder,
                                      const std::string& name, const char* help) {
    return builder.Name("matchprobe_" + name).Help(help).Register(*registry_);
  }

  const std::shared_ptr<prometheus::Registry> registry_ = std::make_shared<prometheus::Registry>();
  prometheus::Family<prometheus::Counter>& calls_ =
      Declare(prometheus::BuildCounter(), "calls_total", "Calls that have ended.");
  prometheus::Family<prometheus::Histogram>& seconds_ =
      Declare(prometheus::BuildHistogram(), "call_duration_seconds", "How long they took.");
  prometheus::Family<prometheus::Gauge>& active_ =
      Declare(prometheus::BuildGauge(), "active_calls", "Calls under way.");
  prometheus::Gauge& serving_ =
      Declare(prometheus::BuildGauge(), "serving", "1 while the health check says serving.")
          .Add({});
  prometheus::Gauge& pools_ =
      Declare(prometheus::BuildGauge(), "pools_in_memory", "Pools that are loaded.").Add({});
  prometheus::Counter& commits_ =
      Declare(prometheus::BuildCounter(), "commits_total", "Durable transactions.").Add({});
  prometheus::Counter& failures_ = Declare(prometheus::BuildCounter(), "storage_failures_total",
                                           "Calls that met failing or damaged storage.")
                                       .Add({});
  prometheus::Family<prometheus::Gauge>& matches_ =
      Declare(prometheus::BuildGauge(), "matches", "Matches that stand, in all pools.");
  prometheus::Family<prometheus::Gauge>& answers_ =
      Declare(prometheus::BuildGauge(), "answers", "Answers and outcomes, in all pools.");
  prometheus::Family<prometheus::Gauge>& pending_ =
      Declare(prometheus::BuildGauge(), "pending", "Probes and views that await one.");
  prometheus::Family<prometheus::Gauge>& lapsed_ =
      Declare(prometheus::BuildGauge(), "lapsed", "Views that lapsed without one.");
  prometheus::Exposer exposer_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<Observer>> ServeMetrics(const Address& address) {
  const std::string where = absl::StrCat(address.host, ":", address.port);
  try {
    auto metrics = std::make_shared<Metrics>(where);
    spdlog::info("metrics are at http://{}:{}/metrics", address.host, metrics->port());
    return metrics;
  } catch (const std::runtime_error&) {
    return absl::UnavailableError("cannot serve metrics on " + where +
                                  "; is another program using that port?");
  }
}

}  // namespace matchprobe::server
