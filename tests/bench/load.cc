// Puts a running server under load, for the benchmarks, and prints what it measured as JSON.
//
//   matchprobe_load ADDRESS WORK POOL CLIENTS CALLS
//
// WORK is offers, restocks, reports, answers, likes, items, reads or health.
// Each client has a connection of its own, and makes one call at a time. Writes have request ids.

#include <grpcpp/create_channel.h>
#include <grpcpp/impl/codegen/client_unary_call.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <string>
#include <thread>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/random.h"
#include "google/protobuf/empty.pb.h"
#include "matchprobe/v1/service.grpc.pb.h"

namespace matchprobe {
namespace {

using Clock = std::chrono::steady_clock;
using Stub = v1::MatchprobeService::Stub;

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void Check(const grpc::Status& status) {
  if (status.ok()) return;
  std::cerr << status.error_message() << '\n';
  std::quick_exit(1);
}

class Client {
 public:
  Client(const std::string& address, std::string pool, int number)
      : pool_(std::move(pool)), number_(number), rng_(number) {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    channel_ = grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
    stub_ = v1::MatchprobeService::NewStub(channel_);
    CheckHealth();
    latencies_.clear();
  }

  const std::vector<double>& latencies() const { return latencies_; }

  std::vector<std::string> BuyerTypes() {
    std::vector<std::string> ids;
    const auto reply = Call(&Stub::ListBuyerTypes, v1::ListBuyerTypesRequest());
    for (const v1::BuyerTypeEntry& type : reply.buyer_types()) ids.push_back(type.id());
    return ids;
  }

  std::vector<v1::Probe> PendingProbes(int count) {
    v1::ListProbesRequest request;
    request.set_outcome(v1::OUTCOME_PENDING);
    std::vector<v1::Probe> probes;
    do {
      const auto reply = Call(&Stub::ListProbes, request);
      probes.insert(probes.end(), reply.probes().begin(), reply.probes().end());
      request.set_page_token(reply.next_page_token());
    } while (std::ssize(probes) < count && !request.page_token().empty());
    return probes;
  }

  std::vector<v1::View> PendingViews(int count) {
    v1::ListViewsRequest request;
    request.set_pending(true);
    request.set_page_size(count);
    const auto reply = Call(&Stub::ListViews, request);
    return {reply.views().begin(), reply.views().end()};
  }

  void LikeAtRandom(const v1::View& view) {
    v1::AnswerViewRequest request;
    request.set_viewer(view.viewer());
    request.set_shown(view.shown());
    request.set_answer(rng_.Chance(0.4) ? v1::ANSWER_YES : v1::ANSWER_NO);
    const auto start = Clock::now();
    Call(&Stub::AnswerView, request);
    latencies_.push_back(SecondsSince(start));
  }

  void Read() {
    v1::GetPoolRequest request;
    request.set_name("pools/" + pool_);
    const auto start = Clock::now();
    Call(&Stub::GetPool, request);
    latencies_.push_back(SecondsSince(start));
  }

  // An empty request asks after the whole server, and the reply's one field is left unread.
  void CheckHealth() {
    const auto start = Clock::now();
    grpc::ClientContext context;
    google::protobuf::Empty reply;
    Check(grpc::internal::BlockingUnaryCall(
        channel_.get(), {"/grpc.health.v1.Health/Check", grpc::internal::RpcMethod::NORMAL_RPC},
        &context, google::protobuf::Empty(), &reply));
    latencies_.push_back(SecondsSince(start));
  }

  void ReportAtRandom(const std::string& probe_id) {
    const auto start = Clock::now();
    Report(probe_id, rng_.Chance(0.3));
    latencies_.push_back(SecondsSince(start));
  }

  void AnswerAtRandom(const v1::Probe& date, int member) {
    v1::ReportOutcomeRequest request;
    request.mutable_report()->set_probe_id(date.id());
    v1::GuestAnswer& given = *request.mutable_report()->add_answers();
    given.set_participant_id(date.participants(member));
    given.set_answer(rng_.Chance(0.4) ? v1::ANSWER_YES : v1::ANSWER_NO);
    const auto start = Clock::now();
    Call(&Stub::ReportOutcome, request);
    latencies_.push_back(SecondsSince(start));
  }

  // To a packing pool that has the resources r0 and r1.
  void AddItem(int number) {
    v1::AddItemsRequest request;
    v1::PackingItemEntry& item = *request.mutable_contents()->mutable_packing()->add_items();
    item.set_id(absl::StrCat("new", number));
    for (const char* member : {"r0", "r1"}) item.mutable_group()->add_members(member);
    item.mutable_group()->set_probability(0.5);
    const auto start = Clock::now();
    Call(&Stub::AddItems, request);
    latencies_.push_back(SecondsSince(start));
  }

