// The API's values in words, for documents and for the command line.
#pragma once

#include <span>
#include <string>

#include "formats/words/pool_kind.h"
#include "formats/words/printable.h"
#include "matchprobe/v1/pool.pb.h"
#include "matchprobe/v1/round.pb.h"
#include "matchprobe/v1/simulation.pb.h"

namespace matchprobe::formats {

// An enum's value as JSON has it, such as "no_show". Empty for UNSPECIFIED.
std::string EnumWord(const google::protobuf::EnumDescriptor& type, int value);

// An enum's value as people write it, such as "no-show".
std::string Word(const google::protobuf::EnumDescriptor& type, int value);
template <typename Enum>
std::string Word(Enum value) {
  return Word(*google::protobuf::GetEnumDescriptor<Enum>(), value);
}

std::string Describe(const v1::Settings& settings);
// "4 participants and 3 pairs".
std::string DescribeSize(const v1::Progress& progress);
std::string Describe(v1::EmptyReason reason, const PoolKind& kind);
// "all their candidates are taken".
const char* Describe(v1::SitOutReason reason, const PoolKind& kind);
// "no-show of ann", or "waiting for ann".
std::string DescribeOutcome(const v1::Probe& probe);

// "AB". Empty if it is not known.
std::string Describe(v1::BloodGroup group);
// "50-84%", for one of the bands that have these least cPRAs.
std::string NameBand(std::span<const double> bands, size_t band);
// "cycle: d1 to r2, d2 to r1", for one way in which a group could go ahead.
std::string Describe(const v1::Exchange& group, const v1::Alternative& alternative);

// "20 periods, with 30 new recipients in each".
std::string Describe(const v1::Timeline& timeline);

}  // namespace matchprobe::formats
