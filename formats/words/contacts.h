// A guest's contact details: free text, with commas between several ways to reach them.
#pragma once

#include <string>
#include <vector>

namespace matchprobe::formats {

// Each address, handle or telephone number, in a form that is the same however it is written.
std::vector<std::string> ContactKeys(const std::string& contact);

// The first email address. Empty if there is none.
std::string EmailIn(const std::string& contact);

}  // namespace matchprobe::formats
