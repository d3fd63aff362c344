#include "server/memory.h"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <thread>

namespace matchprobe::server {
namespace {

std::atomic<bool> has_freed = false;

}  // namespace

void LimitHeaps() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread yet.
  mallopt(M_ARENA_MAX, static_cast<int>(std::max(2U, std::thread::hardware_concurrency())));
}

void NoteFreedMemory() { has_freed = true; }

void ReturnFreedMemory() {
  if (has_freed.exchange(false)) malloc_trim(0);
}

}  // namespace matchprobe::server
