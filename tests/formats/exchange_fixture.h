// What the tests of an exchange's files share.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "client/cli/disk.h"
#include "formats/file_reader.h"
#include "tests/support/status_matchers.h"
#include "tests/support/temporary_directory.h"

namespace matchprobe::testing {

// Recipients as "id@cpra", donors as "id/recipient" and arcs as
// "donor>recipient=score~probability", each sorted, and without the values that are unset.
inline std::string Sketch(const v1::ExchangeContents& pool) {
  const auto part = [](bool is_set, const char* mark, double value) {
    return is_set ? absl::StrCat(mark, value) : "";
  };
  const auto list = [](const auto& entries, const auto& sketch) {
    std::vector<std::string> words;
    words.reserve(entries.size());
    for (const auto& entry : entries) words.push_back(sketch(entry));
    std::ranges::sort(words);
    return absl::StrJoin(words, " ");
  };
  const auto recipient = [&](const v1::RecipientEntry& entry) {
    return entry.id() + part(entry.has_cpra(), "@", entry.cpra());
  };
  const auto donor = [](const v1::DonorEntry& entry) {
    return entry.id() + "/" + entry.recipient();
  };
  const auto arc = [&](const v1::ArcEntry& entry) {
    return entry.donor() + ">" + entry.recipient() + part(entry.has_score(), "=", entry.score()) +
           part(entry.has_probability(), "~", entry.probability());
  };
  return absl::StrCat(list(pool.recipients(), recipient), " | ", list(pool.donors(), donor), " | ",
                      list(pool.arcs(), arc));
}

// Files, and words that the refusal of each must have.
using Refusals = std::vector<std::pair<std::string, std::string>>;

class ExchangeFixture : public ::testing::Test {
 protected:
  // Its name says nothing of its format.
  std::string File(const std::string& bytes) const { return directory.Write("in.txt", bytes); }

  absl::StatusOr<v1::Contents> Open(const std::string& path) {
    return reader.Pool(path, std::nullopt, false);
  }
  std::string Read(const std::string& bytes) { return Sketch(Must(Open(File(bytes))).exchange()); }

  void ExpectRefused(const Refusals& refusals) {
    for (const auto& [bytes, words] : refusals) {
      EXPECT_TRUE(Fails(Open(File(bytes)), reason::kInvalidValue, words)) << "\nwanted " << words;
    }
  }

  // What the user hears when the server finds fault with `field`.
  std::string Located(const std::string& field) const {
    return std::string(
        reader.origins().Locate(At(field, Error(reason::kInvalidValue, "bad"))).message());
  }

  TemporaryDirectory directory;
  std::vector<std::string> notices;
  formats::FileReader reader{cli::Disk(),
                             {[this](const std::string& notice) { notices.push_back(notice); }}};
};

}  // namespace matchprobe::testing
