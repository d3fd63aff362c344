#include "server/api/id_limit.h"

#include "core/settings.h"
#include "proto/lists.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

using google::protobuf::FieldDescriptor;

absl::Status CheckIdLengths(const google::protobuf::Message& request, const Limits& limits) {
  if (std::cmp_greater_equal(limits.max_id_bytes, kMaxIdBytes)) return absl::OkStatus();
  const google::protobuf::Reflection& reflection = *request.GetReflection();
  for (const FieldDescriptor* field : FieldsOf(request)) {
    const std::string& name = field->name();
    if (field->message_type() != nullptr && field->is_repeated()) {
      for (int i = 0; i < reflection.FieldSize(request, field); ++i) {
        RETURN_IF_ERROR(
            At(name.c_str(), i,
               CheckIdLengths(reflection.GetRepeatedMessage(request, field, i), limits)));
      }
    } else if (field->message_type() != nullptr) {
      RETURN_IF_ERROR(CheckIdLengths(reflection.GetMessage(request, field), limits));
    } else if (name == "id" || name == "pool_id" || name == "buyer_id") {
      const std::string id = reflection.GetString(request, field);
      if (std::ssize(id) <= limits.max_id_bytes) continue;
      return At(name, Error(reason::kLimitExceeded, "the id ", Quote(id), " has ", id.size(),
                            " bytes, and the server's --max-id-bytes is ", limits.max_id_bytes));
    }
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::server
