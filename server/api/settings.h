// Settings as requests state them: whole, or as changes under a field mask.
#pragma once

#include "absl/status/statusor.h"
#include "core/pairing/pool.h"
#include "google/protobuf/field_mask.pb.h"
#include "matchprobe/v1/plan.pb.h"

namespace matchprobe::server {

// Refuses a message with fields from a later API, such as another kind of pool, since to pass over
// them would be to do something other than what was asked.
absl::Status CheckKnown(const char* field, const google::protobuf::Message& message);

// Checks the strategy's name, and fills in the default and the kind.
absl::StatusOr<v1::Settings> Complete(v1::Settings settings);

// The pool's settings with the fields of `changes` that `mask` names.
absl::StatusOr<v1::Settings> Merge(const pairing::Pool& pool, const v1::Settings& changes,
                                   const google::protobuf::FieldMask& mask);

// Says why, if the pool's strategy cannot serve it.
absl::Status CheckStrategyServes(const pairing::Pool& pool);

// Makes the supposed changes in `pool`, which is a copy.
absl::Status Suppose(const v1::WhatIf& what_if, pairing::Pool& pool);

}  // namespace matchprobe::server
