// The parts of an app's log records that only an app has.
#pragma once

#include <span>
#include <vector>

#include "core/app/changes.h"
#include "server/convert/from_proto.h"

namespace matchprobe::server {

format::Packed ToProto(std::span<const app::Showing> views);
std::vector<app::Showing> ViewsIn(const format::Packed& packed);

format::Lesson ToProto(const app::Lesson& lesson);
app::Lesson FromProto(const format::Lesson& message);
format::Forecast ToProto(const app::Forecast& forecast);
app::Forecast FromProto(const format::Forecast& message);

// All of a round's record but its event and its sit-outs, and back from the whole record.
format::Record ToProto(const app::RoundPlan& plan);
app::RoundPlan RoundPlanIn(const format::Record& record);

}  // namespace matchprobe::server
