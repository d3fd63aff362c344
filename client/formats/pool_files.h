// The files that an operator keeps, read into the API's entries. They check only the form of a
// file; whether its values make sense is for the server, whose errors `origins()` can place.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/statusor.h"
#include "client/formats/origins.h"
#include "client/formats/table.h"
#include "matchprobe/v1/contents.pb.h"
#include "matchprobe/v1/probe.pb.h"

namespace matchprobe::formats {

template <typename Message>
using List = google::protobuf::RepeatedPtrField<Message>;

// Reads the files of one request.
class FileReader {
 public:
  explicit FileReader(Notify notify) : notify_(std::move(notify)) {}

  // a,b,probability[,weight]
  absl::StatusOr<List<v1::PairEntry>> Pairs(const std::string& path);
  // a,b and a probability, a weight or both. An empty cell leaves its value as it is.
  absl::StatusOr<List<v1::PairEntry>> PairChanges(const std::string& path);
  // a,b
  absl::StatusOr<List<v1::PairKey>> PairKeys(const std::string& path);
  // id[,patience]
  absl::StatusOr<List<v1::ParticipantEntry>> People(const std::string& path);
  // probe,outcome[,absent] or a,b,outcome[,absent], without the rows that have no outcome yet.
  absl::StatusOr<List<v1::OutcomeReport>> Outcomes(const std::string& path);

  // A whole pool. With no people file, or with `add_unlisted`, whoever is in a pair takes part.
  absl::StatusOr<v1::PairingContents> Pool(const std::string& pairs_path,
                                           const std::optional<std::string>& people_path,
                                           bool add_unlisted);

  const Origins& origins() const { return origins_; }

 private:
  absl::StatusOr<Table> Open(const std::string& path, const Layouts& layouts,
                             const std::vector<const Column*>& optional) const;
  absl::StatusOr<List<v1::PairEntry>> PairsOf(const Table& table);

  Notify notify_;
  Origins origins_;
};

// An outcome by any of its usual names: success, yes, pass, 1, no-show and so on.
absl::StatusOr<v1::Outcome> ParseOutcome(std::string_view word);

}  // namespace matchprobe::formats
