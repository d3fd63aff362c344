#include "client/cli/options/connection.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "client/cli/disk.h"
#include "client/cli/output/terminal.h"
#include "formats/files.h"
#include "status/macros.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kServer = Option("--server", "HOST:PORT",
                                     "The server to call. Separate several replicas with commas. "
                                     "Default: $MATCHPROBE_SERVER, or 127.0.0.1:50051");
constexpr Parameter kCa = Option("--ca", "FILE|system",
                                 "Use TLS, and trust this certificate or authority. The value "
                                 "system trusts the usual authorities. Default: $MATCHPROBE_CA");
constexpr Parameter kClientCert =
    Option("--client-cert", "FILE",
           "Your own certificate, for mutual TLS. Default: $MATCHPROBE_CLIENT_CERT");
constexpr Parameter kClientKey = Option(
    "--client-key", "FILE", "The private key of that certificate. Default: $MATCHPROBE_CLIENT_KEY");
constexpr Parameter kTokenFile =
    Option("--token-file", "FILE",
           "The file that holds your token. Default: $MATCHPROBE_TOKEN_FILE. $MATCHPROBE_TOKEN may "
           "hold the token itself");
constexpr Parameter kAllowInsecure =
    Flag("--allow-insecure-network", "Allow a token to be sent to another machine without TLS");
constexpr Parameter kTimeout = Option("--timeout", "SECONDS",
                                      "The deadline for each call. Default: 600 for a call that "
                                      "solves or uploads, and 30 for any other");
constexpr Parameter kRetryFor =
    Option("--retry-for", "SECONDS",
           "How long to keep retrying while the server is unavailable or busy. Default: 3");

// The option's value, or that of the variable of its name; else empty.
std::string OptionOrVariable(const Arguments& arguments, const Parameter& option) {
  const std::string name = absl::StrReplaceAll(option.name, {{"--", "MATCHPROBE_"}, {"-", "_"}});
  return arguments.Find(option).value_or(Variable(absl::AsciiStrToUpper(name)));
}

absl::StatusOr<std::vector<std::string>> FindAddresses(const Arguments& arguments) {
  std::string given = OptionOrVariable(arguments, kServer);
  if (given.empty() && !arguments.Has(kServer)) given = "127.0.0.1:50051";
  std::vector<std::string> addresses = absl::StrSplit(given, ',');
  for (std::string& address : addresses) {
    absl::StripAsciiWhitespace(&address);
    const size_t colon = address.rfind(':');
    int port = 0;
    if (colon == std::string::npos || absl::StrContains(address, '/') ||
        !absl::SimpleAtoi(address.substr(colon + 1), &port) || port <= 0 || port > UINT16_MAX) {
      return Error(kWrongUsage, "the server ", Quote(address), " is not of the form HOST:PORT");
    }
  }
  return addresses;
}

absl::StatusOr<client::ClientOptions> ReadClientOptions(const Arguments& arguments) {
  client::ClientOptions options;
  ASSIGN_OR_RETURN(const std::optional<double> timeout, arguments.Number(kTimeout));
  ASSIGN_OR_RETURN(const std::optional<double> retry_for, arguments.Number(kRetryFor));
  if (timeout.value_or(1) <= 0) return Error(kWrongUsage, "--timeout must be more than 0");
  if (retry_for.value_or(0) < 0) return Error(kWrongUsage, "--retry-for must be 0 or more");
  if (timeout) {
    // The server keeps part of a deadline for its reply, which would leave a short one no time.
    constexpr absl::Duration kGrace = absl::Milliseconds(800);
    options.timeout = absl::Seconds(*timeout);
    options.solve_timeout = options.timeout + kGrace;
  }
  if (retry_for) options.retry_for = absl::Seconds(*retry_for);
  return options;
}

absl::StatusOr<std::string> ReadPem(const std::string& path, const char* kind) {
  ASSIGN_OR_RETURN(std::string text, formats::ReadText(path, {.files = Disk()}));
  if (absl::StrContains(text, absl::StrCat(kind, "-----")) && !absl::StrContains(text, "ENCRYPTED"))
    return text;
  return Error(reason::kInvalidValue, path, " has no plain ", absl::AsciiStrToLower(kind),
               " in PEM");
}

