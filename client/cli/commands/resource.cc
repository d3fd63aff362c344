#include "client/cli/output/describe.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kId = Argument("ID", "The resource");
constexpr Parameter kCapacity =
    Option("--capacity", "N", "Its number of units, including those that are used or reserved");
constexpr Parameter kPatience = Option(
    "--patience", "N", "How many of its groups may fail. The value none gives the pool's patience");

absl::Status Update(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const std::optional<int> capacity, arguments.Integer(kCapacity, 0));
  ASSIGN_OR_RETURN(const std::optional<int> patience, arguments.Limit(kPatience, 0));
  if (!capacity && !arguments.Has(kPatience)) {
    return Error(kWrongUsage, "give --capacity, --patience or both");
  }
  auto request = session.NewWrite<v1::UpdateResourcesRequest>();
  v1::ResourceEntry& resource = *request.add_resources();
  ASSIGN_OR_RETURN(*resource.mutable_id(), arguments.Text(kId));
  if (capacity) resource.set_capacity(*capacity);
  if (patience) resource.set_patience(*patience);
  resource.set_clear_patience(arguments.Has(kPatience) && !patience);
  ASSIGN_OR_RETURN(const auto reply, session.client().UpdateResources(request));
  return session.PrintEdit(reply, "Updated 1 resource");
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().ListResources(session.NewRequest<v1::ListResourcesRequest>()));
  return session.Print(reply, [&] {
    TextTable table({"RESOURCE", "CAPACITY", "USED", "RESERVED", "PATIENCE USED", "PATIENCE LEFT"});
    for (const v1::Resource& resource : reply.resources()) {
      table.Add(
          {resource.id(), std::to_string(resource.capacity()), std::to_string(resource.used()),
           std::to_string(resource.reserved()), std::to_string(resource.patience_used()),
           resource.has_patience_left() ? std::to_string(resource.patience_left()) : "no limit"});
    }
    return table.ToString();
  });
}

}  // namespace

Command ResourceCommand() {
  return {.name = "resource",
          .summary = "Change and list a packing pool's resources",
          .example = "resource list casting",
          .subcommands = {
              {"update", "Change a resource's capacity or patience",
               "resource update casting opera --capacity 4",
               Parameters{&kPool, &kId, &kCapacity, &kPatience} + WriteOptions(), Update},
              {"list",
               "List a pool's resources, with what is left of each",
               "resource list casting",
               {&kPool},
               ListAll},
          }};
}

}  // namespace matchprobe::cli
