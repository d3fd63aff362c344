// Gives several readers the same bytes. What follows a line "====" becomes the .dat and .ndds
// files beside them. Aborts on a message that does not name its file in each line of UTF-8, and on
// an exchange pool that contradicts itself.
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <map>
#include <set>

#include "absl/strings/str_split.h"
#include "client/formats/pool_files.h"
#include "client/formats/sheet.h"
#include "client/formats/text.h"
#include "tests/support/temporary_directory.h"

namespace matchprobe::formats {
namespace {

void Require(bool holds, const std::string& subject) {
  if (holds) return;
  std::cerr << "Wrong: " << subject << "\n";
  std::abort();
}

void CheckExchange(const v1::ExchangeContents& pool) {
  std::set<std::string> recipients;
  for (const v1::RecipientEntry& recipient : pool.recipients()) {
    Require(!recipient.id().empty() && recipients.insert(recipient.id()).second,
            "a recipient's id");
    Require(recipient.cpra() >= 0 && recipient.cpra() <= 1, "a cPRA");
  }
  std::map<std::string, std::string> paired;
  for (const v1::DonorEntry& donor : pool.donors()) {
    Require(!donor.id().empty() && paired.emplace(donor.id(), donor.recipient()).second,
            "a donor's id");
    Require(donor.recipient().empty() || recipients.contains(donor.recipient()),
            "a donor's recipient");
  }
  std::set<std::pair<std::string, std::string>> arcs;
  for (const v1::ArcEntry& arc : pool.arcs()) {
    Require(paired.contains(arc.donor()) && recipients.contains(arc.recipient()) &&
                paired[arc.donor()] != arc.recipient() &&
                arcs.emplace(arc.donor(), arc.recipient()).second,
            "an arc's ends");
    Require(arc.score() >= 0 && arc.probability() >= 0 && arc.probability() <= 1,
            "an arc's values");
  }
}

void ReadInEachWay(const std::string& bytes) {
  static const testing::TemporaryDirectory kDirectory;
  constexpr std::string_view kDivider = "====\n";
  const size_t divider = bytes.find(kDivider);
  const std::string path = kDirectory.Write("in.txt", bytes.substr(0, divider));
  for (const char* side : {"in.dat", "in.ndds"}) {
    std::filesystem::remove(kDirectory.path() / side);
    if (divider != std::string::npos)
      kDirectory.Write(side, bytes.substr(divider + kDivider.size()));
  }

  const auto check_message = [](const std::string& message) {
    Require(message.starts_with(kDirectory.path().string()) &&
                message.find('\n') == std::string::npos && Compose(message).ok(),
            message);
  };
  const auto check = [&](const auto& result) {
    for (const absl::string_view line : absl::StrSplit(result.status().message(), '\n')) {
      if (!result.ok() && line != "and more") check_message(std::string(line));
    }
  };
  FileReader reader({check_message});
  const absl::StatusOr<v1::Contents> pool = reader.Pool(path, std::nullopt, false);
  check(pool);
  if (pool.ok()) CheckExchange(pool->exchange());
  check(reader.Truth(path));
  check(reader.People(path));
  check(reader.Meetings(path, {"a"}));
  check(reader.Recipients(path));
  check(reader.ArcChanges(path));
  check(reader.CpraTable(path));
  check(reader.NewItems(path));
  check(reader.OfferOutcomes(path));
  check(reader.ItemOutcomes(path, {}));
  check(FileReader({check_message, ',', Duplicates::kMean, false, std::make_shared<Spellings>()})
            .Pool(path, path, true));
  Require(!Compose(bytes).ok() || UnescapeCell(EscapeCell(bytes)) == bytes, "a sheet's cell");
}

}  // namespace
}  // namespace matchprobe::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  matchprobe::formats::ReadInEachWay(std::string(data, data + size));
  return 0;
}
