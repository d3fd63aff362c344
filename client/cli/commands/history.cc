#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_event.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAfter =
    Option("--after", "REVISION", "Show only the changes after this revision");

absl::Status Stream(Session& session, bool stop_at_end,
                    const std::function<bool(const v1::Event&)>& on_event) {
  ASSIGN_OR_RETURN(const std::optional<uint64_t> after, session.arguments().Unsigned(kAfter));
  auto request = session.NewRequest<v1::WatchPoolRequest>();
  request.set_after_revision(static_cast<int64_t>(after.value_or(0)));
  request.set_stop_at_end(stop_at_end);
  return session.client().WatchPool(request, on_event);
}

absl::Status History(Session& session) {
  List<v1::Event> events;
  RETURN_IF_ERROR(Stream(session, /*stop_at_end=*/true, [&](const v1::Event& event) {
    *events.Add() = event;
    return true;
  }));
  return session.Print([&] { return JsonObject().SetList("events", events); },
                       [&] {
                         std::string text;
                         for (const v1::Event& event : WithNames(session, std::move(events)))
                           text += DescribeEvent(event);
                         return text;
                       });
}

absl::Status Watch(Session& session) {
  absl::Status printed;
  RETURN_IF_ERROR(Stream(session, /*stop_at_end=*/false, [&](const v1::Event& event) {
    printed = session.Print(event, [&] { return DescribeEvent(WithNames(session, event)); });
    return printed.ok();
  }));
  return printed;
}

}  // namespace

Command HistoryCommand() {
  return {"history",
          "Show every change that a pool has had",
          "pool history evening --after 10",
          {&kPool, &kAfter},
          History};
}

Command WatchCommand() {
  return {"watch",
          "Show a pool's history, and then each new change. With --json, it prints one object on "
          "each line",
          "pool watch evening",
          {&kPool, &kAfter},
          Watch};
}

}  // namespace matchprobe::cli
