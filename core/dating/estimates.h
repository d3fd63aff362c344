// What a pool's answers say of its guests, and how well that has foretold the dates so far.
#pragma once

#include <array>
#include <vector>

#include "core/dating/calibration.h"
#include "core/dating/pool.h"

namespace matchprobe::dating {

// Depends on the answers that stand, and not on their order. The model's people are the guests.
learning::Lesson LearnFrom(const Pool& pool);
// The model that rounds are planned by: that lesson's, or the given odds in a pool that does not
// learn.
learning::Model ModelOf(const Pool& pool);

// Each member's chance of saying yes to the other.
std::array<double, 2> YesChances(const Pool& pool, const learning::Model& model, Members members);
// The chance that a date is or becomes a match, given the answers that it has.
double MatchChance(const Result& result, std::array<double, 2> yes_chances);
// What the guest's next match is expected to count, where their first counts 1.
double NextMatchWorth(const Pool& pool, const learning::Model& model, ParticipantId guest);
// A date of the two as it would be issued now, without its round and table.
Date DraftDate(const Pool& pool, const learning::Model& model, Members members);

// By their chances when they were issued.
struct Calibration {
  CalibrationBands yeses;
  CalibrationBands matches;  // Of the dates that await no answer.
};
Calibration Calibrate(const Pool& pool);

}  // namespace matchprobe::dating
