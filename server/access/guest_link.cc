#include "server/access/guest_link.h"

#include <openssl/crypto.h>
#include <openssl/hmac.h>

#include <array>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"

namespace matchprobe::server {

std::optional<GuestLink> GuestLink::Parse(const std::string& secret) {
  absl::string_view rest = secret;
  if (!absl::ConsumePrefix(&rest, kGuestLinkPrefix)) return std::nullopt;
  const std::vector<absl::string_view> parts = absl::StrSplit(rest, '.');
  GuestLink link;
  if (parts.size() != 3 || !absl::WebSafeBase64Unescape(parts[0], &link.pool_key) ||
      !absl::SimpleAtoi(parts[1], &link.position))
    return std::nullopt;
  return link;
}

std::string GuestLink::Sign(const std::string& key, const std::string& guest_id,
                            int revocations) const {
  constexpr size_t kSignatureBytes = 16;  // Enough against guessing, and small as a QR code.
  const std::string claim =
      absl::StrCat(kGuestLinkPrefix, absl::WebSafeBase64Escape(pool_key), ".", position, ".");
  const std::string text = absl::StrCat(claim, revocations, ".", guest_id);
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
  if (HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()),
           reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data(),
           nullptr) == nullptr)
    return "";
  return claim +
         absl::WebSafeBase64Escape(std::string(digest.begin(), digest.begin() + kSignatureBytes));
}

bool AreSameSecret(const std::string& one, const std::string& other) {
  return one.size() == other.size() && CRYPTO_memcmp(one.data(), other.data(), one.size()) == 0;
}

}  // namespace matchprobe::server
