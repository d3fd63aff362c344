// The pages that guests get to see. They are made of cards, which hold nothing that a guest may not
// know.
#pragma once

#include <string>

#include "matchprobe/v1/dating.pb.h"
#include "proto/lists.h"

namespace matchprobe::formats::html {

// A card for each guest, with their table and partner in each round, and boxes to tick.
std::string CardsPage(const v1::Pool& pool, const List<v1::GuestCard>& cards);

// Each guest's matches. In print, each guest has a sheet of their own.
std::string ResultsPage(const v1::Pool& pool, const List<v1::GuestCard>& cards);

}  // namespace matchprobe::formats::html
