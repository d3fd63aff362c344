// The rules for arriving, being offered an item, and leaving.

#include <algorithm>

#include "core/market/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::market {
namespace {

const char* Obstacle(BuyerStatus status) {
  switch (status) {
    case BuyerStatus::kWaiting:
      break;
    case BuyerStatus::kOutOfPatience:
      return " has no patience left";
    case BuyerStatus::kTurnedAway:
      return " was turned away, as nothing was worth offering";
    case BuyerStatus::kLeft:
      return " has left";
    case BuyerStatus::kPending:
      return " has a pending offer; report its outcome first";
    case BuyerStatus::kBought:
      return " has already bought";
  }
  return nullptr;
}

}  // namespace

absl::Status Pool::CheckArrival(std::string_view id) const {
  RETURN_IF_ERROR(CheckId(id));
  if (!buyer_index_.contains(absl::string_view(id.data(), id.size()))) return absl::OkStatus();
  return Error(reason::kEntryExists, "buyer ", Quote(id),
               " has already arrived; give each visit an id of its own");
}

absl::Status Pool::CheckOffer(const Visit& visit, ItemId item) const {
  if (Index(visit.buyer) < state_.buyers.size()) {
    if (const char* const obstacle = Obstacle(StatusOf(visit.buyer))) {
      return Error(reason::kParticipantUnavailable, "buyer ", Quote(state_.buyers[visit.buyer].id),
                   obstacle);
    }
  } else if (visit.patience_left == 0) {
    return Error(reason::kParticipantUnavailable, "buyers of type ",
                 Quote(state_.buyer_types[visit.type].id), " have no patience");
  }
  const auto refuse = [&](const std::string& cause) {
    return Error(reason::kItemUnavailable, "item ", Quote(state_.items[item].id), cause);
  };
  if (state_.items[item].withdrawn) return refuse(" is withdrawn");
  if (FreeUnits(item) == 0) return refuse(" has no unit free");
  if (std::ranges::binary_search(visit.declined, item)) return refuse(" was already declined");
  if (Lookup(visit.type, item) == nullptr) {
    return refuse(" is of no interest to type " + Quote(state_.buyer_types[visit.type].id));
  }
  return absl::OkStatus();
}

std::optional<Milliseconds> Pool::ExpiryFrom(Milliseconds now) const {
  return rules().hold_time ? std::optional(now + *rules().hold_time) : std::nullopt;
}

absl::StatusOr<BuyerId> Pool::Arrive(std::string_view id, TypeId type) {
  RETURN_IF_ERROR(CheckArrival(id));
  if (totals().pending_count() > 0) ++state_.disturbances;
  const BuyerId buyer = state_.buyers.Add({.id = std::string(id), .type = type});
  buyer_index_.emplace(id, buyer);
  standings_.Add({});
  FollowArrival();
  return buyer;
}

absl::StatusOr<ProbeId> Pool::Offer(BuyerId buyer, ItemId item, std::optional<Milliseconds> expiry,
                                    bool manual) {
  const Visit visit = VisitOf(buyer);
  RETURN_IF_ERROR(CheckOffer(visit, item));
  // Only the latest buyer is served in the paper's model, and only by the guide that they met.
  if (const int number = static_cast<int>(buyer);
      manual || number + 1 < arrival_count() || number < guide().arrivals) {
    ++state_.disturbances;
  }
  const Interest& interest = *Lookup(visit.type, item);
  const ProbeId id = state_.offers.Add(
      {buyer, item, interest.probability, interest.weight, expiry, Outcome::kPending, manual});
  standings_[buyer].offers.push_back(id);
  Book(id, 1);
  Reprice(item);
  return id;
}

Effect Pool::Leave(BuyerId buyer) {
  const BuyerStatus status = StatusOf(buyer);
  if (status != BuyerStatus::kWaiting && status != BuyerStatus::kPending) return Effect::kNone;
  if (status == BuyerStatus::kPending) SetOutcome(*Engagement(buyer), Outcome::kNoShow);
  state_.buyers[buyer].departure = Departure::kLeft;
  ++state_.disturbances;
  return Effect::kChanged;
}

Effect Pool::TurnAway(BuyerId buyer) {
  if (StatusOf(buyer) != BuyerStatus::kWaiting) return Effect::kNone;
  state_.buyers[buyer].departure = Departure::kTurnedAway;
  return Effect::kChanged;
}

}  // namespace matchprobe::market
