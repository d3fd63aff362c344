// Who makes a call, and what they may do.
#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace matchprobe::server {

// A guest has a link, and calls of their own. Each of the others has a token, and may do all that
// the token before it may.
enum class Role : uint8_t { kGuest, kRead, kReport, kManage };

inline constexpr std::array kRoleNames = {"guest", "read", "report", "manage"};
inline const char* NameOf(Role role) { return kRoleNames[static_cast<size_t>(role)]; }

inline constexpr const char* kDefaultOperator = "default";

// The defaults are those of anyone on a server without tokens.
struct Caller {
  std::string owner = kDefaultOperator;  // The operator whose pools they see.
  Role role = Role::kManage;
  std::string token;        // Its name, if they showed one.
  std::string certificate;  // The same.
  std::string guest_link;   // A guest's. It is not checked yet, since that needs their pool.
};

}  // namespace matchprobe::server
