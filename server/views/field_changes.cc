#include "server/views/field_changes.h"

#include <vector>

#include "absl/strings/str_join.h"
#include "formats/words/words.h"
#include "google/protobuf/text_format.h"
#include "matchprobe/v1/contents.pb.h"
#include "status/reason.h"

namespace matchprobe::server {

namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

std::string ValueOf(const Message& message, const FieldDescriptor* field) {
  const google::protobuf::Reflection& access = *message.GetReflection();
  if (!field->is_repeated() && !access.HasField(message, field)) return "unset";
  std::vector<std::string> values;
  if (field->message_type() != nullptr) {
    const Message& inner = access.GetMessage(message, field);
    for (const FieldDescriptor* each : FieldsOf(inner))
      values.push_back((each->is_repeated() ? "" : each->name() + " ") + ValueOf(inner, each));
  }
  for (int i = 0; field->message_type() == nullptr &&
                  i < (field->is_repeated() ? access.FieldSize(message, field) : 1);
       ++i) {
    std::string& value = values.emplace_back();
    if (field->enum_type() != nullptr) {
      value = formats::Describe(static_cast<v1::BloodGroup>(
          field->is_repeated() ? access.GetRepeatedEnumValue(message, field, i)
                               : access.GetEnumValue(message, field)));
    } else if (field->type() == FieldDescriptor::TYPE_STRING) {
      value = field->is_repeated() ? access.GetRepeatedString(message, field, i)
                                   : '"' + access.GetString(message, field) + '"';
    } else {
      google::protobuf::TextFormat::PrintFieldValueToString(message, field,
                                                            field->is_repeated() ? i : -1, &value);
    }
  }
  return values.empty() ? "none" : absl::StrJoin(values, " ");
}

}  // namespace

std::string DescribeChanges(const Message& known, const Message& stated) {
  std::vector<std::string> changes;
  for (const FieldDescriptor* field : FieldsOf(stated)) {
    if (field->message_type() == v1::GuestProfile::descriptor()) {
      const google::protobuf::Reflection& access = *stated.GetReflection();
      if (std::string inner =
              DescribeChanges(access.GetMessage(known, field), access.GetMessage(stated, field));
          !inner.empty())
        changes.push_back(std::move(inner));
    } else if (const std::string before = ValueOf(known, field), after = ValueOf(stated, field);
               before != after) {
      changes.push_back(absl::StrCat(field->name(), " from ", before, " to ", after));
    }
  }
  return absl::StrJoin(changes, "; ");
}

}  // namespace matchprobe::server
