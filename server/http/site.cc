#include "server/http/site.h"

#include <arpa/inet.h>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "server/http/connect.h"
#include "server/http/openapi.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

bool IsAmong(const std::vector<std::string>& list, const std::string& text) {
  return std::ranges::any_of(list,
                             [&](const auto& each) { return absl::EqualsIgnoreCase(each, text); });
}

bool IsIpAddress(const std::string& host) {
  in6_addr address{};
  if (host.starts_with('[') && host.ends_with(']'))
    return inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &address) == 1;
  return inet_pton(AF_INET, host.c_str(), &address) == 1;
}

absl::Status CheckHost(const Site& site, const std::string& header) {
  const absl::StatusOr<Address> with_port = ParseAddress(header);
  const std::string host = with_port.ok() ? with_port->host : header;
  if (site.has_tls || IsIpAddress(host) || IsAmong({"localhost", site.options.listen.host}, host) ||
      IsAmong(site.options.hosts, host))
    return absl::OkStatus();
  return Error(reason::kOriginRefused, "this server does not answer to the name ", Quote(host),
               "; call it by its address, or add that name to its --http-hosts");
}

// Lets the browser show the response to a page of another site, if that site is allowed.
absl::Status AdmitOrigin(const Site& site, Dialogue& dialogue) {
  const std::string origin = dialogue.header("Origin");
  const std::string own = (site.has_tls ? "https://" : "http://") + dialogue.header("Host");
  if (origin.empty() || absl::EqualsIgnoreCase(origin, own)) return absl::OkStatus();
  if (!IsAmong(site.options.origins, origin)) {
    return Error(reason::kOriginRefused, "pages of ", Quote(origin),
                 " may not call this server; to allow them, add that to its --http-origins");
  }
  dialogue.AddHeader("Access-Control-Allow-Origin", origin);
  dialogue.AddHeader("Access-Control-Expose-Headers",
                     absl::StrCat("trailer-", kReasonKey, ", trailer-", kFieldKey));
  return absl::OkStatus();
}

void ServeFile(const WebFile& file, Dialogue& dialogue) {
  dialogue.AddHeader("Content-Security-Policy",
                     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
                     "connect-src 'self'; "
                     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
                     "require-trusted-types-for 'script'");
  dialogue.AddHeader("Referrer-Policy", "no-referrer");
  dialogue.Respond(200, file.type, file.content);
}

void AnswerPreflight(Dialogue& dialogue) {
  dialogue.AddHeader("Access-Control-Allow-Methods", "GET, POST");
  dialogue.AddHeader(
      "Access-Control-Allow-Headers",
      "Authorization, Connect-Protocol-Version, Connect-Timeout-Ms, Content-Type, X-User-Agent");
  dialogue.AddHeader("Access-Control-Max-Age", "7200");
  dialogue.Respond(204, "", "");
}

}  // namespace

void Site::operator()(Dialogue& dialogue) const {
  dialogue.AddHeader("Cache-Control", "no-store");
  dialogue.AddHeader("X-Content-Type-Options", "nosniff");
  absl::Status status = CheckHost(*this, dialogue.header("Host"));
  if (status.ok()) status = AdmitOrigin(*this, dialogue);
  if (!status.ok()) return Refuse(dialogue, status);

  if (dialogue.verb() == "OPTIONS") return AnswerPreflight(dialogue);
  const bool is_read = dialogue.verb() == "GET" || dialogue.verb() == "HEAD";
  if (const auto file = options.files.find(dialogue.path()); is_read && file != options.files.end())
    return ServeFile(file->second, dialogue);
  if (is_read && dialogue.path() == "/openapi.json")
    return dialogue.Respond(200, "application/json", OpenApiDescription());
  if (is_read && dialogue.path() == "/health") {
    return is_serving() ? dialogue.Respond(200, "text/plain", "serving\n")
                        : dialogue.Respond(503, "text/plain", "not serving\n");
  }
  ServeCall(gate, dialogue);
}

absl::Status CheckOrigin(const std::string& origin) {
  absl::string_view rest = origin;
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains(".-_:[]", c);
  };
  if ((absl::ConsumePrefix(&rest, "https://") || absl::ConsumePrefix(&rest, "http://")) &&
      !rest.empty() && std::ranges::all_of(rest, is_plain))
    return absl::OkStatus();
  return Error(reason::kInvalidValue, Quote(origin),
               " is not an origin such as https://app.example.org, with no path and no wildcard");
}

}  // namespace matchprobe::server
