// A pairing strategy's schedule and cursor, in a record or a snapshot. `holder` is any of core's
// values that has the two as members, and `message` any message that has them as fields.
#pragma once

#include <optional>

#include "core/pairing/state.h"
#include "matchprobe/format/v1/format.pb.h"

namespace matchprobe::server {

void EncodeSchedule(const auto& holder, auto& message) {
  if (const std::optional<pairing::Schedule>& schedule = holder.schedule) {
    auto& encoded = *message.mutable_schedule();
    for (const std::vector<pairing::PairId>& step : schedule->steps) {
      encoded.add_step_sizes(static_cast<int>(step.size()));
      for (const pairing::PairId pair : step) encoded.add_pairs(static_cast<int>(pair));
    }
    encoded.set_has_sequel(schedule->has_sequel);
  }
  if (const std::optional<pairing::ScheduleCursor> cursor = holder.cursor) {
    message.mutable_cursor()->set_next_step(cursor->next_step);
    message.mutable_cursor()->set_disturbed(cursor->disturbed);
  }
}

void DecodeSchedule(const auto& message, auto& holder) {
  if (message.has_schedule()) {
    pairing::Schedule schedule{.has_sequel = message.schedule().has_sequel()};
    int next = 0;
    for (const int size : message.schedule().step_sizes()) {
      for (pairing::PairId& pair : schedule.steps.emplace_back(size)) {
        pair = pairing::PairId{message.schedule().pairs(next++)};
      }
    }
    holder.schedule = std::move(schedule);
  }
  if (message.has_cursor()) {
    holder.cursor =
        pairing::ScheduleCursor{message.cursor().next_step(), message.cursor().disturbed()};
  }
}

}  // namespace matchprobe::server
