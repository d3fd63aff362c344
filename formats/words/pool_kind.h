// What each kind of pool has and what it calls things, for the commands that all kinds share.
#pragma once

namespace matchprobe::formats {

struct PoolKind {
  const char* plural = "pairing pools";
  const char* probe = "probe";
  const char* match = "match";
  const char* matches = "matches";
  const char* step = "round";  // What a guarantee counts from.
  bool has_rounds = true;
  bool has_participants = true;
  bool has_guests = false;
};

inline constexpr PoolKind kPairingKind;
inline constexpr PoolKind kExchangeKind{
    .plural = "exchange pools", .match = "transplant", .matches = "transplants"};
inline constexpr PoolKind kMarketKind{.plural = "markets",
                                      .probe = "offer",
                                      .match = "sale",
                                      .matches = "sales",
                                      .step = "arrival",
                                      .has_rounds = false,
                                      .has_participants = false};
inline constexpr PoolKind kPackingKind{.plural = "packing pools",
                                       .match = "success",
                                       .matches = "successes",
                                       .has_participants = false};

inline constexpr PoolKind kDatingKind{
    .plural = "dating pools", .probe = "date", .has_guests = true};

// Of a pool's settings, contents or progress.
const PoolKind& KindOf(const auto& message) {
  if (message.has_dating()) return kDatingKind;
  if (message.has_exchange()) return kExchangeKind;
  if (message.has_market()) return kMarketKind;
  return message.has_packing() ? kPackingKind : kPairingKind;
}

}  // namespace matchprobe::formats
