// Edits of a market pool. Entries are sorted, so that their order leaves no trace.

#include <algorithm>
#include <utility>

#include "core/market/entries.h"
#include "core/market/pool.h"
#include "core/market/strategy.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::market {
namespace {

std::string_view KeyOf(const Item& item) { return item.id; }
std::string_view KeyOf(const BuyerType& type) { return type.id; }
std::pair<TypeId, ItemId> KeyOf(const Interest& interest) { return {interest.type, interest.item}; }

// What `resolve` makes of each entry, by ascending key. No key may come twice.
template <typename Value, typename Entry>
absl::StatusOr<std::vector<Value>> Stage(const char* list, const std::vector<Entry>& entries,
                                         const auto& resolve) {
  std::vector<std::pair<Value, size_t>> staged;  // With the position of the entry.
  staged.reserve(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) {
    absl::StatusOr<Value> value = resolve(entries[i]);
    RETURN_IF_ERROR(At(list, i, value.status()));
    staged.emplace_back(*std::move(value), i);
  }
  std::ranges::sort(staged, {}, [](const auto& s) { return std::pair(KeyOf(s.first), s.second); });
  std::vector<Value> values;
  values.reserve(staged.size());
  for (auto& [value, i] : staged) {
    if (!values.empty() && KeyOf(values.back()) == KeyOf(value)) {
      return At(
          list, i,
          Error(reason::kConflictingEntries, NameOf(entries[i]), " is listed twice; keep one"));
    }
    values.push_back(std::move(value));
  }
  return values;
}

// The entry as a new value, or as `known`, which it must then agree with.
template <typename Value>
absl::StatusOr<Value> Admit(const Value* known, const Value& blank, const auto& entry) {
  ASSIGN_OR_RETURN(Value stated, Overlay(known != nullptr ? *known : blank, entry));
  if (known == nullptr || stated == *known) return stated;
  return Error(
      reason::kEntryExists, NameOf(entry),
      " is already in the pool with other values; restock an item, or update a type or interest");
}

// The id that `id` has in the pool, or will have once the sorted `newcomers` follow `count` others.
template <typename Id, typename Value>
absl::StatusOr<Id> FindAmong(const std::vector<Value>& newcomers, size_t count, std::string_view id,
                             const Pool& pool,
                             absl::StatusOr<Id> (Pool::*find)(std::string_view) const) {
  const auto found =
      std::ranges::lower_bound(newcomers, id, {}, [](const Value& value) { return KeyOf(value); });
  if (found == newcomers.end() || found->id != id) return (pool.*find)(id);
  return static_cast<Id>(count + (found - newcomers.begin()));
}

absl::StatusOr<std::vector<Item>> NewItems(const Pool& pool,
                                           const std::vector<ItemEntry>& entries) {
  const auto admit = [&](const ItemEntry& entry) {
    const absl::StatusOr<ItemId> known = pool.FindItem(entry.id);
    return Admit(known.ok() ? &pool[*known] : nullptr, Item(), entry);
  };
  ASSIGN_OR_RETURN(std::vector<Item> items, Stage<Item>("items", entries, admit));
  std::erase_if(items, [&](const Item& item) { return pool.FindItem(item.id).ok(); });
  return items;
}

absl::StatusOr<std::vector<BuyerType>> NewTypes(const Pool& pool,
                                                const std::vector<TypeEntry>& entries) {
  const auto admit = [&](const TypeEntry& entry) -> absl::StatusOr<BuyerType> {
    const absl::StatusOr<TypeId> known = pool.FindType(entry.id);
    if (!known.ok() && !entry.expected_arrivals) {
      return At("expected_arrivals",
                Error(reason::kInvalidValue, NameOf(entry), " needs its expected arrivals"));
    }
    return Admit(known.ok() ? &pool[*known] : nullptr, BuyerType(), entry);
  };
  ASSIGN_OR_RETURN(std::vector<BuyerType> types, Stage<BuyerType>("buyer_types", entries, admit));
  std::erase_if(types, [&](const BuyerType& type) { return pool.FindType(type.id).ok(); });
  return types;
}

absl::StatusOr<std::vector<Interest>> NewInterests(const Pool& pool,
                                                   const std::vector<InterestEntry>& entries,
                                                   const std::vector<Item>& new_items,
                                                   const std::vector<BuyerType>& new_types) {
  const auto admit = [&](const InterestEntry& entry) -> absl::StatusOr<Interest> {
    ASSIGN_OR_RETURN(const TypeId type,
                     At("buyer_type", FindAmong(new_types, pool.state().buyer_types.size(),
                                                entry.buyer_type, pool, &Pool::FindType)));
    ASSIGN_OR_RETURN(const ItemId item, At("item", FindAmong(new_items, pool.state().items.size(),
                                                             entry.item, pool, &Pool::FindItem)));
    const Interest* const known = pool.Lookup(type, item);
    if (known == nullptr && !entry.probability) {
      return At("probability",
                Error(reason::kProbabilityMissing, NameOf(entry), " needs a probability"));
    }
    return Admit(known, Interest{.type = type, .item = item, .weight = 1}, entry);
  };
  ASSIGN_OR_RETURN(std::vector<Interest> interests, Stage<Interest>("interests", entries, admit));
  std::erase_if(interests,
                [&](const Interest& i) { return pool.Lookup(i.type, i.item) != nullptr; });
  return interests;
}

}  // namespace

