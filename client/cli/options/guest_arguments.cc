#include "client/cli/options/guest_arguments.h"

#include "client/cli/output/status_line.h"
#include "client/cli/output/terminal.h"
#include "formats/words/genders.h"
#include "proto/names.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kGender = Under(kGuestGroup, Option("--gender", "TEXT", "A guest's gender"));
constexpr Parameter kSeeking =
    Under(kGuestGroup, Option("--seeking", "TEXT,...", "The genders that they seek, or any"));
constexpr Parameter kAge = Under(kGuestGroup, Option("--age", "N", "Their age, or none"));
constexpr Parameter kMinAge =
    Under(kGuestGroup, Option("--min-age", "N", "The least age that they seek, or none"));
constexpr Parameter kMaxAge =
    Under(kGuestGroup, Option("--max-age", "N", "The greatest age that they seek, or none"));
constexpr Parameter kGroup = Under(
    kGuestGroup, Option("--group", "TEXT", "Their group. They meet only guests of the same group"));
constexpr Parameter kCompany =
    Under(kGuestGroup, Option("--company", "TEXT",
                              "The party that they came with. They meet nobody of the same party"));
constexpr Parameter kContact =
    Under(kGuestGroup, Option("--contact", "TEXT", "How their matches can reach them"));
constexpr Parameter kTable =
    Under(kGuestGroup, Option("--table", "N", "A table that they never leave, or none"));
constexpr Parameter kViews =
    Under(kGuestGroup, Option("--views", "N",
                              "In an app: how many others they see in a round. The value none "
                              "gives them the pool's number"));

constexpr Parameter kLearnFrom =
    RepeatedOption("--learn-from", "POOL",
                   "Start from what an earlier dating pool has learned of the guests. Repeatable");
constexpr Parameter kMetIn = RepeatedOption(
    "--met-in", "POOL", "Keep guests who met in this earlier pool from meeting again. Repeatable");

}  // namespace

Parameters GuestOptions() {
  return {&kGender, &kSeeking, &kAge,     &kMinAge, &kMaxAge,
          &kGroup,  &kCompany, &kContact, &kTable,  &kViews};
}

absl::Status ReadProfile(const Arguments& arguments, v1::ParticipantEntry& entry) {
  using Profile = v1::GuestProfile;
  if (arguments.FirstOf(GuestOptions()) == nullptr) return absl::OkStatus();
  Profile& guest = *entry.mutable_guest();
  for (const auto& [option, field] : {std::pair{&kGender, &Profile::mutable_gender},
                                      {&kGroup, &Profile::mutable_group},
                                      {&kCompany, &Profile::mutable_company},
                                      {&kContact, &Profile::mutable_contact}}) {
    if (!arguments.Has(*option)) continue;
    ASSIGN_OR_RETURN(*(guest.*field)(),
                     arguments.Get(*option).empty() ? std::string() : arguments.Text(*option));
  }
  for (const auto& [option, set] : {std::pair{&kAge, &Profile::set_age},
                                    {&kMinAge, &Profile::set_min_age},
                                    {&kMaxAge, &Profile::set_max_age},
                                    {&kTable, &Profile::set_table},
                                    {&kViews, &Profile::set_views}}) {
    ASSIGN_OR_RETURN(const std::optional<int> number, arguments.Limit(*option, 1));
    if (arguments.Has(*option)) (guest.*set)(number.value_or(0));
  }
  ASSIGN_OR_RETURN(const std::string seeking, arguments.Text(kSeeking));
  for (const std::string& word : formats::SplitGenders(seeking)) guest.add_seeking(word);
  return absl::OkStatus();
}

absl::StatusOr<List<v1::ParticipantEntry>> ReadGuests(Session& session,
                                                      const std::string& pool_name,
                                                      const std::string& path) {
  v1::ListParticipantsRequest request;
  request.set_parent(pool_name);
  ASSIGN_OR_RETURN(const auto known, session.client().ListParticipants(request));
  return session.files().Guests(path, known.participants());
}

Parameters CarryOverOptions() { return {&kLearnFrom, &kMetIn}; }

absl::Status CarryOver(const Session& session, v1::DatingContents& contents) {
  std::map<std::string, v1::CarryOverRequest> requests;
  for (const Parameter* option : CarryOverOptions()) {
    ASSIGN_OR_RETURN(const std::vector<std::string> pools, session.arguments().Texts(*option));
    for (const std::string& id : pools)
      option == &kMetIn ? requests[id].set_with_meetings(true)
                        : requests[id].set_with_evidence(true);
  }
  for (auto& [id, request] : requests) {
    request.set_parent(PoolName(id));
    *request.mutable_participants() = contents.participants();
    ASSIGN_OR_RETURN(const auto reply, session.client().CarryOver(request));
    contents.MergeFrom(reply.contents());
    Notice(absl::StrCat(reply.recognized_count(), " of the ",
                        Count(contents.participants_size(), "guest"), " were in ", Quote(id)));
  }
  return absl::OkStatus();
}

void NoticeReview(const Session& session, const std::string& pool_name) {
  v1::ReviewGuestsRequest request;
  request.set_parent(pool_name);
  // The change before it has been made, and must not seem to have failed.
  const absl::StatusOr<v1::ReviewGuestsResponse> review = session.client().ReviewGuests(request);
  if (!review.ok()) return;
  for (const std::string& notice : review->notices()) Notice(notice);
}

}  // namespace matchprobe::cli
