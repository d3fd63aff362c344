#include "formats/words/genders.h"

#include <array>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "formats/text/text.h"

namespace matchprobe::formats {

std::string GenderKey(std::string_view word) {
  constexpr std::array kMeanings = {
      std::pair{"woman", "f w female females woman women lady ladies girl girls"},
      std::pair{"man", "m male males man men gentleman gentlemen guy guys boy boys"},
      std::pair{"nonbinary", "nb enby nonbinary nonbinarypeople nonbinaryperson"},
      std::pair{"any",
                "any anyone anybody anygender all allgenders everyone everybody both either "
                "nopreference opentoall"}};
  const std::string look = LookOf(word);
  std::string key = Simplify(look);
  for (const auto& [meaning, words] : kMeanings) {
    if (IsAmong(key, words)) return meaning;
  }
  constexpr size_t kShortestPlural = 4;
  if (key.size() >= kShortestPlural && key.ends_with('s')) key.pop_back();
  return key.empty() ? look : key;
}

std::vector<std::string> SplitGenders(std::string_view list) {
  const std::string plain = absl::StrReplaceAll({list.data(), list.size()}, {{" and ", ","},
                                                                             {" or ", ","},
                                                                             {" And ", ","},
                                                                             {" Or ", ","},
                                                                             {" AND ", ","},
                                                                             {" OR ", ","}});
  std::vector<std::string> words;
  for (const absl::string_view part : absl::StrSplit(plain, absl::ByAnyChar(",;/|&+\n"))) {
    if (const std::string_view word = Trim({part.data(), part.size()}); !word.empty())
      words.emplace_back(word);
  }
  return words;
}

}  // namespace matchprobe::formats