absl::StatusOr<Effect> Pool::Add(const Contents& contents) {
  ASSIGN_OR_RETURN(std::vector<Item> items, NewItems(*this, contents.items));
  ASSIGN_OR_RETURN(std::vector<BuyerType> types, NewTypes(*this, contents.buyer_types));
  ASSIGN_OR_RETURN(const std::vector<Interest> interests,
                   NewInterests(*this, contents.interests, items, types));
  if (items.empty() && types.empty() && interests.empty()) return Effect::kNone;

  for (Item& item : items) state_.items.Add(std::move(item));
  for (BuyerType& type : types) state_.buyer_types.Add(std::move(type));
  const auto middle =
      state_.interests.insert(state_.interests.end(), interests.begin(), interests.end());
  std::ranges::inplace_merge(state_.interests, middle, {},
                             [](const Interest& interest) { return KeyOf(interest); });
  return AfterEdit(Effect::kChanged);
}

absl::StatusOr<Effect> Pool::Update(const Updates& updates) {
  const auto update_item = [&](const ItemUpdate& update) -> absl::StatusOr<Item> {
    ASSIGN_OR_RETURN(const ItemId id, At("id", FindItem(update.id)));
    return Overlay(state_.items[id], units_[id], update);
  };
  const auto update_type = [&](const TypeEntry& entry) -> absl::StatusOr<BuyerType> {
    ASSIGN_OR_RETURN(const TypeId id, At("id", FindType(entry.id)));
    return Overlay(state_.buyer_types[id], entry);
  };
  const auto update_interest = [&](const InterestEntry& entry) -> absl::StatusOr<Interest> {
    ASSIGN_OR_RETURN(const TypeId type, At("buyer_type", FindType(entry.buyer_type)));
    ASSIGN_OR_RETURN(const ItemId item, At("item", FindItem(entry.item)));
    if (const Interest* const known = Lookup(type, item)) return Overlay(*known, entry);
    return Error(reason::kPairNotFound, NameOf(entry),
                 " is not in this pool; add it as you would an item");
  };
  ASSIGN_OR_RETURN(const auto items, Stage<Item>("items", updates.items, update_item));
  ASSIGN_OR_RETURN(const auto types,
                   Stage<BuyerType>("buyer_types", updates.buyer_types, update_type));
  ASSIGN_OR_RETURN(const auto interests,
                   Stage<Interest>("interests", updates.interests, update_interest));

  Effect effect = Effect::kNone;
  const auto set = [&](auto& value, const auto& changed) {
    if (std::exchange(value, changed) != changed) effect = Effect::kChanged;
  };
  for (const Item& item : items) {
    const ItemId id = *FindItem(item.id);
    state_.drift += DriftBy(id, item.stock - state_.items[id].stock);
    set(state_.items[id], item);
    Reprice(id);
  }
  for (const BuyerType& type : types) set(state_.buyer_types[*FindType(type.id)], type);
  for (const Interest& interest : interests) {
    set(state_.interests[Lookup(interest.type, interest.item) - state_.interests.data()], interest);
  }
  if (std::ranges::any_of(items, &Item::withdrawn)) {
    for (const ProbeId id : PendingOffers()) {
      if (state_.items[state_.offers[id].item].withdrawn) SetOutcome(id, Outcome::kCancelled);
    }
  }
  if (!types.empty()) return AfterEdit(effect);
  if (effect == Effect::kChanged) ++state_.disturbances;
  return effect;
}

absl::StatusOr<Effect> Pool::SetSettings(const Settings& settings, const Rules& rules) {
  RETURN_IF_ERROR(At("settings.strategy", FindStrategy(settings.strategy).status()));
  if (settings == state_.settings && rules == state_.rules) return Effect::kNone;
  if (settings.strategy != state_.settings.strategy) state_.guide = {};
  state_.settings = settings;
  state_.rules = rules;
  DrawAllCopies();
  return AfterEdit(Effect::kChanged);
}

Effect Pool::AfterEdit(Effect effect) {
  if (effect == Effect::kNone) return effect;
  ++state_.disturbances;
  IndexContents();
  return effect;
}

void Pool::Erase(const Erasure& erasure) {
  for (Buyer& buyer : state_.buyers) {
    if (PutStandIn(erasure.people, buyer.id) && buyer.departure == Departure::kNone)
      buyer.departure = Departure::kLeft;
  }
  ++state_.disturbances;
  *this = Pool(std::move(state_));
}

}  // namespace matchprobe::market
