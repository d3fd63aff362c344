#include "server/api/paging.h"

#include "absl/strings/numbers.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

absl::StatusOr<int> PageSize(int requested) {
  if (requested >= 0) return requested == 0 ? Page::kDefaultSize : requested;
  return At("page_size", Error(reason::kInvalidValue, "a page size cannot be ", requested));
}

absl::Status BadPageToken() {
  return At("page_token",
            Error(reason::kInvalidValue, "this is not a next_page_token that the server gave out"));
}

absl::StatusOr<Page> ParsePage(const std::string& pool_id, int page_size,
                               const std::string& page_token) {
  Page page{pool_id};
  ASSIGN_OR_RETURN(page.size, PageSize(page_size));
  if (!page_token.empty() && !absl::SimpleAtoi(page_token, &page.start)) return BadPageToken();
  return page;
}

}  // namespace matchprobe::server
