// Overwrites the unused space of a database's b-tree pages. VACUUM would do so too, but it writes
// the whole file twice while every other write waits.
//
// The layout is that of https://sqlite.org/fileformat2.html#b_tree_pages. A page has a header, then
// two-byte pointers to its cells, then unused space, and then the cells. SQLite reads nothing from
// that space, so neither a reader nor a crash can meet a page that is half done.

#include <sqlite3.h>

#include <algorithm>
#include <span>
#include <vector>

#include "server/store/sqlite.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

constexpr size_t kFileHeaderBytes = 100;  // They come first in page 1.

size_t BigEndian(std::span<const uint8_t> page, size_t offset, size_t size) {
  size_t value = 0;
  for (const uint8_t byte : page.subspan(offset, size)) value = (value << 8U) + byte;
  return value;
}

// Adds the page's children to `pages`, and returns its unused space. None if it is malformed.
std::optional<std::span<uint8_t>> Parse(std::span<uint8_t> page, size_t header,
                                        std::vector<size_t>& pages) {
  const bool is_interior = page[header] == 2 || page[header] == 5;
  if (!is_interior && page[header] != 10 && page[header] != 13) return std::nullopt;
  const size_t pointers = header + (is_interior ? 12 : 8);
  const size_t unused = pointers + (2 * BigEndian(page, header + 3, 2));
  const size_t stated = BigEndian(page, header + 5, 2);
  const size_t cells = stated == 0 ? size_t{1} << 16U : stated;
  if (unused > cells || cells > page.size()) return std::nullopt;
  for (size_t pointer = pointers; pointer < unused; pointer += 2) {
    const size_t cell = BigEndian(page, pointer, 2);
    if (cell < cells || cell + 4 > page.size()) return std::nullopt;
    if (is_interior) pages.push_back(BigEndian(page, cell, 4));
  }
  if (is_interior) pages.push_back(BigEndian(page, header + 8, 4));
  return page.subspan(unused, cells - unused);
}

absl::Status CheckIo(int code) {
  return code == SQLITE_OK
             ? absl::OkStatus()
             : Error(reason::kStorageFailed, "storage failed: ", sqlite3_errstr(code));
}

}  // namespace

absl::Status Sqlite::ZeroUnusedSpace() {
  ASSIGN_OR_RETURN(const int64_t page_size, QueryInteger("PRAGMA page_size"));
  ASSIGN_OR_RETURN(const int64_t page_count, QueryInteger("PRAGMA page_count"));
  std::vector<size_t> pages = {1};
  RETURN_IF_ERROR(
      Query("SELECT rootpage FROM sqlite_schema WHERE rootpage > 0", {}, [&](const Row& row) {
        pages.push_back(row.Integer(0));
        return absl::OkStatus();
      }));
  // To open and close the file by ourselves would drop SQLite's locks on it.
  sqlite3_file* file = nullptr;
  RETURN_IF_ERROR(CheckIo(sqlite3_file_control(database_.get(), "main", SQLITE_FCNTL_FILE_POINTER,
                                               static_cast<void*>(&file))));

  std::vector<uint8_t> page(page_size);
  for (size_t i = 0; i < pages.size(); ++i) {
    if (pages[i] == 0 || std::cmp_greater(std::max(pages[i], pages.size()), page_count))
      return NoteDamage("its pages do not form trees");
    const int64_t start = static_cast<int64_t>(pages[i] - 1) * page_size;
    RETURN_IF_ERROR(
        CheckIo(file->pMethods->xRead(file, page.data(), static_cast<int>(page_size), start)));
    const std::optional<std::span<uint8_t>> unused =
        Parse(page, pages[i] == 1 ? kFileHeaderBytes : 0, pages);
    if (!unused) return NoteDamage(absl::StrCat("page ", pages[i], " is malformed"));
    if (std::ranges::all_of(*unused, [](uint8_t byte) { return byte == 0; })) continue;
    std::ranges::fill(*unused, 0);
    RETURN_IF_ERROR(
        CheckIo(file->pMethods->xWrite(file, unused->data(), static_cast<int>(unused->size()),
                                       start + (unused->data() - page.data()))));
  }
  RETURN_IF_ERROR(CheckIo(file->pMethods->xSync(file, SQLITE_SYNC_FULL)));
  // The cache would write its old copies back with the next change to their pages.
  return CheckIo(sqlite3_db_release_memory(database_.get()));
}

}  // namespace matchprobe::server
