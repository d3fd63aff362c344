#include "proto/parts.h"

#include "google/protobuf/reflection.h"

namespace matchprobe {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using Parts = std::vector<std::unique_ptr<Message>>;

// The most that an entry of a list takes up.
constexpr size_t kFramingBytes = 5;
size_t BytesOf(const Message& entry) { return entry.ByteSizeLong() + kFramingBytes; }
size_t BytesOf(const std::string& entry) { return entry.size() + kFramingBytes; }
size_t BytesOf(double /*entry*/) { return sizeof(double); }

template <typename Entry>
void Spread(const Message& whole, const FieldDescriptor* field, size_t max_bytes, Parts& parts) {
  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  reflection.ClearField(parts.front().get(), field);
  const auto entries = reflection.GetRepeatedFieldRef<Entry>(whole, field);
  for (auto next = entries.begin(), end = entries.end(); next != end;) {
    const auto part =
        reflection.GetMutableRepeatedFieldRef<Entry>(parts.emplace_back(whole.New()).get(), field);
    for (size_t filled = 0; next != end; ++next) {
      filled += BytesOf(*next);
      if (filled > max_bytes && !part.empty()) break;
      part.Add(*next);
    }
  }
}

}  // namespace

Parts SplitMessage(const Message& whole, size_t max_bytes) {
  Parts parts;
  // The first part keeps whatever is not moved into a later one.
  Message* const first = parts.emplace_back(whole.New()).get();
  first->CopyFrom(whole);
  if (whole.ByteSizeLong() <= max_bytes) return parts;

  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(whole, &fields);
  for (const FieldDescriptor* field : fields) {
    const FieldDescriptor::CppType type = field->cpp_type();
    if (field->is_repeated()) {
      if (type == FieldDescriptor::CPPTYPE_MESSAGE) Spread<Message>(whole, field, max_bytes, parts);
      if (type == FieldDescriptor::CPPTYPE_STRING)
        Spread<std::string>(whole, field, max_bytes, parts);
      if (type == FieldDescriptor::CPPTYPE_INT32) Spread<int32_t>(whole, field, max_bytes, parts);
      if (type == FieldDescriptor::CPPTYPE_DOUBLE) Spread<double>(whole, field, max_bytes, parts);
    } else if (type == FieldDescriptor::CPPTYPE_MESSAGE) {
      const Message& child = reflection.GetMessage(whole, field);
      if (child.ByteSizeLong() <= max_bytes / 2) continue;
      reflection.ClearField(first, field);
      // Halving at each level of nesting leaves room for what lies beside it.
      Parts pieces = SplitMessage(child, max_bytes / 2);
      for (size_t i = 0; i < pieces.size(); ++i) {
        Message* const part = i == 0 ? first : parts.emplace_back(whole.New()).get();
        reflection.SetAllocatedMessage(part, pieces[i].release(), field);
      }
    }
  }
  return parts;
}

}  // namespace matchprobe
