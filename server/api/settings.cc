#include "server/api/settings.h"

#include "core/pairing/strategy.h"
#include "google/protobuf/util/field_mask_util.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

using google::protobuf::util::FieldMaskUtil;

absl::Status CheckKnown(const char* field, const google::protobuf::Message& message) {
  const google::protobuf::UnknownFieldSet& unknown =
      message.GetReflection()->GetUnknownFields(message);
  if (unknown.empty()) return absl::OkStatus();
  return At(field, Error(reason::kInvalidValue, "this server does not know field ",
                         unknown.field(0).number(), "; it needs a newer matchprobed"));
}

absl::StatusOr<v1::Settings> Complete(v1::Settings settings) {
  RETURN_IF_ERROR(CheckKnown("settings", settings));
  if (settings.strategy().empty()) settings.set_strategy(pairing::DefaultStrategy().name);
  RETURN_IF_ERROR(At("settings.strategy", pairing::FindStrategy(settings.strategy()).status()));
  settings.mutable_pairing();
  return settings;
}

absl::StatusOr<v1::Settings> Merge(const pairing::Pool& pool, const v1::Settings& changes,
                                   const google::protobuf::FieldMask& mask) {
  for (const std::string& path : mask.paths()) {
    if (!FieldMaskUtil::IsValidPath<v1::Settings>(path)) {
      return At("update_mask", Error(reason::kInvalidValue, Quote(path),
                                     " is not a field of the settings, such as max_rounds"));
    }
  }
  v1::Settings settings = ToProto(pool.settings());
  if (mask.paths().empty()) {
    settings.MergeFrom(changes);
  } else {
    FieldMaskUtil::MergeMessageTo(changes, mask, {}, &settings);
  }
  return Complete(std::move(settings));
}

absl::Status CheckStrategyServes(const pairing::Pool& pool) {
  ASSIGN_OR_RETURN(const auto* strategy, pairing::FindStrategy(pool.settings().strategy));
  const StopToken never;
  return pairing::CheckServes(*strategy, pairing::Position(pool, never));
}

absl::Status Suppose(const v1::WhatIf& what_if, pairing::Pool& pool) {
  const auto suppose = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const v1::Settings settings,
                     Merge(pool, what_if.settings(), what_if.update_mask()));
    RETURN_IF_ERROR(pool.SetSettings(FromProto(settings)).status());
    return pool.SetPatience(FromProto(what_if.participants())).status();
  };
  return At("what_if", suppose());
}

}  // namespace matchprobe::server