  void Restock(const std::string& item) {
    v1::UpdateItemsRequest request;
    v1::ItemChange& change = *request.add_items();
    change.set_id(item);
    change.set_restock(1);
    const auto start = Clock::now();
    Call(&Stub::UpdateItems, request);
    latencies_.push_back(SecondsSince(start));
  }

  std::vector<std::string> Items() {
    const v1::ListItemsResponse page = Call(&Stub::ListItems, v1::ListItemsRequest());
    std::vector<std::string> ids;
    for (const v1::Item& item : page.items()) ids.push_back(item.id());
    return ids;
  }

  // Times the calls that make an offer.
  void Visit(const std::vector<std::string>& types) {
    v1::CreateBuyerRequest arrival;
    arrival.set_buyer_type(types[static_cast<size_t>(rng_.Uniform() * types.size())]);
    auto start = Clock::now();
    const v1::CreateBuyerResponse first = Call(&Stub::CreateBuyer, arrival);
    v1::NextOfferRequest next;
    next.set_name(first.buyer().name());
    for (v1::Probe probe = first.probe(); !probe.id().empty();) {
      latencies_.push_back(SecondsSince(start));
      Report(probe.id(), rng_.Chance(probe.probability()));
      start = Clock::now();
      probe = Call(&Stub::NextOffer, next).probe();
    }
  }

 private:
  template <typename Request, typename Response>
  Response Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                const Request& given) {
    Request request;
    request.CopyFrom(given);
    if constexpr (requires { request.parent(); }) request.set_parent("pools/" + pool_);
    if constexpr (requires { request.request_id(); }) {
      request.set_request_id(absl::StrCat(number_, "-", Clock::now().time_since_epoch().count()));
    }
    grpc::ClientContext context;
    Response reply;
    Check((*stub_.*method)(&context, request, &reply));
    return reply;
  }

  void Report(const std::string& probe_id, bool succeeds) {
    v1::ReportOutcomeRequest request;
    request.mutable_report()->set_probe_id(probe_id);
    request.mutable_report()->set_outcome(succeeds ? v1::OUTCOME_SUCCESS : v1::OUTCOME_FAILURE);
    Call(&Stub::ReportOutcome, request);
  }

  std::string pool_;
  int number_;
  Rng rng_;
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<Stub> stub_;
  std::vector<double> latencies_;
};

void Run(const std::string& work, std::vector<Client>& clients, int calls) {
  std::vector<std::string> ids;
  if (work == "offers") ids = clients.front().BuyerTypes();
  if (work == "restocks") ids = clients.front().Items();
  std::vector<v1::Probe> probes;
  if (work == "reports" || work == "answers") {
    probes = clients.front().PendingProbes(calls);
    calls = std::min(calls, static_cast<int>(probes.size()) * (work == "answers" ? 2 : 1));
  }
  std::vector<v1::View> views;
  if (work == "likes") {
    views = clients.front().PendingViews(calls);
    calls = std::min(calls, static_cast<int>(views.size()));
  }
  std::atomic<int> next = 0;
  const auto serve = [&](Client& client) {
    for (int i = next++; i < calls; i = next++) {
      if (work == "offers") client.Visit(ids);
      if (work == "restocks") client.Restock(ids[i % ids.size()]);
      if (work == "reports") client.ReportAtRandom(probes[i].id());
      if (work == "answers") client.AnswerAtRandom(probes[i / 2], i % 2);
      if (work == "likes") client.LikeAtRandom(views[i]);
      if (work == "items") client.AddItem(i);
      if (work == "reads") client.Read();
      if (work == "health") client.CheckHealth();
    }
  };
  const auto start = Clock::now();
  std::vector<std::jthread> threads;
  threads.reserve(clients.size());
  for (Client& client : clients) threads.emplace_back(serve, std::ref(client));
  threads.clear();
  const double seconds = SecondsSince(start);

  std::vector<double> all;
  for (const Client& client : clients) {
    all.insert(all.end(), client.latencies().begin(), client.latencies().end());
  }
  if (all.empty()) Check({grpc::FAILED_PRECONDITION, "there was nothing to measure"});
  std::ranges::sort(all);
  std::cout << R"({"calls": )" << all.size() << R"(, "rate": )" << all.size() / seconds
            << R"(, "median": )" << all[all.size() / 2] << R"(, "p99": )"
            << all[all.size() * 99 / 100] << "}\n";
}

}  // namespace
}  // namespace matchprobe

int main(int argc, char** argv) {
  int client_count = 0;
  int calls = 0;
  if (argc != 6 || !absl::SimpleAtoi(argv[4], &client_count) ||
      !absl::SimpleAtoi(argv[5], &calls) || client_count < 1) {
    std::cerr << "Usage: matchprobe_load ADDRESS WORK POOL CLIENTS CALLS\n";
    return 2;
  }
  std::vector<matchprobe::Client> clients;
  clients.reserve(client_count);
  for (int i = 0; i < client_count; ++i) clients.emplace_back(argv[1], argv[3], i);
  matchprobe::Run(argv[2], clients, calls);
}
