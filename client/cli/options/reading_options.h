// The options that settle what a file leaves ambiguous.
#pragma once

#include "client/cli/options/arguments.h"
#include "formats/reading.h"

namespace matchprobe::cli {

inline constexpr Parameter kKind = Option("--kind", "dating|pairing|exchange|market|packing",
                                          "The kind of pool to make. By default the file decides, "
                                          "and a table of pairs makes a pairing pool");

// Gives them to each command that takes a FILE.
void AddReadingOptions(Command& root);

absl::StatusOr<formats::Reading> ReadReading(const Arguments& arguments);

inline constexpr Parameter kNomenclature =
    RepeatedOption("--nomenclature", "FILE",
                   "The WHO's rel_dna_ser.txt or rel_ser_ser.txt, which say what antigens each HLA "
                   "allele has. Repeatable");

}  // namespace matchprobe::cli
