// What every call passes before its handler: who is calling, whether they may, and whether there is
// room. On the way out, its status goes to the caller, the log and the metrics.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "absl/functional/function_ref.h"
#include "server/access/token_file.h"
#include "server/api/call.h"
#include "server/observer.h"

namespace grpc {
class ServerContext;
class Status;
}  // namespace grpc

namespace matchprobe::server {

struct Method {
  const char* name;
  Role role;  // The least that may call it.
  Lane lane = Lane::kCall;
};

// Thread-safe.
class Gate {
 public:
  // With no `tokens`, everyone manages the default operator's pools. What the arguments refer to
  // must outlive the gate.
  Gate(PoolCache& pools, const Limits& limits, TokenFile* tokens, Observer& observer)
      : pools_(pools),
        limits_(limits),
        tokens_(tokens),
        observer_(observer),
        solves_(limits.max_solves) {}

  grpc::Status Serve(const Method& method, grpc::ServerContext& context,
                     absl::FunctionRef<absl::Status(const Call&)> handler);

  // Ends long calls, from now on.
  void Stop() { is_stopping_ = true; }
  int active(Lane lane) const { return active_[static_cast<size_t>(lane)]; }

 private:
  absl::Status Admit(const Method& method, grpc::ServerContext& context,
                     absl::FunctionRef<absl::Status(const Call&)> handler);
  absl::StatusOr<Caller> Authorize(const Method& method, const grpc::ServerContext& context) const;

  PoolCache& pools_;
  const Limits& limits_;
  TokenFile* const tokens_;
  Observer& observer_;
  Solves solves_;
  std::array<std::atomic<int>, kLanes.size()> active_{};
  std::atomic<bool> is_stopping_ = false;
};

absl::Status CallerLeft();

}  // namespace matchprobe::server
