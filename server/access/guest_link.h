// The secret in a guest's private link. It names the pool and the guest's position in it, and is
// signed with the pool's own key. So a pool stores one key, and can print every link again.
//
// The signature also covers the guest's id and how often their link was revoked. To revoke a link,
// or to erase the guest, therefore ends it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace matchprobe::server {

inline constexpr const char* kGuestLinkPrefix = "mpg_";

struct GuestLink {
  // Says only whom the secret claims to be for.
  static std::optional<GuestLink> Parse(const std::string& secret);

  std::string Sign(const std::string& key, const std::string& guest_id, int revocations) const;

  std::string pool_key;  // See pools/keys.h.
  uint32_t position = 0;
};

// It takes as long wherever they differ.
bool AreSameSecret(const std::string& one, const std::string& other);

}  // namespace matchprobe::server
