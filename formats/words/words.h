// The API's values in words, for documents and for the command line.
#pragma once

#include <string>

#include "formats/words/pool_kind.h"
#include "formats/words/printable.h"
#include "matchprobe/v1/pool.pb.h"
#include "matchprobe/v1/round.pb.h"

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

}  // namespace matchprobe::formats
