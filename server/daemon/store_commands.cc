#include <unicode/ustring.h>

#include <filesystem>
#include <iostream>

#include "absl/strings/match.h"
#include "core/settings.h"
#include "server/daemon/commands.h"
#include "server/files.h"
#include "server/pools/transfer.h"
#include "server/store/copy.h"
#include "server/store/postgres_database.h"
#include "server/store/sqlite_database.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

bool IsUtf8(const std::string& text) {
  UErrorCode error = U_ZERO_ERROR;
  u_strFromUTF8(nullptr, 0, nullptr, text.data(), static_cast<int32_t>(text.size()), &error);
  return error != U_INVALID_CHAR_FOUND;
}

std::string Count(int64_t count, const char* noun) {
  return absl::StrCat(count, " ", noun, count == 1 ? "" : "s");
}

// Prints what it finds. Damage is an error, whose message is `if_damaged`.
absl::Status Report(Store& store, const char* verb, const std::string& if_damaged) {
  ASSIGN_OR_RETURN(const Verification result, Verify(store));
  for (const auto& [pool, damage] : result.findings) {
    if (!pool.id.empty()) std::cout << "Pool " << Quote(pool.id) << " of " << pool.owner << ": ";
    std::cout << damage.message() << "\n";
  }
  if (!result.findings.empty()) return Error(reason::kDataCorrupt, if_damaged);
  std::cout << verb << " " << Count(result.pool_count, "pool") << " with "
            << Count(result.record_count, "record") << ", all sound.\n";
  return absl::OkStatus();
}

// The file appears whole or not at all.
absl::Status WriteArchive(const std::string& file, absl::FunctionRef<absl::Status(Store&)> fill) {
  if (std::error_code ignored; std::filesystem::exists(file, ignored)) {
    return absl::AlreadyExistsError(file + " exists already; remove it or choose another name");
  }
  return ReplaceFile(file, [&](const std::filesystem::path& draft) {
    ASSIGN_OR_RETURN(auto database, OpenArchive(draft, Access::kReadWrite));
    Store archive(std::move(database));
    return fill(archive);
  });
}

}  // namespace

absl::StatusOr<std::unique_ptr<Database>> OpenDatabase(const Flags& flags, Access access) {
  if (flags.database.empty() && absl::StrContains(flags.data, "://")) {
    return absl::InvalidArgumentError("--data takes a directory; give a URL with --database");
  }
  return flags.database.empty() ? OpenDataDirectory(flags.data, access)
                                : OpenPostgres(flags.database, access);
}

absl::Status BackupCommand(const Flags& flags) {
  ASSIGN_OR_RETURN(const auto source, OpenDatabase(flags, Access::kReadOnly));
  RETURN_IF_ERROR(WriteArchive(
      flags.file, [&](Store& archive) { return CopyStore(*source, archive.database()); }));
  ASSIGN_OR_RETURN(auto written, OpenArchive(flags.file, Access::kReadOnly));
  Store backup(std::move(written));
  return Report(backup, "Backed up",
                "the backup was made, but has the store's damage; keep your earlier ones");
}

absl::Status RestoreCommand(const Flags& flags) {
  ASSIGN_OR_RETURN(const auto backup, OpenArchive(flags.file, Access::kReadOnly));
  RETURN_IF_ERROR(backup->CheckStructure({}));
  ASSIGN_OR_RETURN(auto target, OpenDatabase(flags, Access::kReadWrite));
  RETURN_IF_ERROR(CopyStore(*backup, *target));
  Store store(std::move(target));
  return Report(store, "Restored",
                "the backup was restored, with its damage; its other pools are sound");
}

absl::Status VerifyCommand(const Flags& flags) {
  ASSIGN_OR_RETURN(auto database, flags.file.empty() ? OpenDatabase(flags, Access::kReadOnly)
                                                     : OpenArchive(flags.file, Access::kReadOnly));
  Store store(std::move(database));
  return Report(store, "Checked", "the data is damaged");
}

absl::Status ExportCommand(const Flags& flags) {
  ASSIGN_OR_RETURN(auto database, OpenDatabase(flags, Access::kReadOnly));
  Store store(std::move(database));
  const OwnedId pool{flags.owner, flags.pool};
  int64_t revision = 0;
  RETURN_IF_ERROR(WriteArchive(flags.file, [&](Store& archive) {
    ASSIGN_OR_RETURN(revision, CopyPool(store, pool, archive, pool));
    return absl::OkStatus();
  }));
  std::cout << "Exported " << Quote(pool.id) << " at revision " << revision << ".\n";
  return absl::OkStatus();
}

absl::Status ImportCommand(const Flags& flags) {
  const OwnedId target{flags.new_owner.empty() ? flags.owner : flags.new_owner,
                       flags.new_pool.empty() ? flags.pool : flags.new_pool};
  RETURN_IF_ERROR(CheckId(target.id));
  if (!IsUtf8(target.id)) return absl::InvalidArgumentError("the pool's id is not in UTF-8");
  ASSIGN_OR_RETURN(auto file, OpenArchive(flags.file, Access::kReadOnly));
  ASSIGN_OR_RETURN(auto database, OpenDatabase(flags, Access::kReadWrite));
  Store archive(std::move(file));
  Store store(std::move(database));
  ASSIGN_OR_RETURN(const int64_t revision,
                   CopyPool(archive, {flags.owner, flags.pool}, store, target));
  std::cout << "Imported " << Quote(target.id) << " at revision " << revision << ".\n";
  return absl::OkStatus();
}

}  // namespace matchprobe::server
