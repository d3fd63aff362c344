// A disk for SQLite that can fail and lose power. While it exists, it is SQLite's default file
// system. It passes all calls on to the real one, and keeps track of what has been synced.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/random.h"

namespace matchprobe::testing {

// For one thread, and one at a time.
class FaultyDisk {
 public:
  enum class Step : uint8_t { kWrite, kSync };
  // The files of a directory, by name.
  using Image = std::map<std::string, std::string>;

  FaultyDisk();
  FaultyDisk(const FaultyDisk&) = delete;
  FaultyDisk& operator=(const FaultyDisk&) = delete;
  ~FaultyDisk();

  // What a power cut now could leave: all that was synced, and each other write with this chance,
  // perhaps torn at a sector's end.
  Image AfterPowerCut(double chance, Rng& rng) const;
  // What the end of the process would leave: every write.
  Image AfterCrash() const;

  // Runs on the connection that was opened first.
  void RunOnWriter(const char* sql) const;

  // Gives SQLite's code for a step that is about to be taken, or 0 to let it pass. A failed sync
  // leaves the writes in the system's cache.
  std::function<int(Step)> before = [](Step) { return 0; };

 private:
  struct Shim;
  struct Change {
    size_t offset = 0;
    std::optional<std::string> bytes;  // None cuts the file off at `offset`.
  };
  struct File {
    std::string synced;
    std::vector<Change> unsynced;
  };

  static void Apply(const Change& change, std::string& contents);

  std::map<std::string, File> files_;
};

}  // namespace matchprobe::testing
