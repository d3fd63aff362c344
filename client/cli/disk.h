// The files that a command line names.
#pragma once

#include "formats/reading.h"

namespace matchprobe::cli {

// By path, with "-" for standard input.
formats::Files Disk();

}  // namespace matchprobe::cli
