#include "server/access/credentials.h"

#include "server/access/tls.h"
#include "server/access/tokens.h"
#include "server/files.h"
#include "status/macros.h"

namespace matchprobe::server {
namespace {

bool IsMissing(const std::filesystem::path& path) {
  std::error_code error;
  return !std::filesystem::exists(path, error) && !error;
}

}  // namespace

absl::StatusOr<Credentials::Made> Credentials::MakeMissing(
    const std::vector<std::string>& names) const {
  // A complete directory may be read-only.
  if (!IsMissing(certificate()) && !IsMissing(tokens())) return Made();
  ASSIGN_OR_RETURN(const Tls tls, MakeSelfSigned(names));
  RETURN_IF_ERROR(MakeDirectory(directory));
  Made made;
  // Of each two files, the one that is looked for is written last.
  RETURN_IF_ERROR(Exclusively(certificate(), [&]() -> absl::Status {
    made.certificate = IsMissing(certificate());
    if (made.certificate) {
      RETURN_IF_ERROR(ReplaceFile(key(), tls.key));
      RETURN_IF_ERROR(ReplaceFile(certificate(), tls.certificate));
    }
    made.first_token = IsMissing(tokens());
    if (!made.first_token) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::string secret, MakeSecret());
    RETURN_IF_ERROR(ReplaceFile(first_token(), secret + "\n"));
    return AddToken(tokens(), {.name = "first", .role = Role::kManage, .hash = HashOf(secret)});
  }));
  return made;
}

}  // namespace matchprobe::server
