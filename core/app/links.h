// What an app knows of each pair of users, kept with both of them.
//
// A pair is open while it may still need a view, and then takes 40 bytes with its odds. A finished
// pair keeps only what each side said, in 8 bytes, and 8 more if its users have weighted pairs.
// Finding or changing a pair costs a search in its two users' lists, whatever the pool's size.
//
// Copies share each user's lists until one of them changes those, so a copy is cheap. Different
// copies may be used on different threads.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/participant.h"

namespace matchprobe::app {

// How far one user has come with another. These numbers are stored.
enum class Side : uint8_t { kUnseen = 0, kPending = 1, kLapsed = 2, kYes = 3, kNo = 4 };

// A pair, as one of its two users has it.
struct Link {
  bool has_begun() const { return own != Side::kUnseen || theirs != Side::kUnseen; }
  bool is_mutual() const { return own == Side::kYes && theirs == Side::kYes; }
  bool is_refused() const { return own == Side::kNo || theirs == Side::kNo; }
  bool has_ended() const {
    return is_mutual() || is_refused() || own == Side::kLapsed || theirs == Side::kLapsed;
  }
  // If neither user has withdrawn, such a pair is open.
  bool may_go_on() const { return !has_ended() && (is_listed || (has_begun() && !is_blocked)); }
  // The pool knows nothing of the pair.
  bool is_blank() const { return !has_begun() && !is_blocked && !is_listed; }

  std::optional<double> OwnOdds() const {
    return has_odds ? std::optional(own_odds) : std::nullopt;
  }

  // The same pair as `other` has it. `user` is the one whose link this is.
  Link Mirrored(ParticipantId user) const {
    return {user, theirs, own, is_blocked, is_listed, has_odds, their_odds, own_odds, weight};
  }

  // The sides and the block, in seven bits that are stored, and back.
  uint8_t Code() const;
  static Link FromCode(ParticipantId other, uint8_t code);

  bool operator==(const Link&) const = default;

  ParticipantId other{};
  Side own = Side::kUnseen;
  Side theirs = Side::kUnseen;
  bool is_blocked : 1 = false;
  bool is_listed : 1 = false;
  bool has_odds : 1 = false;
  float own_odds = 0;  // Of this user's yes, as given; see dating/features.h.
  float their_odds = 0;
  float weight = 1;
};

class Links {
 public:
  static constexpr size_t kMostUsers = size_t{1} << 25U;

  void AddUser() { lists_.Add(std::make_shared<Lists>()); }

  // A blank link, if there is none.
  Link Find(ParticipantId user, ParticipantId other) const;

  // These two ascend by the other user.
  std::span<const Link> OpenOf(ParticipantId user) const { return lists_[user]->open; }
  std::vector<Link> AllOf(ParticipantId user) const;

  int64_t open_count() const { return open_count_; }
  int64_t finished_count() const { return finished_count_; }

  // Replaces the pair, for both of its users. One that is not open loses its listing and its odds.
  void Put(ParticipantId user, Link link, bool is_open);

 private:
  struct Lists {
    Link Finished(size_t position) const;
    size_t FinishedFrom(ParticipantId other) const;
    void Put(const Link& link, bool is_open);

    std::vector<Link> open;
    std::vector<uint32_t> finished;  // The other user, and below that the code.
    std::vector<float> weights;      // For each of `finished`. Empty while they are all 1.
  };

  IdVector<ParticipantId, std::shared_ptr<Lists>> lists_;
  int64_t open_count_ = 0;
  int64_t finished_count_ = 0;
};

}  // namespace matchprobe::app
