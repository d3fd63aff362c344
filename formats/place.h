// A place in a file: a line, or in JSON a path such as data.7.matches[2]. The places that Line and
// Item give share their text with the one that they came from, so each entry can keep its own.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "matchprobe/v1/file.pb.h"
#include "status/reason.h"

namespace matchprobe::formats {

class Place {
 public:
  // These two stand for the whole file. They differ in what they call a field.
  static Place InFile(const std::string& file) { return Place({.file = file}); }
  static Place InTable(const std::string& file) { return Place({.file = file, .is_table = true}); }

  Place Line(int line) const;
  Place Member(std::string_view key) const;
  Place Item(int index) const;

  const std::string& file() const { return part_->file; }
  // "pool.xml:3" or "pool.json: data.7".
  std::string ToString() const;
  // "line 3" or "data.7", for a message that has named the file already.
  std::string WithinFile() const;
  // "column score" in a table, and otherwise "score".
  std::string NameField(const std::string& field) const;

  v1::FilePlace ToProto() const;

  // An error that opens with this place.
  template <typename... Pieces>
  absl::Status Refuse(const Pieces&... cause) const {
    return Error(reason::kInvalidValue, ToString(), ": ", cause...);
  }

 private:
  struct Part {
    std::string file;
    std::string path;
    bool is_table = false;
  };

  explicit Place(Part part) : part_(std::make_shared<const Part>(std::move(part))) {}
  std::string Path() const;

  std::shared_ptr<const Part> part_;
  int line_ = 0;
  int index_ = -1;
};

// Every message of a reader opens with its place, as ToString and NameField write it. This tells
// the two apart again, given the names of the files.
v1::FileProblem SplitOffPlace(const std::string& message, const std::vector<std::string>& files);

}  // namespace matchprobe::formats
