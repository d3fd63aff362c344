// The keys of other programs' pool files. A key that we do not read is named once. One that was
// likely meant as a key that we do read is refused, since to pass over it would drop arcs, free a
// donor or invent a score.
#pragma once

#include <array>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "formats/place.h"

namespace matchprobe::formats {

struct Key {
  const char* name;
  const char* group = "";  // What this format and others call it, simplified, with spaces between.
  bool matters = true;     // To a plan. If not, a near miss of it is only passed over.
};

// Whether `word` is in the key's group, or a slip of the keyboard away from its name.
bool IsNearMiss(std::string_view word, const Key& key);

inline constexpr const char* kPairedWords =
    "source sources recipient recipients recipientid patient patients paired pairedwith "
    "pairedrecipient pairedrecipients pairedpatient intendedrecipient for givesfor";
inline constexpr const char* kArcWords =
    "match matches transplants outgoing outgoingtransplants arcs edges compatible";
inline constexpr const char* kTargetWords = "recipient recipientid patient patientid target";

inline constexpr Key kScoreKey{"score", "weight value w"};
inline constexpr Key kProbabilityKey{"probability", "p prob chance"};
inline constexpr Key kAltruisticKey{"altruistic", "ndd nondirected"};
// Keys of one group stand for each other.
inline constexpr std::array kCpraKeys = {Key{"cPRA", "cpra pra"}, Key{"cpra", "cpra pra"},
                                         Key{"pra", "cpra pra"}, Key{"cPra", "cpra pra"}};
inline constexpr std::array kBloodKeys = {Key{.name = "bloodtype", .matters = false},
                                          Key{.name = "bloodgroup", .matters = false}};
inline constexpr std::array kAgeKeys = {Key{.name = "dage", .matters = false},
                                        Key{.name = "age", .matters = false}};
inline constexpr std::array kStayKeys = {Key{.name = "arrival", .matters = false},
                                         Key{.name = "departure", .matters = false},
                                         Key{.name = "temporary_departures", .matters = false}};

class KeyCheck {
 public:
  // Of one object or element, with the keys that are read of its kind, in any number of lists.
  absl::Status Check(const std::vector<std::string_view>& keys, const Place& place,
                     std::initializer_list<absl::Span<const Key>> read);

  bool is_in_use() const { return is_in_use_; }
  // Each once, in byte order.
  std::vector<std::string> passed_over() const {
    return {passed_over_.begin(), passed_over_.end()};
  }

 private:
  bool is_in_use_ = false;
  std::set<std::string, std::less<>> passed_over_;
};

}  // namespace matchprobe::formats
