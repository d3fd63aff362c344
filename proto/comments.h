// The comments in the protos, which generated code lacks.
#pragma once

#include <string>

namespace matchprobe {

// The comment above the message, field, enum, value, service or call with this full name. Only its
// paragraphs are on lines of their own.
std::string CommentOn(const std::string& full_name);

template <typename Descriptor>
  requires requires(const Descriptor& descriptor) { descriptor.full_name(); }
std::string CommentOn(const Descriptor& descriptor) {
  return CommentOn(descriptor.full_name());
}

}  // namespace matchprobe
