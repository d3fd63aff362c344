// Gives freed memory back to the system, which glibc by itself does only at the top of a heap.
#pragma once

namespace matchprobe::server {

// Keeps to one heap for each core, not eight: each holds on to the free memory at its top. Call it
// before any thread starts.
void LimitHeaps();

// Notes that much memory has been freed. Thread-safe, and cheap.
void NoteFreedMemory();

// Gives it back, if that was noted since the last call. It can take milliseconds.
void ReturnFreedMemory();

}  // namespace matchprobe::server
