// From a file as people save it to clean text. An error names the file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "formats/reading.h"
#include "formats/workbooks/workbook.h"

namespace matchprobe::formats {

// Reads one of the `files` of `reading`, and unpacks and decodes it. Of a workbook it reads the
// sheet that has the table, or the one that PATH#SHEET names.
absl::StatusOr<std::string> ReadText(const std::string& path, const Reading& reading,
                                     const FindLack& find_lack = nullptr,
                                     const std::vector<FindLack>& fallbacks = {});

// The same, with every sheet that has the table. Each is named as messages are to call it.
absl::StatusOr<std::vector<NamedText>> ReadTexts(const std::string& path, const Reading& reading,
                                                 const FindLack& find_lack);

// The other file of the same stem with this extension, in lower or upper case and perhaps
// compressed, if there is one.
std::optional<std::string> FindSideFile(const std::string& path, const std::string& extension,
                                        const Files& files);

}  // namespace matchprobe::formats
