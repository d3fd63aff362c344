// Errors that callers can act on: a canonical code, a stable reason, and the field at fault.
// The reasons are part of the API; docs/api.md lists them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"

namespace matchprobe {

struct Reason {
  absl::StatusCode code;
  const char* name;
};

namespace reason {
using enum absl::StatusCode;
inline constexpr Reason kInvalidValue{kInvalidArgument, "INVALID_VALUE"};
inline constexpr Reason kConflictingEntries{kInvalidArgument, "CONFLICTING_ENTRIES"};
inline constexpr Reason kProbabilityMissing{kInvalidArgument, "PROBABILITY_MISSING"};
inline constexpr Reason kArcUnnamed{kInvalidArgument, "ARC_UNNAMED"};
inline constexpr Reason kRequestIdReused{kInvalidArgument, "REQUEST_ID_REUSED"};
inline constexpr Reason kPoolNotFound{kNotFound, "POOL_NOT_FOUND"};
inline constexpr Reason kParticipantNotFound{kNotFound, "PARTICIPANT_NOT_FOUND"};
inline constexpr Reason kPairNotFound{kNotFound, "PAIR_NOT_FOUND"};
inline constexpr Reason kDonorNotFound{kNotFound, "DONOR_NOT_FOUND"};
inline constexpr Reason kArcNotFound{kNotFound, "ARC_NOT_FOUND"};
inline constexpr Reason kItemNotFound{kNotFound, "ITEM_NOT_FOUND"};
inline constexpr Reason kBuyerTypeNotFound{kNotFound, "BUYER_TYPE_NOT_FOUND"};
inline constexpr Reason kBuyerNotFound{kNotFound, "BUYER_NOT_FOUND"};
inline constexpr Reason kResourceNotFound{kNotFound, "RESOURCE_NOT_FOUND"};
inline constexpr Reason kRoundNotFound{kNotFound, "ROUND_NOT_FOUND"};
inline constexpr Reason kProbeNotFound{kNotFound, "PROBE_NOT_FOUND"};
inline constexpr Reason kPoolExists{kAlreadyExists, "POOL_EXISTS"};
inline constexpr Reason kParticipantExists{kAlreadyExists, "PARTICIPANT_EXISTS"};
inline constexpr Reason kPairExists{kAlreadyExists, "PAIR_EXISTS"};
inline constexpr Reason kArcExists{kAlreadyExists, "ARC_EXISTS"};
inline constexpr Reason kEntryExists{kAlreadyExists, "ENTRY_EXISTS"};
inline constexpr Reason kWrongPoolKind{kFailedPrecondition, "WRONG_POOL_KIND"};
inline constexpr Reason kProbesPending{kFailedPrecondition, "PROBES_PENDING"};
inline constexpr Reason kParticipantUnavailable{kFailedPrecondition, "PARTICIPANT_UNAVAILABLE"};
inline constexpr Reason kPairUnavailable{kFailedPrecondition, "PAIR_UNAVAILABLE"};
inline constexpr Reason kArcUnavailable{kFailedPrecondition, "ARC_UNAVAILABLE"};
inline constexpr Reason kItemUnavailable{kFailedPrecondition, "ITEM_UNAVAILABLE"};
inline constexpr Reason kOfferLapsed{kFailedPrecondition, "OFFER_LAPSED"};
inline constexpr Reason kExchangeTooLong{kFailedPrecondition, "EXCHANGE_TOO_LONG"};
inline constexpr Reason kRoundLimit{kFailedPrecondition, "ROUND_LIMIT"};
inline constexpr Reason kRoundFull{kFailedPrecondition, "ROUND_FULL"};
inline constexpr Reason kRoundPlayed{kFailedPrecondition, "ROUND_PLAYED"};
inline constexpr Reason kOutcomeDiffers{kFailedPrecondition, "OUTCOME_DIFFERS"};
inline constexpr Reason kNothingToCorrect{kFailedPrecondition, "NOTHING_TO_CORRECT"};
inline constexpr Reason kCorrectionConflicts{kFailedPrecondition, "CORRECTION_CONFLICTS"};
inline constexpr Reason kRemovesMuch{kFailedPrecondition, "REMOVES_MUCH"};
inline constexpr Reason kStrategyUnsuitable{kFailedPrecondition, "STRATEGY_UNSUITABLE"};
inline constexpr Reason kRevisionMismatch{kAborted, "REVISION_MISMATCH"};
inline constexpr Reason kPoolBusy{kAborted, "POOL_BUSY"};
inline constexpr Reason kLimitExceeded{kResourceExhausted, "LIMIT_EXCEEDED"};
inline constexpr Reason kServerBusy{kResourceExhausted, "SERVER_BUSY"};
inline constexpr Reason kTokenMissing{kUnauthenticated, "TOKEN_MISSING"};
inline constexpr Reason kTokenInvalid{kUnauthenticated, "TOKEN_INVALID"};
inline constexpr Reason kRoleInsufficient{kPermissionDenied, "ROLE_INSUFFICIENT"};
inline constexpr Reason kOriginRefused{kPermissionDenied, "ORIGIN_REFUSED"};
inline constexpr Reason kOutOfTime{kDeadlineExceeded, "OUT_OF_TIME"};
inline constexpr Reason kCallCancelled{kCancelled, "CALL_CANCELLED"};
inline constexpr Reason kStorageFailed{kUnavailable, "STORAGE_FAILED"};
inline constexpr Reason kShuttingDown{kUnavailable, "SHUTTING_DOWN"};
inline constexpr Reason kDataCorrupt{kDataLoss, "DATA_CORRUPT"};
inline constexpr Reason kSolverFailed{kInternal, "SOLVER_FAILED"};
}  // namespace reason

// The payload keys in a status, and the trailing metadata keys on the wire.
inline constexpr const char* kReasonKey = "matchprobe-reason";
inline constexpr const char* kFieldKey = "matchprobe-field";

absl::Status MakeError(Reason reason, const std::string& message);

// An error whose message is `pieces` joined.
template <typename... Pieces>
absl::Status Error(Reason reason, const Pieces&... pieces) {
  return MakeError(reason, absl::StrCat(pieces...));
}

// Lays an error at the door of `field`; OK stays OK. Calls nest from the inside out, so
// At("pairs[3]", At("weight", error)) has the field "pairs[3].weight", which opens its message.
absl::Status At(const std::string& field, const absl::Status& status);
template <typename T>
absl::StatusOr<T> At(const std::string& field, absl::StatusOr<T> result) {
  if (!result.ok()) return At(field, result.status());
  return result;
}
// The same for entry `index` of `list`.
absl::Status At(const char* list, size_t index, const absl::Status& status);

// Undoes At: the error as that of `field` itself, if it lies within it.
absl::Status Within(const std::string& field, const absl::Status& status);

// These are empty where the status has none.
std::string ReasonOf(const absl::Status& status);
std::string FieldOf(const absl::Status& status);
// The message without the field that opens it.
std::string CauseOf(const absl::Status& status);

// A user's text in quotes, escaped and shortened, so that a message stays one harmless line.
std::string Quote(std::string_view text);

// A number for a message, with every digit that matters, so that 1.0000001 is not refused as "1".
std::string Exactly(double value);

}  // namespace matchprobe
