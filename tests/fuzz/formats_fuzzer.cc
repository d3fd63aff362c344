// Gives several readers the same bytes. What follows a line "====" becomes the .dat and .ndds
// files beside them. After a first line "workbook", the parts are those of one, and are
// packed into a sound archive, so that changes to them get past its checksums. Aborts on a message
// that does not name its file in each line of UTF-8, and on an exchange pool that contradicts
// itself.
#include <zlib.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <map>
#include <set>

#include "absl/strings/str_split.h"
#include "client/cli/disk.h"
#include "formats/file_reader.h"
#include "formats/tables/sheet.h"
#include "formats/text/text.h"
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

constexpr const char* kDivider = "====\n";

std::string LittleEndian(size_t value, int width) {
  std::string bytes;
  for (int i = 0; i < width; ++i) bytes += static_cast<char>(value >> (8 * i));
  return bytes;
}

// A zip archive without compression.
std::string PackWorkbook(const std::vector<std::string>& parts) {
  constexpr std::array kNames = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sheet.xml",
                                 "xl/strings.xml", "xl/styles.xml"};
  const size_t count = std::min(parts.size(), kNames.size());
  std::string entries;
  std::string directory;
  for (size_t i = 0; i < count; ++i) {
    const std::string name = kNames[i];
    const auto sum = crc32_z(0, reinterpret_cast<const Bytef*>(parts[i].data()), parts[i].size());
    const std::string size = LittleEndian(parts[i].size(), 4);
    const std::string facts = absl::StrCat(std::string(10, '\0'), LittleEndian(sum, 4), size, size,
                                           LittleEndian(name.size(), 4));
    absl::StrAppend(&directory, "PK\1\2", LittleEndian(0, 2), facts, std::string(10, '\0'),
                    LittleEndian(entries.size(), 4), name);
    absl::StrAppend(&entries, "PK\3\4", facts, name, parts[i]);
  }
  return absl::StrCat(entries, directory, "PK\5\6", LittleEndian(0, 4), LittleEndian(count, 2),
                      LittleEndian(count, 2), LittleEndian(directory.size(), 4),
                      LittleEndian(entries.size(), 6));
}

void ReadInEachWay(const std::string& bytes) {
  static const testing::TemporaryDirectory kDirectory;
  const std::vector<std::string> parts = absl::StrSplit(bytes, kDivider);
  const bool is_workbook = parts[0] == "workbook\n";
  const std::string path = kDirectory.Write(
      "in.txt", is_workbook ? PackWorkbook({parts.begin() + 1, parts.end()}) : parts[0]);
  for (const char* side : {"in.dat", "in.ndds"}) {
    std::filesystem::remove(kDirectory.path() / side);
    if (parts.size() > 1 && !is_workbook) kDirectory.Write(side, parts[1]);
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
  FileReader reader(cli::Disk(), {check_message});
  const absl::StatusOr<v1::Contents> pool = reader.Pool(path, std::nullopt, false);
  check(pool);
  if (pool.ok()) CheckExchange(pool->exchange());
  check(reader.Truth(path));
  check(reader.People(path));
  check(reader.Guests(path, {}));
  check(reader.DatingPairs(path));
  check(reader.Answers(path));
  check(reader.Meetings({path}, {"a"}));
  check(reader.Recipients(path));
  check(reader.ArcChanges(path));
  check(reader.CpraTable(path));
  check(reader.NewItems(path));
  check(reader.OfferOutcomes(path));
  check(reader.ItemOutcomes(path, {}));
  check(FileReader(cli::Disk(), {.notify = check_message,
                                 .preview = [](const v1::TablePreview&) {},
                                 .decimal_mark = ',',
                                 .duplicates = Duplicates::kMean,
                                 .points_out_look_alikes = false,
                                 .spellings = std::make_shared<Spellings>()})
            .Pool(path, path, true));
  Require(!Compose(bytes).ok() || UnescapeCell(EscapeCell(bytes)) == bytes, "a sheet's cell");
}

}  // namespace
}  // namespace matchprobe::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  matchprobe::formats::ReadInEachWay(std::string(data, data + size));
  return 0;
}
