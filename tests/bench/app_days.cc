// Plays a generated app day by day on a running server, as its backend would, and prints each day's
// figures as a line of JSON. The last day's views are left unanswered.
//
//   matchprobe_app_days ADDRESS app|pairing POOL USERS DAYS
//
// Each user has 5 views a day and is topped up to 50 open candidates. Each day 2% leave and as many
// join. With `pairing`, the first day's pairs make a pairing pool instead, which gets one round.

#include <algorithm>
#include <cmath>
#include <iostream>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "client/client.h"
#include "core/random.h"
#include "status/macros.h"

namespace matchprobe {
namespace {

constexpr int kCandidates = 50;
constexpr int kBatch = 100'000;

// A user's side is their number's parity. Their traits follow from their number too.
std::string IdOf(int user) { return absl::StrCat(user); }
int NumberOf(const std::string& id) { return std::stoi(id); }
double Trait(int user, const char* name) { return Rng(DeriveSeed(user, name)).Uniform(); }

double GivenChance(int viewer, int shown) {
  const double fit = 0.5 + Rng(DeriveSeed(viewer, shown)).Uniform();
  return (0.05 + (0.5 * std::pow(Trait(shown, "appeal"), 3))) * fit;
}
double TrueChance(int viewer, int shown) {
  return GivenChance(viewer, shown) * (0.5 + Trait(shown, "charm")) *
         (0.4 + Trait(viewer, "keenness"));
}

class Backend {
 public:
  Backend(const std::string& address, const std::string& pool, int users)
      : client_(client::OpenChannel(address), {.timeout = absl::Minutes(5)}),
        pool_(pool),
        users_(users) {}

  absl::Status CreatePairingPool() {
    v1::CreatePoolRequest request;
    request.set_pool_id(pool_);
    request.mutable_settings()->set_default_patience(5);
    request.mutable_settings()->set_max_rounds(5);
    v1::PairingContents& contents = *request.mutable_contents()->mutable_pairing();
    for (int user = 0; user < users_; ++user) {
      contents.add_participants()->set_id(IdOf(user));
      active_.push_back(user);
    }
    for (const auto& [a, b] : Deal(std::vector(users_, 0))) {
      v1::PairEntry& pair = *contents.add_pairs();
      pair.set_a(IdOf(a));
      pair.set_b(IdOf(b));
      pair.set_probability(GivenChance(a, b) * GivenChance(b, a));
    }
    return client_.CreatePool(std::move(request)).status();
  }

  absl::Status CreateApp() {
    v1::CreatePoolRequest request;
    request.set_pool_id(pool_);
    request.mutable_contents()->mutable_dating();
    request.mutable_settings()->mutable_dating()->set_views(5);
    request.mutable_settings()->mutable_dating()->set_listed_pairs_only(true);
    return client_.CreatePool(std::move(request)).status();
  }

  absl::Status LeaveAndJoin() {
    Shuffle(active_, rng_);
    while (std::ssize(active_) > users_ * 0.98) {
      v1::WithdrawParticipantRequest request;
      request.set_name(absl::StrCat("pools/", pool_, "/participants/", active_.back()));
      RETURN_IF_ERROR(client_.WithdrawParticipant(request).status());
      active_.pop_back();
    }
    std::vector<int> newcomers;
    while (std::ssize(active_) < users_) newcomers.push_back(active_.emplace_back(joined_++));
    return InBatches(newcomers, &client::Client::AddParticipants, [](int user, auto& request) {
      request.mutable_contents()->mutable_dating()->add_participants()->set_id(IdOf(user));
    });
  }

  absl::Status TopUp() {
    ASSIGN_OR_RETURN(const auto listed,
                     client_.ListParticipants(To<v1::ListParticipantsRequest>()));
    std::vector<int> open(joined_);
    for (const v1::Participant& user : listed.participants())
      open[NumberOf(user.id())] = user.guest().partner_count();
    return InBatches(Deal(open), &client::Client::AddPairs, [](const auto& two, auto& request) {
      v1::PairEntry& pair = *request.add_pairs();
      pair.set_a(IdOf(two.first));
      pair.set_b(IdOf(two.second));
      pair.set_a_probability(GivenChance(two.first, two.second));
      pair.set_b_probability(GivenChance(two.second, two.first));
    });
  }

