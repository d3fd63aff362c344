// The part of json_tree.h that reads YAML, through libyaml's events.

#include <yaml.h>

#include <algorithm>
#include <map>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "formats/text/text.h"
#include "formats/trees/json_tree.h"
#include "formats/trees/scalars.h"
#include "formats/trees/tree_builder.h"
#include "status/macros.h"

namespace matchprobe::formats {
namespace {

using Kind = JsonTree::Kind;

// Anchors may hold, and aliases may repeat, this much in all, so that a small file stays small.
constexpr size_t kMaxRepeatedBytes = size_t{64} << 20U;

std::string TextOf(const yaml_char_t* text) { return reinterpret_cast<const char*>(text); }

// One step in the building of a tree.
struct Step {
  enum class Action : uint8_t { kAdd, kOpen, kClose };

  Action action;
  Kind kind = Kind::kNull;
  std::string text;
};

Step ScalarStep(const yaml_event_t& event, const Place& place) {
  const auto& scalar = event.data.scalar;
  Step step{Step::Action::kAdd,
            Kind::kString,
            {reinterpret_cast<const char*>(scalar.value), scalar.length}};
  if (scalar.plain_implicit == 0) return step;
  if (step.text.empty() || IsAmong(step.text, "~ null Null NULL")) step.kind = Kind::kNull;
  if (IsAmong(step.text, "true True TRUE false False FALSE")) step.kind = Kind::kFlag;
  const bool may_be_number = step.text.find_first_not_of("0123456789.-") == std::string::npos;
  if (may_be_number && ReadNumber(step.text, place).ok()) step.kind = Kind::kNumber;
  return step;
}

class YamlEvents {
 public:
  explicit YamlEvents(const Place& file) : file_(file), place_(file), tree_(file) {}

  absl::StatusOr<JsonTree> Read(std::string_view text) && {
    yaml_parser_t parser;
    if (yaml_parser_initialize(&parser) == 0)
      return file_.Refuse("there is no memory to read YAML");
    const absl::Cleanup delete_parser = [&] { yaml_parser_delete(&parser); };
    yaml_parser_set_input_string(&parser, reinterpret_cast<const yaml_char_t*>(text.data()),
                                 text.size());
    for (yaml_event_t event; yaml_parser_parse(&parser, &event) != 0;) {
      const absl::Cleanup delete_event = [&] { yaml_event_delete(&event); };
      if (event.type == YAML_STREAM_END_EVENT) return std::move(tree_).Finish();
      place_ = file_.Line(static_cast<int>(event.start_mark.line) + 1);
      RETURN_IF_ERROR(Take(event));
    }
    return file_.Line(static_cast<int>(parser.problem_mark.line) + 1)
        .Refuse("this is not YAML (", parser.problem == nullptr ? "out of memory" : parser.problem,
                ")");
  }

 private:
  // An anchored value whose end has not come.
  struct Recording {
    std::string anchor;
    std::vector<Step> steps;
    int depth = 0;
  };

  absl::Status Take(const yaml_event_t& event) {
    using enum Step::Action;
    switch (event.type) {
      case YAML_DOCUMENT_START_EVENT:
        return ++documents_ > 1 ? place_.Refuse("the file has a second document")
                                : absl::OkStatus();
      case YAML_SCALAR_EVENT:
        return Begin(event.data.scalar.anchor, ScalarStep(event, place_));
      case YAML_SEQUENCE_START_EVENT:
        return Begin(event.data.sequence_start.anchor, {kOpen, Kind::kArray});
      case YAML_MAPPING_START_EVENT:
        return Begin(event.data.mapping_start.anchor, {kOpen, Kind::kObject});
      case YAML_SEQUENCE_END_EVENT:
      case YAML_MAPPING_END_EVENT:
        return Do({kClose});
      case YAML_ALIAS_EVENT:
        return Repeat(TextOf(event.data.alias.anchor));
      default:
        return absl::OkStatus();
    }
  }

  absl::Status Begin(const yaml_char_t* anchor, const Step& step) {
    if (anchor != nullptr) recordings_.push_back({TextOf(anchor)});
    return Do(step);
  }

  absl::Status Repeat(const std::string& anchor) {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end())
      return place_.Refuse("there is no anchor ", Quote(anchor), " before this");
    for (const Step& step : found->second) {
      RETURN_IF_ERROR(Spend(step));
      RETURN_IF_ERROR(Do(step));
    }
    return absl::OkStatus();
  }

  absl::Status Spend(const Step& step) {
    repeated_bytes_ += sizeof(JsonTree) + step.text.size();
    if (repeated_bytes_ <= kMaxRepeatedBytes) return absl::OkStatus();
    return place_.Refuse("anchors and aliases repeat too much; write the values out");
  }

  absl::Status Do(const Step& step) {
    using enum Step::Action;
    for (Recording& recording : recordings_) {
      RETURN_IF_ERROR(Spend(step));
      recording.steps.push_back(step);
      recording.depth += step.action == kOpen ? 1 : step.action == kClose ? -1 : 0;
    }
    if (!recordings_.empty() && recordings_.back().depth == 0) {
      anchored_[recordings_.back().anchor] = std::move(recordings_.back().steps);
      recordings_.pop_back();
    }
    if (step.action == kClose) return tree_.Close();
    if (!tree_.awaits_key()) {
      return step.action == kOpen ? tree_.Open(step.kind)
                                  : tree_.Add(step.kind, step.kind == Kind::kNull ? "" : step.text);
    }
    if (step.action == kOpen || step.text == "<<") {
      return place_.Refuse("a key must be a word or a number; write merged keys out");
    }
    tree_.SetKey(step.text);
    return absl::OkStatus();
  }

  const Place file_;
  Place place_;  // Of the latest event.
  TreeBuilder tree_;
  int documents_ = 0;
  std::vector<Recording> recordings_;
  std::map<std::string, std::vector<Step>> anchored_;
  size_t repeated_bytes_ = 0;
};

}  // namespace

bool HasYamlKey(std::string_view text, absl::Span<const char* const> keys) {
  return std::ranges::any_of(keys, [&](const char* key) {
    const std::string line = absl::StrCat("\n", key, ":");
    return text.starts_with(line.substr(1)) || text.find(line) != std::string_view::npos;
  });
}

absl::StatusOr<JsonTree> ParseYaml(const std::string& path, std::string_view text) {
  return YamlEvents(Place::InFile(path)).Read(text);
}

}  // namespace matchprobe::formats
