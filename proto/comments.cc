#include "proto/comments.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/descriptor_database.h>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace matchprobe {

std::string ProtosWithComments();  // The build writes it.

namespace {

// A file is read only once something in it is asked for.
struct Protos {
  Protos() {
    google::protobuf::FileDescriptorSet set;
    set.ParseFromString(ProtosWithComments());
    while (!set.file().empty()) files.AddAndOwn(set.mutable_file()->ReleaseLast());
  }

  google::protobuf::SimpleDescriptorDatabase files;
  google::protobuf::DescriptorPoolDatabase imported{
      *google::protobuf::DescriptorPool::generated_pool()};
  google::protobuf::MergedDescriptorDatabase all{&files, &imported};
  google::protobuf::DescriptorPool pool{&all};
};

}  // namespace

std::string CommentOn(const std::string& full_name) {
  static const Protos kProtos;
  const google::protobuf::DescriptorPool& pool = kProtos.pool;
  google::protobuf::SourceLocation place;
  const auto look = [&](const auto* found) {
    return found != nullptr && found->GetSourceLocation(&place);
  };
  if (!look(pool.FindFieldByName(full_name)) && !look(pool.FindMessageTypeByName(full_name)) &&
      !look(pool.FindEnumTypeByName(full_name)) && !look(pool.FindEnumValueByName(full_name)) &&
      !look(pool.FindMethodByName(full_name)) && !look(pool.FindServiceByName(full_name)))
    return "";
  return std::string(absl::StripAsciiWhitespace(
      absl::StrReplaceAll(place.leading_comments, {{"\n\n ", "\n\n"}, {"\n ", " "}})));
}

}  // namespace matchprobe