  // Times the call alone, without fetching the rest of the round.
  absl::Status StartRound() {
    const absl::Time start = absl::Now();
    RETURN_IF_ERROR(client_.Call<v1::StartRoundResponse>(To<v1::StartRoundRequest>()).status());
    const double seconds = absl::ToDoubleSeconds(absl::Now() - start);
    v1::GetPoolRequest request;
    request.set_name("pools/" + pool_);
    ASSIGN_OR_RETURN(const auto reply, client_.GetPool(request));
    const v1::Progress& progress = reply.pool().progress();
    std::cout << R"({"seconds": )" << seconds << R"(, "open": )" << progress.pair_count()
              << R"(, "finished": )" << progress.dating().app().finished_pair_count() << "}\n"
              << std::flush;
    return absl::OkStatus();
  }

  absl::Status Answer(int day) {
    ASSIGN_OR_RETURN(const auto listed, client_.ListViews(To<v1::ListViewsRequest>()));
    std::vector<std::pair<int, int>> seen;
    for (const v1::View& view : listed.views()) {
      const int viewer = NumberOf(view.viewer());
      if (Rng(DeriveSeed(viewer, day)).Chance(2 * Trait(viewer, "presence")))
        seen.emplace_back(viewer, NumberOf(view.shown()));
    }
    return InBatches(seen, &client::Client::BatchReportOutcomes, [&](auto two, auto& request) {
      v1::OutcomeReport& report = *request.add_reports();
      report.mutable_pair()->set_a(IdOf(two.first));
      report.mutable_pair()->set_b(IdOf(two.second));
      v1::GuestAnswer& given = *report.add_answers();
      given.set_participant_id(IdOf(two.first));
      given.set_answer(rng_.Chance(TrueChance(two.first, two.second)) ? v1::ANSWER_YES
                                                                      : v1::ANSWER_NO);
    });
  }

 private:
  template <typename Request>
  Request To() const {
    Request request;
    request.set_parent("pools/" + pool_);
    return request;
  }

  template <typename Request, typename Response>
  absl::Status InBatches(const auto& entries,
                         Response (client::Client::*call)(const Request&) const, const auto& add) {
    for (size_t first = 0; first < entries.size(); first += kBatch) {
      auto request = To<Request>();
      for (size_t i = first; i < std::min(first + kBatch, entries.size()); ++i)
        add(entries[i], request);
      RETURN_IF_ERROR((client_.*call)(request).status());
    }
    return absl::OkStatus();
  }

  // Pairs the two sides' free places at random, given each user's open pairs.
  std::vector<std::pair<int, int>> Deal(const std::vector<int>& open) {
    std::array<std::vector<int>, 2> places;
    for (const int user : active_) {
      for (int i = open[user]; i < kCandidates; ++i) places[user % 2].push_back(user);
    }
    for (std::vector<int>& side : places) Shuffle(side, rng_);
    std::vector<std::pair<int, int>> pairs(std::min(places[0].size(), places[1].size()));
    for (size_t i = 0; i < pairs.size(); ++i) pairs[i] = {places[0][i], places[1][i]};
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return pairs;
  }

  client::Client client_;
  std::string pool_;
  int users_;
  int joined_ = 0;
  std::vector<int> active_;
  Rng rng_{1};
};

absl::Status Play(Backend backend, bool is_app, int days) {
  if (!is_app) {
    RETURN_IF_ERROR(backend.CreatePairingPool());
    return backend.StartRound();
  }
  RETURN_IF_ERROR(backend.CreateApp());
  for (int day = 1; day <= days; ++day) {
    RETURN_IF_ERROR(backend.LeaveAndJoin());
    RETURN_IF_ERROR(backend.TopUp());
    RETURN_IF_ERROR(backend.StartRound());
    if (day < days) RETURN_IF_ERROR(backend.Answer(day));
  }
  return absl::OkStatus();
}

}  // namespace
}  // namespace matchprobe

int main(int argc, char** argv) {
  int users = 0;
  int days = 0;
  if (argc != 6 || !absl::SimpleAtoi(argv[4], &users) || !absl::SimpleAtoi(argv[5], &days)) {
    std::cerr << "Usage: matchprobe_app_days ADDRESS app|pairing POOL USERS DAYS\n";
    return 2;
  }
  const absl::Status status =
      matchprobe::Play({argv[1], argv[3], users}, std::string_view(argv[2]) == "app", days);
  if (!status.ok()) std::cerr << status.message() << '\n';
  return status.ok() ? 0 : 1;
}
