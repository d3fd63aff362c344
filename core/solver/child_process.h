// Runs this very program as a child, with numbers for its input and its output.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "core/stop_token.h"

namespace matchprobe::solver {

// All that the child wrote before it ended, or was killed because the token fired. An error if it
// crashed or failed.
absl::StatusOr<std::vector<double>> RunChild(std::span<const double> input, const StopToken& stop);

// The child's side. The input is none in a process that is not such a child.
std::optional<std::vector<double>> ReadChildInput(int argc, const char* const* argv);
void WriteChildOutput(std::span<const double> output);

}  // namespace matchprobe::solver
