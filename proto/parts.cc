#include "proto/parts.h"

#include "google/protobuf/reflection.h"

namespace matchprobe {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

std::vector<std::unique_ptr<Message>> SplitMessage(const Message& whole, size_t max_bytes) {
  std::vector<std::unique_ptr<Message>> parts;
  const auto add_part = [&] { return parts.emplace_back(whole.New()).get(); };
  // The first part keeps whatever is not moved into a later one.
  Message* const first = add_part();
  first->CopyFrom(whole);
  if (whole.ByteSizeLong() <= max_bytes) return parts;

  constexpr size_t kFramingBytes = 5;
  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(whole, &fields);
  for (const FieldDescriptor* field : fields) {
    if (field->cpp_type() != FieldDescriptor::CPPTYPE_MESSAGE) continue;
    if (field->is_repeated()) {
      reflection.ClearField(first, field);
      size_t filled = max_bytes;
      for (const Message& entry : reflection.GetRepeatedFieldRef<Message>(whole, field)) {
        const size_t bytes = entry.ByteSizeLong() + kFramingBytes;
        filled += bytes;
        if (filled > max_bytes) {
          add_part();
          filled = bytes;
        }
        reflection.AddMessage(parts.back().get(), field)->CopyFrom(entry);
      }
    } else if (const Message& child = reflection.GetMessage(whole, field);
               child.ByteSizeLong() > max_bytes / 2) {
      std::vector<std::unique_ptr<Message>> pieces = SplitMessage(child, max_bytes / 2);
      for (size_t i = 0; i < pieces.size(); ++i) {
        reflection.SetAllocatedMessage(i == 0 ? first : add_part(), pieces[i].release(), field);
      }
    }
  }
  return parts;
}

}  // namespace matchprobe