absl::StatusOr<std::optional<client::TlsOptions>> ReadTls(const Arguments& arguments) {
  const std::string authority = OptionOrVariable(arguments, kCa);
  const std::string certificate = OptionOrVariable(arguments, kClientCert);
  const std::string key = OptionOrVariable(arguments, kClientKey);
  if (certificate.empty() != key.empty())
    return Error(kWrongUsage, "--client-cert and --client-key go together");
  if (authority.empty() && certificate.empty()) return std::nullopt;
  client::TlsOptions tls;
  if (!authority.empty() && authority != "system") {
    ASSIGN_OR_RETURN(tls.authority, ReadPem(authority, "CERTIFICATE"));
  }
  if (certificate.empty()) return tls;
  ASSIGN_OR_RETURN(tls.certificate, ReadPem(certificate, "CERTIFICATE"));
  ASSIGN_OR_RETURN(tls.key, ReadPem(key, "PRIVATE KEY"));
  return tls;
}

absl::StatusOr<std::string> ReadToken(const Arguments& arguments) {
  std::string token = Variable("MATCHPROBE_TOKEN");
  if (const std::string path = OptionOrVariable(arguments, kTokenFile); !path.empty()) {
    if (path.starts_with("mpt_") && path.find('.') == std::string::npos) {
      return Error(kWrongUsage,
                   "--token-file takes a file; the token itself goes in MATCHPROBE_TOKEN");
    }
    ASSIGN_OR_RETURN(token, formats::ReadText(path, {.files = Disk()}));
  }
  absl::StripAsciiWhitespace(&token);
  return token;
}

}  // namespace

Parameters ConnectionOptions() {
  return {&kServer,    &kTimeout,    &kRetryFor,  &kCa,
          &kTokenFile, &kClientCert, &kClientKey, &kAllowInsecure};
}

absl::StatusOr<Connection> Connection::Read(const Arguments& arguments) {
  Connection connection{.has_timeout = arguments.Has(kTimeout)};
  ASSIGN_OR_RETURN(connection.options, ReadClientOptions(arguments));
  ASSIGN_OR_RETURN(connection.addresses, FindAddresses(arguments));
  ASSIGN_OR_RETURN(connection.tls, ReadTls(arguments));
  ASSIGN_OR_RETURN(const std::string token, ReadToken(arguments));
  if (connection.tls || std::ranges::all_of(connection.addresses, client::IsLoopback) ||
      arguments.Has(kAllowInsecure)) {
    connection.options.token = token;
  }
  connection.withholds_token = connection.options.token != token;
  return connection;
}

client::Client Connection::MakeClient() const {
  std::vector<std::shared_ptr<grpc::Channel>> channels;
  channels.reserve(addresses.size());
  for (const std::string& address : addresses)
    channels.push_back(tls ? client::OpenTlsChannel(address, *tls) : client::OpenChannel(address));
  return client::Client(channels, options);
}

std::string Connection::ExplainSilence(const std::string& cause) const {
  const std::string where = Printable(absl::StrJoin(addresses, " or "));
  if (absl::StrContains(cause, "is not in peer certificate")) {
    return "the certificate of the server at " + where + " is for other names; use one of those";
  }
  if (absl::StrContains(cause, "mpty address list") && tls && !tls->key.empty()) {
    return "TLS cannot be set up; is --client-key the key of --client-cert?";
  }
  if (absl::StrContains(cause, "Socket closed") || absl::StrContains(cause, "andshake") ||
      absl::StrContains(cause, "reset by peer")) {
    return "the server at " + where + " broke off the connection\n" +
           (tls ? "Check that it uses TLS, that --ca is its certificate or authority, and whether "
                  "it wants a --client-cert."
                : "If it uses TLS, name its certificate with --ca FILE or MATCHPROBE_CA.");
  }
  return "no server answers at " + where +
         "\nStart one with 'matchprobed --data DIR' or './dev serve', or name another with "
         "--server or MATCHPROBE_SERVER.";
}

std::string Connection::Advice(const absl::Status& status) const {
  if (ReasonOf(status) == reason::kTokenMissing.name) {
    return withholds_token
               ? "Yours was not sent, since there is no TLS. Use --ca, or --allow-insecure-network."
               : "Give one with --token-file FILE or MATCHPROBE_TOKEN.";
  }
  return absl::IsDeadlineExceeded(status) && !has_timeout ? "Allow more time with --timeout." : "";
}

}  // namespace matchprobe::cli
