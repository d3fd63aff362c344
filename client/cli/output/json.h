// The JSON that --json prints. It follows the API's messages, with these rules: names are
// snake_case; zeros and empty lists are included; what is unset is null; numbers are numbers; an
// enum is its value's name in lower case, without the prefix; a time is RFC 3339; and the fields of
// `progress` and `bounds` stand in the object that holds them.
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "google/protobuf/message.h"

namespace matchprobe::cli {

class JsonObject {
 public:
  JsonObject();
  explicit JsonObject(const google::protobuf::Message& message) : JsonObject() { Merge(message); }

  // Adds the fields of another message.
  JsonObject& Merge(const google::protobuf::Message& message);
  // Adds the fields of a message that may be unset, in which case they are null.
  JsonObject& MergeIf(bool is_set, const google::protobuf::Message& message);
  JsonObject& SetList(const char* name, const auto& messages) {
    StartList(name);
    for (const google::protobuf::Message& message : messages) Append(name, message);
    return *this;
  }
  JsonObject& Set(const char* name, const std::string& value);
  JsonObject& Set(const char* name, const google::protobuf::Message& value);

  // One line, in ASCII.
  std::string ToString() const;
  // Indented, and in UTF-8, for people to read.
  std::string ToDocument() const;

 private:
  void StartList(const char* name);
  void Append(const char* name, const google::protobuf::Message& message);

  std::shared_ptr<nlohmann::ordered_json> json_;
};

}  // namespace matchprobe::cli
