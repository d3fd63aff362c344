#include "formats/reading.h"

#include "formats/text/text.h"

namespace matchprobe::formats {

std::string Spellings::Of(std::string_view id) {
  return id.empty() ? "" : by_look_.try_emplace(LookOf(id), id).first->second;
}

}  // namespace matchprobe::formats
