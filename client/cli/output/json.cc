#include "client/cli/output/json.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "formats/words/words.h"
#include "google/protobuf/util/time_util.h"
#include "matchprobe/v1/pool.pb.h"

namespace matchprobe::cli {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using Json = nlohmann::ordered_json;

void AddFields(const Message& message, bool is_set, Json& object);

Json FromMessage(const Message& message) {
  if (const auto* time = dynamic_cast<const google::protobuf::Timestamp*>(&message)) {
    return google::protobuf::util::TimeUtil::ToString(*time);
  }
  Json object = Json::object();
  AddFields(message, /*is_set=*/true, object);
  return object;
}

// A field's value, or entry `i` of a repeated one.
Json FromValue(const Message& message, const FieldDescriptor* field, int i) {
  const google::protobuf::Reflection& r = *message.GetReflection();
#define MATCHPROBE_GET(Type) \
  (field->is_repeated() ? r.GetRepeated##Type(message, field, i) : r.Get##Type(message, field))
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_INT32:
      return MATCHPROBE_GET(Int32);
    case FieldDescriptor::CPPTYPE_INT64:
      return MATCHPROBE_GET(Int64);
    case FieldDescriptor::CPPTYPE_UINT32:
      return MATCHPROBE_GET(UInt32);
    case FieldDescriptor::CPPTYPE_UINT64:
      return MATCHPROBE_GET(UInt64);
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return MATCHPROBE_GET(Double);
    case FieldDescriptor::CPPTYPE_FLOAT:
      return MATCHPROBE_GET(Float);
    case FieldDescriptor::CPPTYPE_BOOL:
      return MATCHPROBE_GET(Bool);
    case FieldDescriptor::CPPTYPE_STRING:
      return MATCHPROBE_GET(String);
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return FromMessage(MATCHPROBE_GET(Message));
    case FieldDescriptor::CPPTYPE_ENUM:
      std::string word = formats::EnumWord(*field->enum_type(), MATCHPROBE_GET(EnumValue));
      if (!word.empty()) return word;
  }
#undef MATCHPROBE_GET
  return nullptr;
}

Json FromField(const Message& message, const FieldDescriptor* field) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  if (!field->is_repeated()) {
    const bool is_unset = field->has_presence() && !reflection.HasField(message, field);
    return is_unset ? Json() : FromValue(message, field, 0);
  }
  Json list = Json::array();
  for (int i = 0; i < reflection.FieldSize(message, field); ++i) {
    list.push_back(FromValue(message, field, i));
  }
  return list;
}

void AddFields(const Message& message, bool is_set, Json& object) {
  const google::protobuf::Reflection& reflection = *message.GetReflection();
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  static const std::array kFlattened = {v1::Progress::descriptor(), v1::Bounds::descriptor()};
  // An ordered object that outgrows its room copies all that it holds.
  auto& members = object.get_ref<Json::object_t&>();
  members.reserve(members.size() + type.field_count());
  for (int i = 0; i < type.field_count(); ++i) {
    const FieldDescriptor* const field = type.field(i);
    if (field->name() == "next_page_token") continue;
    if (field->real_containing_oneof() != nullptr && !reflection.HasField(message, field)) continue;
    if (std::ranges::count(kFlattened, field->message_type()) > 0) {
      AddFields(reflection.GetMessage(message, field), reflection.HasField(message, field), object);
    } else if (Json& value = object[field->name()]; !value.is_boolean() || !value.get<bool>()) {
      // `cut_short` comes twice, and is true if either is.
      value = is_set ? FromField(message, field) : Json();
    }
  }
}

}  // namespace

JsonObject::JsonObject() : json_(std::make_shared<Json>(Json::object())) {
  constexpr size_t kAmpleFields = 100;
  json_->get_ref<Json::object_t&>().reserve(kAmpleFields);
}

JsonObject& JsonObject::Merge(const Message& message) { return MergeIf(true, message); }

JsonObject& JsonObject::MergeIf(bool is_set, const Message& message) {
  AddFields(message, is_set, *json_);
  return *this;
}

void JsonObject::StartList(const char* name) { (*json_)[name] = Json::array(); }

void JsonObject::Append(const char* name, const Message& message) {
  (*json_)[name].push_back(FromMessage(message));
}

JsonObject& JsonObject::Set(const char* name, const std::string& value) {
  (*json_)[name] = value;
  return *this;
}

JsonObject& JsonObject::Set(const char* name, const Message& value) {
  (*json_)[name] = FromMessage(value);
  return *this;
}

std::string JsonObject::ToDocument() const {
  return json_->dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

std::string JsonObject::ToString() const {
  return json_->dump(/*indent=*/-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace);
}

}  // namespace matchprobe::cli
