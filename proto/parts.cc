#include "proto/parts.h"

#include <google/protobuf/reflection.h>
#include <google/protobuf/util/field_mask_util.h>

#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "proto/lists.h"
#include "status/macros.h"

namespace matchprobe {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Halving at each level of nesting leaves room for what lies beside a message.
size_t RoomWithin(size_t max_bytes) { return max_bytes / 2; }

// Copies all but the lists of the messages that are too long.
void CopyFirstPart(const Message& whole, size_t max_bytes, Message& part) {
  if (whole.ByteSizeLong() <= max_bytes) return part.CopyFrom(whole);
  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  google::protobuf::FieldMask scalars;
  for (const FieldDescriptor* field : FieldsOf(whole)) {
    if (field->is_repeated()) continue;
    if (field->message_type() == nullptr) {
      scalars.add_paths(field->name());
    } else {
      CopyFirstPart(reflection.GetMessage(whole, field), RoomWithin(max_bytes),
                    *reflection.MutableMessage(&part, field));
    }
  }
  google::protobuf::util::FieldMaskUtil::MergeMessageTo(whole, scalars, {}, &part);
}

template <typename Entry>
absl::Status Spread(const Message& whole, const FieldDescriptor* field, size_t max_bytes,
                    OnPart on_part) {
  constexpr size_t kFramingBytes = 5;
  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  const auto entries = reflection.GetRepeatedFieldRef<Entry>(whole, field);
  const auto size_of = [&](int i) {
    if constexpr (std::is_same_v<Entry, Message>) {
      return reflection.GetRepeatedMessage(whole, field, i).ByteSizeLong() + kFramingBytes;
    } else if constexpr (std::is_same_v<Entry, std::string>) {
      return entries.Get(i).size() + kFramingBytes;
    } else {
      return sizeof(double);
    }
  };
  for (int next = 0, count = entries.size(); next < count;) {
    const std::unique_ptr<Message> part(whole.New());
    const auto list = reflection.GetMutableRepeatedFieldRef<Entry>(part.get(), field);
    size_t filled = size_of(next);
    do {
      if constexpr (std::is_same_v<Entry, Message>) {
        list.Add(reflection.GetRepeatedMessage(whole, field, next));
      } else {
        list.Add(entries.Get(next));
      }
    } while (++next < count && (filled += size_of(next)) <= max_bytes);
    RETURN_IF_ERROR(on_part(*part));
  }
  return absl::OkStatus();
}

absl::Status SpreadList(const Message& whole, const FieldDescriptor* field, size_t max_bytes,
                        OnPart on_part) {
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return Spread<Message>(whole, field, max_bytes, on_part);
    case FieldDescriptor::CPPTYPE_STRING:
      return Spread<std::string>(whole, field, max_bytes, on_part);
    case FieldDescriptor::CPPTYPE_INT32:
    case FieldDescriptor::CPPTYPE_ENUM:
      return Spread<int32_t>(whole, field, max_bytes, on_part);
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return Spread<double>(whole, field, max_bytes, on_part);
    default:
      return absl::InternalError("the list " + field->full_name() + " cannot be split");
  }
}

// The parts with what CopyFirstPart leaves out.
absl::Status SpreadLists(const Message& whole, size_t max_bytes, OnPart on_part) {
  if (whole.ByteSizeLong() <= max_bytes) return absl::OkStatus();
  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  for (const FieldDescriptor* field : FieldsOf(whole)) {
    if (field->is_repeated()) {
      RETURN_IF_ERROR(SpreadList(whole, field, max_bytes, on_part));
    } else if (field->message_type() != nullptr) {
      const auto wrap = [&](Message& inner) {
        const std::unique_ptr<Message> part(whole.New());
        inner.GetReflection()->Swap(&inner, reflection.MutableMessage(part.get(), field));
        return on_part(*part);
      };
      RETURN_IF_ERROR(
          SpreadLists(reflection.GetMessage(whole, field), RoomWithin(max_bytes), wrap));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status SplitMessage(const Message& whole, size_t max_bytes, OnPart on_part) {
  const std::unique_ptr<Message> first(whole.New());
  CopyFirstPart(whole, max_bytes, *first);
  RETURN_IF_ERROR(on_part(*first));
  return SpreadLists(whole, max_bytes, on_part);
}

}  // namespace matchprobe
