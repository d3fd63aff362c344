// The options that settle what a file leaves ambiguous.
#pragma once

#include "client/cli/options/arguments.h"
#include "formats/reading.h"

namespace matchprobe::cli {

inline constexpr Parameter kKind = Option("--kind", "dating|pairing|exchange|market|packing",
                                          "Default: as the file shows, which for pairs is pairing");

// Gives them to each command that takes a FILE.
void AddReadingOptions(Command& root);

absl::StatusOr<formats::Reading> ReadReading(const Arguments& arguments);

inline constexpr Parameter kNomenclature = RepeatedOption(
    "--nomenclature", "FILE",
    "The WHO's rel_dna_ser.txt or rel_ser_ser.txt, to read HLA alleles by. Repeatable");

}  // namespace matchprobe::cli
