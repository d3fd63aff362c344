#include "server/kinds/kind.h"

#include <array>

namespace matchprobe::server {

std::span<const Kind* const> Kinds() {
  static const std::array kAll = {&PairingKind(), &ExchangeKind(), &MarketKind(), &PackingKind(),
                                  &DatingKind()};
  return kAll;
}

const Kind* KindOf(const google::protobuf::Message& message) {
  const google::protobuf::FieldDescriptor* const field =
      message.GetReflection()->GetOneofFieldDescriptor(
          message, message.GetDescriptor()->FindOneofByName("kind"));
  for (const Kind* kind : Kinds()) {
    if (field != nullptr && field->name() == kind->name) return kind;
  }
  return nullptr;
}

absl::Status AnyPool::WrongKind(const std::string& fault) const {
  if (Find<Views>() != nullptr) {
    return Error(reason::kWrongPoolKind, "this pool is an app, which ", fault,
                 "; use the calls or commands for its views and answers");
  }
  return Error(reason::kWrongPoolKind, "this pool is of the kind ", kind().name, ", which ", fault,
               "; use the calls or commands for its ", kind().parts);
}

std::vector<std::string> AnyPool::baselines() const { return kind().baselines; }

Size SizeOf(const v1::Contents& contents) {
  const Kind* const kind = KindOf(contents);
  return kind == nullptr ? Size() : kind->size_of(contents);
}

Size SizeOf(const v1::Progress& progress) {
  return {std::max({progress.participant_count(), progress.exchange().donor_count(),
                    progress.market().item_count(), progress.market().buyer_type_count(),
                    progress.packing().resource_count()}),
          progress.pair_count()};
}

}  // namespace matchprobe::server
