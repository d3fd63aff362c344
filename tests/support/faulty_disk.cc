#include "tests/support/faulty_disk.h"

#include <sqlite3.h>

#include <stdexcept>

namespace matchprobe::testing {

// SQLite's callbacks have no room for a context of ours.
struct FaultyDisk::Shim {
  struct Opened {
    std::string name;
    const sqlite3_io_methods* real;
    sqlite3_io_methods ours;
  };

  static inline FaultyDisk* disk = nullptr;
  static inline sqlite3_vfs* real = nullptr;
  static inline sqlite3_vfs vfs;
  static inline std::map<sqlite3_file*, Opened> opened;
  static inline sqlite3* writer = nullptr;

  static File& Of(sqlite3_file* file) { return disk->files_[opened.at(file).name]; }

  static int Write(sqlite3_file* file, const void* data, int size, sqlite3_int64 offset) {
    if (const int code = disk->before(Step::kWrite); code != SQLITE_OK) return code;
    Of(file).unsynced.push_back(
        {static_cast<size_t>(offset), std::string(static_cast<const char*>(data), size)});
    return opened.at(file).real->xWrite(file, data, size, offset);
  }

  static int Truncate(sqlite3_file* file, sqlite3_int64 size) {
    Of(file).unsynced.push_back({static_cast<size_t>(size)});
    return opened.at(file).real->xTruncate(file, size);
  }

  static int Sync(sqlite3_file* file, int /*flags*/) {
    if (const int code = disk->before(Step::kSync); code != SQLITE_OK) return code;
    for (const Change& change : std::exchange(Of(file).unsynced, {}))
      Apply(change, Of(file).synced);
    return SQLITE_OK;
  }

  static int Open(sqlite3_vfs* /*ours*/, const char* path, sqlite3_file* file, int flags,
                  int* out_flags) {
    const int code = real->xOpen(real, path, file, flags, out_flags);
    if (code != SQLITE_OK || path == nullptr) return code;
    opened[file] = {std::filesystem::path(path).filename(), file->pMethods, *file->pMethods};
    sqlite3_io_methods& methods = opened[file].ours;
    methods.xWrite = Write;
    methods.xTruncate = Truncate;
    methods.xSync = Sync;
    file->pMethods = &methods;
    return SQLITE_OK;
  }

  static int Delete(sqlite3_vfs* /*ours*/, const char* path, int syncs_directory) {
    disk->files_.erase(std::filesystem::path(path).filename());
    return real->xDelete(real, path, syncs_directory);
  }

  static int NoteConnection(sqlite3* connection, char** /*error*/,
                            const sqlite3_api_routines* /*api*/) {
    if (writer == nullptr) writer = connection;
    return SQLITE_OK;
  }
};

FaultyDisk::FaultyDisk() {
  Shim::disk = this;
  Shim::writer = nullptr;
  Shim::real = sqlite3_vfs_find(nullptr);
  Shim::vfs = *Shim::real;
  Shim::vfs.zName = "faulty";
  Shim::vfs.xOpen = Shim::Open;
  Shim::vfs.xDelete = Shim::Delete;
  sqlite3_vfs_register(&Shim::vfs, /*makeDflt=*/1);
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(Shim::NoteConnection));
}

FaultyDisk::~FaultyDisk() {
  sqlite3_reset_auto_extension();
  sqlite3_vfs_unregister(&Shim::vfs);
  sqlite3_vfs_register(Shim::real, /*makeDflt=*/1);
}

FaultyDisk::Image FaultyDisk::AfterPowerCut(double chance, Rng& rng) const {
  constexpr size_t kSector = 512;
  Image image;
  for (const auto& [name, file] : files_) {
    std::string& contents = image[name] = file.synced;
    for (Change change : file.unsynced) {
      if (!rng.Chance(chance)) continue;
      if (change.bytes && change.bytes->size() > kSector && rng.Chance(0.1)) {
        change.bytes->resize(kSector - change.offset % kSector);
      }
      Apply(change, contents);
    }
  }
  return image;
}

FaultyDisk::Image FaultyDisk::AfterCrash() const {
  Image image;
  for (const auto& [name, file] : files_) {
    std::string& contents = image[name] = file.synced;
    for (const Change& change : file.unsynced) Apply(change, contents);
  }
  return image;
}

void FaultyDisk::RunOnWriter(const char* sql) const {
  if (sqlite3_exec(Shim::writer, sql, nullptr, nullptr, nullptr) != SQLITE_OK)
    throw std::runtime_error(sql);
}

void FaultyDisk::Apply(const Change& change, std::string& contents) {
  if (!change.bytes) return contents.resize(change.offset);
  contents.resize(std::max(contents.size(), change.offset + change.bytes->size()));
  contents.replace(change.offset, change.bytes->size(), *change.bytes);
}

}  // namespace matchprobe::testing
