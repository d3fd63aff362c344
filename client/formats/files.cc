#include "client/formats/files.h"

#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "absl/strings/ascii.h"
#include "client/formats/compression.h"
#include "client/formats/encodings.h"
#include "client/formats/limits.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  const auto failure = [] {
    return Error(reason::kInvalidValue, "cannot be read: ", std::generic_category().message(errno));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) return failure();
  const auto check_size = [](size_t size) {
    if (size <= kMaxFileMebibytes << 20U) return absl::OkStatus();
    return Error(reason::kLimitExceeded, "a file may have at most ", kMaxFileMebibytes, " MiB");
  };
  std::string bytes;
  if (struct stat facts{}; fstat(fileno(file.get()), &facts) == 0 && S_ISREG(facts.st_mode)) {
    RETURN_IF_ERROR(check_size(facts.st_size));
    bytes.reserve(facts.st_size);
  }
  std::array<char, 1U << 16U> block{};
  while (std::feof(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (std::ferror(file.get()) != 0) return failure();
    RETURN_IF_ERROR(check_size(bytes.size()));
  }
  return bytes;
}

// The # that ends the name of a file which exists, unless the whole path is one.
size_t FindSheetMark(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored)) return std::string::npos;
  size_t mark = path.find('#');
  while (mark != std::string::npos &&
         !std::filesystem::is_regular_file(path.substr(0, mark), ignored)) {
    mark = path.find('#', mark + 1);
  }
  return mark;
}

absl::StatusOr<std::vector<NamedText>> ReadWithoutNaming(const std::string& path,
                                                         SheetChoice choice,
                                                         const Reading& reading) {
  const size_t mark = FindSheetMark(path);
  if (mark != std::string::npos) choice.name = path.substr(mark + 1);
  ASSIGN_OR_RETURN(std::string bytes, ReadBytes(path.substr(0, mark)));
  ASSIGN_OR_RETURN(bytes, Decompress(std::move(bytes)));
  if (IsZipArchive(bytes)) return ReadSheets(bytes, choice, reading.notify);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    return Error(reason::kInvalidValue,
                 "this file is an old or encrypted workbook; save it as plain .xlsx, or as CSV");
  }
  if (choice.name)
    return Error(reason::kInvalidValue, "this file is no workbook, so it has no sheets");
  std::vector<NamedText> texts(1);
  ASSIGN_OR_RETURN(texts[0].text, DecodeText(std::move(bytes), reading));
  return texts;
}

absl::StatusOr<std::vector<NamedText>> Read(const std::string& path, const SheetChoice& choice,
                                            const Reading& reading) {
  Reading naming = reading;
  naming.notify = [&](const std::string& notice) { reading.notify(path + ": " + notice); };
  absl::StatusOr<std::vector<NamedText>> texts = ReadWithoutNaming(path, choice, naming);
  if (!texts.ok()) return Error(reason::kInvalidValue, path, ": ", texts.status().message());
  for (NamedText& each : *texts) each.name = texts->size() > 1 ? path + "#" + each.name : path;
  return texts;
}

}  // namespace

absl::StatusOr<std::string> ReadText(const std::string& path, const Reading& reading,
                                     const FindLack& find_lack) {
  ASSIGN_OR_RETURN(std::vector<NamedText> texts, Read(path, {find_lack}, reading));
  return std::move(texts.front().text);
}

absl::StatusOr<std::vector<NamedText>> ReadTexts(const std::string& path, const Reading& reading,
                                                 const FindLack& find_lack) {
  return Read(path, {.find_lack = find_lack, .takes_all = true}, reading);
}

std::optional<std::string> FindSideFile(const std::string& path, const std::string& extension) {
  if (path == "-") return std::nullopt;
  std::filesystem::path stem(path);
  if (stem.extension() == ".gz" || stem.extension() == ".xz") stem.replace_extension();
  stem.replace_extension();
  for (const std::string& ending : {extension, absl::AsciiStrToUpper(extension)}) {
    for (const char* packing : {"", ".gz", ".xz"}) {
      const std::string side = stem.string() + ending + packing;
      std::error_code ignored;
      if (std::filesystem::exists(side, ignored) &&
          !std::filesystem::equivalent(side, path, ignored)) {
        return side;
      }
    }
  }
  return std::nullopt;
}

}  // namespace matchprobe::formats
