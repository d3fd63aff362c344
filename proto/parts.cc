#include "proto/parts.h"

#include <algorithm>
#include <string>
#include <type_traits>

#include "google/protobuf/reflection.h"

namespace matchprobe {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using Parts = std::vector<std::unique_ptr<Message>>;

// Moves a list of the first part into parts of its own.
template <typename Entry>
void Spread(const FieldDescriptor* field, size_t max_bytes, Parts& parts) {
  constexpr size_t kFramingBytes = 5;
  Message& whole = *parts.front();
  const google::protobuf::Reflection& reflection = *whole.GetReflection();
  size_t filled = max_bytes;
  const auto part_for = [&](size_t bytes) {
    filled += bytes;
    if (filled > max_bytes) {
      parts.emplace_back(whole.New());
      filled = bytes;
    }
    return parts.back().get();
  };
  const auto entries = reflection.GetRepeatedFieldRef<Entry>(whole, field);
  if constexpr (std::is_same_v<Entry, Message>) {
    for (const Message& entry : entries) {
      reflection.AddMessage(part_for(entry.ByteSizeLong() + kFramingBytes), field)->CopyFrom(entry);
    }
  } else if constexpr (std::is_same_v<Entry, std::string>) {
    for (const std::string& entry : entries) {
      reflection.AddString(part_for(entry.size() + kFramingBytes), field, entry);
    }
  } else {
    const int most = static_cast<int>(std::max<size_t>(1, max_bytes / sizeof(double)));
    for (int first = 0, count = entries.size(); first < count; first += most) {
      const auto part = reflection.GetMutableRepeatedFieldRef<Entry>(part_for(max_bytes), field);
      for (int i = first; i < std::min(count, first + most); ++i) part.Add(entries.Get(i));
    }
  }
  reflection.ClearField(&whole, field);
}

}  // namespace

Parts SplitMessage(std::unique_ptr<Message> whole, size_t max_bytes) {
  Parts parts;
  // The first part keeps whatever is not moved into a later one.
  Message* const first = parts.emplace_back(std::move(whole)).get();
  if (first->ByteSizeLong() <= max_bytes) return parts;

  const google::protobuf::Reflection& reflection = *first->GetReflection();
  std::vector<const FieldDescriptor*> fields;
  reflection.ListFields(*first, &fields);
  for (const FieldDescriptor* field : fields) {
    const FieldDescriptor::CppType type = field->cpp_type();
    if (field->is_repeated()) {
      if (type == FieldDescriptor::CPPTYPE_MESSAGE) Spread<Message>(field, max_bytes, parts);
      if (type == FieldDescriptor::CPPTYPE_STRING) Spread<std::string>(field, max_bytes, parts);
      if (type == FieldDescriptor::CPPTYPE_INT32) Spread<int32_t>(field, max_bytes, parts);
      if (type == FieldDescriptor::CPPTYPE_DOUBLE) Spread<double>(field, max_bytes, parts);
    } else if (type == FieldDescriptor::CPPTYPE_MESSAGE) {
      // Halving at each level of nesting leaves room for what lies beside it.
      Parts pieces = SplitMessage(std::unique_ptr<Message>(reflection.ReleaseMessage(first, field)),
                                  max_bytes / 2);
      for (size_t i = 0; i < pieces.size(); ++i) {
        Message* const part = i == 0 ? first : parts.emplace_back(first->New()).get();
        reflection.SetAllocatedMessage(part, pieces[i].release(), field);
      }
    }
  }
  return parts;
}

}  // namespace matchprobe
