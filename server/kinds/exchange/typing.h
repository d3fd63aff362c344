// HLA typing in the messages of an exchange pool.
#pragma once

#include "absl/status/status.h"
#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::server {

// Checks all of it, and spells it the usual way.
absl::Status NormalizeTyping(v1::ExchangeContents& contents);

}  // namespace matchprobe::server
