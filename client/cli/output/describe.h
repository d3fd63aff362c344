// The API's messages in words and tables. All that these return is printable.
#pragma once

#include <string>

#include "client/cli/options/arguments.h"
#include "client/cli/output/json.h"
#include "client/cli/output/terminal.h"
#include "formats/file_reader.h"
#include "formats/words/words.h"
#include "matchprobe/v1/round.pb.h"

namespace matchprobe::cli {

class Session;

using formats::Describe;
using formats::DescribeOutcome;
using formats::DescribeSize;
using formats::KindOf;
using formats::PoolKind;
using formats::Word;

// The value that an option names in that form, or UNSPECIFIED if it was not given.
absl::StatusOr<int> ReadWord(const Arguments& arguments, const Parameter& option,
                             const google::protobuf::EnumDescriptor& type);

std::string Describe(const v1::Progress& progress);
// In UTC, to the second.
std::string Describe(const google::protobuf::Timestamp& time);
// "Probe 3 (ann and bob): success".
std::string Describe(const v1::Probe& probe);
// ", in round 2", or nothing for an offer.
std::string InRound(const v1::Probe& probe);
// A line on a probe that has just got its outcome, and on the totals.
std::string DescribeVerdict(const v1::Probe& probe, const v1::Progress& progress);
// A line on the probe that a withdrawal cancelled. Empty if there is no such id.
std::string DescribeCancellation(const Session& session, const std::string& probe_id);
// Tells the user of any probes that a block has left pending.
// For one who has withdrawn from an exchange that stands. `option` names them.
std::string HowToCallOff(const Session& session, const std::string& probe_id, const char* option,
                         const std::string& id);
void NoticeStillPending(const List<std::string>& probe_ids);

// "none" for a guarantee that is unset.
std::string DescribeRatio(const v1::Guarantee& guarantee, const PoolKind& kind);
// Adds rows for the most that can still be had.
void AddBounds(const v1::Bounds& bounds, TextTable& facts);

// A table of probes, with their kind's own columns between id and round, and outcome. Columns
// are left out where they would say nothing.
class ProbeRows {
 public:
  ProbeRows(const List<v1::Probe>& probes, TextTable::Row headings);

  void Add(const v1::Probe& probe, TextTable::Row cells);
  // Another row for the same probe.
  void Continue(TextTable::Row cells) { Add("", "", std::move(cells), ""); }
  std::string ToString() { return table_.DropEmptyColumns().ToString(); }

 private:
  void Add(std::string id, std::string round, TextTable::Row cells, std::string outcome);

  bool are_issued_;
  bool spans_rounds_;
  bool any_ended_;
  TextTable table_;
};

std::string ProbeTable(const List<v1::Probe>& probes);
// A line for each reason.
std::string DescribeSitOuts(const List<v1::SitOut>& sit_outs, size_t most_named,
                            const PoolKind& kind);

}  // namespace matchprobe::cli
