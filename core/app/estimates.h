// What an app's answers say of its users.
//
// Each round learns afresh from the recent answers, as an evening does from all of its own. Once
// those are many, their lesson is settled, and later rounds start from it. So a round costs the
// same however long the history. To correct an answer that is settled adds the new answer's lesson,
// but no longer undoes the old one's.
#pragma once

#include <vector>

#include "core/app/pool.h"

namespace matchprobe::app {

inline constexpr size_t kMostRecentAnswers = 50'000;

// Does not depend on the order of the recent answers.
Lesson LearnFrom(const Pool& pool);

// For each user, the chance that they answer at all in the next round.
std::vector<float> AnswerChancesOf(const Pool& pool);

// A pool that does not learn goes by the given odds, and expects everyone to answer. It has no
// prices yet.
Forecast MakeForecast(const Pool& pool);

// The lesson, together with what other pools have learned if `with_earlier` is set.
learning::Model ModelOf(const Pool& pool, const Lesson& lesson, bool with_earlier);

// The chance that `viewer` says yes to the other of their link, if they answer.
double YesChance(const Pool& pool, const learning::Model& model, ParticipantId viewer,
                 const Link& link);

// The same by the present round's forecast, at a cost that does not depend on the pool's size.
double ForecastYesChance(const Pool& pool, ParticipantId viewer, const Link& link);

}  // namespace matchprobe::app
