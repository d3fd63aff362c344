#include "client/cli/names.h"
#include "client/cli/options/command.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_dating.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kViewer = Argument("ID", "The user's id or name");
constexpr Parameter kOnlyViewer = OptionalArgument("ID", "List only this user's views");
constexpr Parameter kRound =
    Option("--round", "N", "List the views of this round. Default: the latest");
constexpr Parameter kPending =
    Flag("--pending", "List the views of all rounds that still await an answer");

absl::Status PrintViews(const Session& session, const auto& reply) {
  return session.Print(reply, [&] {
    return reply.views().empty() ? "There are no such views.\n"
                                 : ViewTable(WithNames(session, reply.views()));
  });
}

absl::Status ListAll(Session& session) {
  const Arguments& arguments = session.arguments();
  RETURN_IF_ERROR(arguments.CheckNotBoth(kRound, kPending));
  auto request = session.NewRequest<v1::ListViewsRequest>();
  ASSIGN_OR_RETURN(*request.mutable_viewer(), arguments.Text(kOnlyViewer));
  ASSIGN_OR_RETURN(const std::optional<int> round, arguments.Integer(kRound, 1));
  request.set_round(round.value_or(0));
  request.set_pending(arguments.Has(kPending));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().ListViews(request));
  return PrintViews(session, reply);
}

absl::Status Add(Session& session) {
  auto request = session.NewWrite<v1::AddViewsRequest>();
  ASSIGN_OR_RETURN(*request.mutable_viewer(), session.arguments().Text(kViewer));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().AddViews(request));
  return PrintViews(session, reply);
}

}  // namespace

Command ViewCommand() {
  return {.name = "view",
          .summary = "List whom an app's users are shown, and serve a newcomer",
          .example = "view list town ada",
          .subcommands = {
              {"list",
               "List whom users are to see, the best first",
               "view list town ada",
               {&kPool, &kOnlyViewer, &kRound, &kPending},
               ListAll},
              {"add", "Give a newcomer their views for the round that is under way",
               "view add town zoe", Parameters{&kPool, &kViewer} + WriteOptions(), Add},
          }};
}

}  // namespace matchprobe::cli
