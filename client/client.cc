#include "client/client.h"

#include <google/protobuf/empty.pb.h>
#include <google/protobuf/wrappers.pb.h>

#include <random>

#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "client/transport.h"
#include "proto/parts.h"
#include "status/reason.h"

namespace matchprobe::client {

namespace {

using google::protobuf::Message;
using google::protobuf::MethodDescriptor;
using Stub = v1::MatchprobeService::Stub;

const MethodDescriptor* MethodTaking(const Message& request) {
  const auto& service = *google::protobuf::DescriptorPool::generated_pool()->FindServiceByName(
      v1::MatchprobeService::service_full_name());
  const MethodDescriptor* const method = service.FindMethodByName(
      std::string(absl::StripSuffix(request.GetDescriptor()->name(), "Request")));
  return method != nullptr && method->input_type() == request.GetDescriptor() ? method : nullptr;
}

Effort EffortOf(const MethodDescriptor& method, const Message& request) {
  const auto* const get = google::protobuf::DynamicCastToGenerated<v1::GetPoolRequest>(&request);
  const bool solves = method.server_streaming() || method.options().GetExtension(v1::solves) ||
                      (get != nullptr && get->with_bounds());
  return solves ? Effort::kSolving : Effort::kQuick;
}

}  // namespace

std::string NewRequestId() {
  std::random_device random;
  return absl::StrFormat("%08x-%08x-%08x-%08x", random(), random(), random(), random());
}

Client::Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options)
    : Client(std::vector{channel}, options) {}

Client::Client(const std::vector<std::shared_ptr<grpc::Channel>>& channels,
               const ClientOptions& options)
    : transport_(std::make_shared<Transport>(channels, options)) {}

absl::Status Client::Call(const Message& request, Message& whole,
                          const std::function<void(const Message&)>& on_part) const {
  const MethodDescriptor* const method = MethodTaking(request);
  if (method == nullptr || method->output_type() != whole.GetDescriptor()) {
    return Error(reason::kInvalidValue, "no call takes ", request.GetTypeName(), " and gives ",
                 whole.GetTypeName());
  }
  const std::string path = absl::StrCat("/", method->service()->full_name(), "/", method->name());
  const std::unique_ptr<Message> sent(request.New());
  sent->CopyFrom(request);
  const google::protobuf::Reflection& access = *sent->GetReflection();
  const auto field = [&](const char* name) { return method->input_type()->FindFieldByName(name); };
  if (const auto* id = field("request_id"); id != nullptr && !access.HasField(*sent, id))
    access.SetString(sent.get(), id, NewRequestId());
  const auto* const token = field("page_token");
  if (token == nullptr)
    return transport_->Merge(path, EffortOf(*method, request), *sent, whole, on_part);

  constexpr int kPageSize = 10'000;
  if (!access.HasField(*sent, field("page_size")))
    access.SetInt32(sent.get(), field("page_size"), kPageSize);
  const auto* const next = method->output_type()->FindFieldByName("next_page_token");
  const std::unique_ptr<Message> page(whole.New());
  do {
    RETURN_IF_ERROR(transport_->Merge(path, Effort::kQuick, *sent, *page, on_part));
    access.SetString(sent.get(), token, page->GetReflection()->GetString(*page, next));
    page->GetReflection()->ClearField(page.get(), next);
    whole.MergeFrom(*page);
  } while (access.HasField(*sent, token));
  return absl::OkStatus();
}

absl::StatusOr<v1::Pool> Client::CreatePool(v1::CreatePoolRequest request) const {
  if (request.request_id().empty()) request.set_request_id(NewRequestId());
  v1::UploadPoolRequest whole;
  *whole.mutable_part() = std::move(request);
  v1::UploadPoolRequest end;
  end.set_last(true);
  v1::UploadPoolResponse reply;
  RETURN_IF_ERROR(transport_->Retry(
      Effort::kSolving, [&](const Transport::Channel& channel, grpc::ClientContext& context) {
        const auto writer = Stub(channel).UploadPool(&context, &reply);
        const auto write = [&](const v1::UploadPoolRequest& part) {
          return writer->Write(part) ? absl::OkStatus() : absl::CancelledError();
        };
        if (ForEachPart(whole, write).ok()) writer->WriteLast(end, {});
        return writer->Finish();
      }));
  return reply.pool();
}

absl::StatusOr<v1::StartRoundResponse> Client::StartRound(
    const v1::StartRoundRequest& request) const {
  ASSIGN_OR_RETURN(v1::StartRoundResponse reply, Call<v1::StartRoundResponse>(request));
  if (reply.next_page_token().empty()) return reply;
  const auto rest = [&](auto list) {
    list.set_parent(request.parent());
    list.set_round(reply.round().number());
    list.set_page_token(reply.next_page_token());
    return list;
  };
  if (reply.round().has_view_count()) {
    ASSIGN_OR_RETURN(const auto more, ListViews(rest(v1::ListViewsRequest())));
    reply.mutable_views()->MergeFrom(more.views());
  } else {
    ASSIGN_OR_RETURN(const auto more, ListProbes(rest(v1::ListProbesRequest())));
    reply.mutable_probes()->MergeFrom(more.probes());
  }
  reply.clear_next_page_token();
  return reply;
}

absl::StatusOr<v1::Plan> Client::PreviewPlan(const v1::PreviewPlanRequest& request) const {
  ASSIGN_OR_RETURN(const v1::PreviewPlanResponse whole, Call<v1::PreviewPlanResponse>(request));
  return whole.plan();
}

absl::StatusOr<v1::Simulation> Client::Simulate(
    const v1::SimulateRequest& request, const std::function<void(int, int)>& on_progress) const {
  const auto on_part = [&](const v1::SimulateResponse& part) {
    if (part.trials_total() > 0) on_progress(part.trials_done(), part.trials_total());
  };
  ASSIGN_OR_RETURN(const v1::SimulateResponse whole, Call<v1::SimulateResponse>(request, on_part));
  return whole.simulation();
}

absl::StatusOr<bool> Client::IsServing() const {
  // On the wire, these are the messages of grpc.health.v1, which gRPC keeps to itself.
  google::protobuf::Int32Value reply;
  RETURN_IF_ERROR(transport_->Merge("/grpc.health.v1.Health/Check", Effort::kQuick,
                                    google::protobuf::Empty(), reply,
                                    [](const Message& /*part*/) {}));
  constexpr int kServing = 1;
  return reply.value() == kServing;
}

absl::Status Client::WatchPool(v1::WatchPoolRequest request,
                               const std::function<bool(const v1::Event&)>& on_event) const {
  if (request.uid().empty()) {
    v1::GetPoolRequest get;
    get.set_name(request.name());
    ASSIGN_OR_RETURN(const v1::GetPoolResponse found, GetPool(get));
    request.set_uid(found.pool().uid());
  }
  const Effort effort = request.stop_at_end() ? Effort::kSolving : Effort::kEndless;
  return transport_->Retry(effort,
                           [&](const Transport::Channel& channel, grpc::ClientContext& context) {
                             const auto reader = Stub(channel).WatchPool(&context, request);
                             v1::Event event;
                             for (v1::WatchPoolResponse part; reader->Read(&part);) {
                               event.MergeFrom(part.event());
                               if (part.continues()) continue;
                               request.set_after_revision(event.revision());
                               if (!on_event(std::exchange(event, {}))) {
                                 context.TryCancel();
                                 reader->Finish();
                                 return grpc::Status::OK;
                               }
                             }
                             return reader->Finish();
                           });
}

}  // namespace matchprobe::client
