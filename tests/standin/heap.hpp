// Device memory: pages that only the device's work may touch, with guards on both sides.
#pragma once

#include <cstddef>

namespace standin {

/// As a float, junk is a NaN; as an index, it is far out of range.
void fill_with_junk(void* memory, std::size_t bytes);

namespace heap {

/// The last byte lies against the guard. So the start is aligned only as far as the size is: enough
/// for an array of any type, but less than hardware gives. Null if the host has no memory left.
/// Each of several `rows` is an array of its own, `pitch_for(bytes)` after the one before.
void* allocate(std::size_t bytes, std::size_t rows = 1);
std::size_t pitch_for(std::size_t bytes);
/// False unless `pointer` came from `allocate`. The addresses are never used again.
bool release(void* pointer);

std::size_t bytes_in_use();
std::size_t allocations();
/// As `allocations`, but with each of several rows.
std::size_t arrays();

struct Array {
  char* begin = nullptr;
  std::size_t bytes = 0;
};

/// The live array that `pointer` is in or near; null if there is none.
Array array_at(const void* pointer);
/// Whether the range lies within one live array.
bool holds(const void* first, std::size_t bytes);
/// Whether `pointer` is in or near an allocation, live or freed.
bool is_device_address(const void* pointer);
/// Whether `word` is the address of something that the host can read.
bool is_host_address(const void* word);

/// Device memory can be touched while one of these lives. There are hundreds of arrays, so each is
/// unprotected only when it faults: tell a debugger to pass SIGSEGV on.
class Access {
 public:
  Access();
  Access(const Access&) = delete;
  Access& operator=(const Access&) = delete;
  ~Access();
};

}  // namespace heap
}  // namespace standin
