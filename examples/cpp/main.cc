// A backend that plays a tiny pool through the client library. It takes the server's address.

#include <iostream>

#include "client/client.h"

namespace {

namespace v1 = matchprobe::v1;
using matchprobe::client::Client;

v1::CreatePoolRequest Evening() {
  v1::CreatePoolRequest request;
  request.set_pool_id("cpp-example");
  v1::PairingContents& contents = *request.mutable_contents()->mutable_pairing();
  for (const char* id : {"ada", "ben", "cy"}) contents.add_participants()->set_id(id);
  for (const auto& [partner, probability] : {std::pair{"ben", 0.6}, {"cy", 0.3}}) {
    v1::PairEntry& pair = *contents.add_pairs();
    pair.set_a("ada");
    pair.set_b(partner);
    pair.set_probability(probability);
  }
  return request;
}

// In real life this takes a date.
bool GoesWell(const v1::Probe& probe) { return probe.participants(1) == "cy"; }

absl::Status Play(const Client& client) {
  const absl::StatusOr<v1::Pool> pool = client.CreatePool(Evening());
  if (!pool.ok()) return pool.status();
  v1::StartRoundRequest start;
  start.set_parent(pool->name());
  while (true) {
    const absl::StatusOr<v1::StartRoundResponse> round = client.StartRound(start);
    if (!round.ok() || round->probes().empty()) return round.status();
    v1::BatchReportOutcomesRequest outcomes;
    outcomes.set_parent(pool->name());
    for (const v1::Probe& probe : round->probes()) {
      v1::OutcomeReport& report = *outcomes.add_reports();
      report.set_probe_id(probe.id());
      report.set_outcome(GoesWell(probe) ? v1::OUTCOME_SUCCESS : v1::OUTCOME_FAILURE);
      if (GoesWell(probe))
        std::cout << probe.participants(0) << " and " << probe.participants(1) << " match.\n";
    }
    if (const auto reply = client.BatchReportOutcomes(outcomes); !reply.ok()) return reply.status();
  }
}

}  // namespace

int main(int argc, char** argv) {
  // For a server with TLS and tokens, see OpenTlsChannel and ClientOptions.
  const absl::Status status =
      Play(Client(matchprobe::client::OpenChannel(argc > 1 ? argv[1] : "127.0.0.1:50051")));
  if (!status.ok()) std::cerr << status.message() << "\n";
  return status.ok() ? 0 : 1;
}
