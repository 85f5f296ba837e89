#include "tests/standin/heap.hpp"

#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <map>
#include <vector>

#include "tests/standin/fatal.hpp"

namespace standin {

void fill_with_junk(void* memory, std::size_t bytes) {
  constexpr std::array<unsigned char, 4> junk{0xAD, 0xDE, 0xF5, 0x7F};
  auto* to = static_cast<unsigned char*>(memory);
  for (std::size_t i = 0; i < bytes; ++i) to[i] = junk[i % junk.size()];
}

namespace heap {
namespace {

constexpr std::size_t guard_bytes = std::size_t{1} << 20U;
constexpr int reserve_only = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;

struct Allocation {
  char* pages;
  std::size_t page_bytes;
  std::size_t bytes;
  std::size_t rows;  ///< That are freed with this one; 0 if it is not the first of them.

  [[nodiscard]] char* end() const { return pages + page_bytes; }
  [[nodiscard]] char* begin() const { return end() - bytes; }
  /// Between the start of the first page and the start of the memory proper.
  [[nodiscard]] std::size_t slack() const { return page_bytes - bytes; }

  void protect(int protection) const {
    if (mprotect(pages, page_bytes, protection) != 0) fatal("mprotect failed");
  }
};

/// Keyed by the end of the upper guard.
using Allocations = std::map<const char*, Allocation>;

struct Heap {
  Allocations live, freed;
  std::size_t bytes = 0, allocations = 0;
  bool open = false;
  std::vector<Allocation> touched;  ///< Since the heap was opened.
  struct sigaction earlier_handler {};
};

Heap& the_heap() {
  static Heap& heap = *new Heap;  // Never destroyed: static objects may still hold memory.
  return heap;
}

const Allocation* find(const Allocations& among, const void* pointer) {
  const auto* address = static_cast<const char*>(pointer);
  const auto found = among.upper_bound(address);
  if (found == among.end() || address < found->second.pages - guard_bytes) return nullptr;
  return &found->second;
}

void handle_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  Heap& heap = the_heap();
  const auto* address = static_cast<const char*>(fault->si_addr);
  if (find(heap.freed, address) != nullptr) fatal("device memory was used after cudaFree");
  if (const Allocation* allocation = find(heap.live, address)) {
    if (!heap.open) fatal("host code touched device memory");
    if (address >= allocation->pages && address < allocation->end()) {
      allocation->protect(PROT_READ | PROT_WRITE);
      return heap.touched.push_back(*allocation);
    }
    fatal("a kernel stepped {} an allocation of {} bytes, to offset {}",
          address < allocation->begin() ? "before the start of" : "past the end of",
          allocation->bytes, address - allocation->begin());
  }
  // The instruction faults again, and whoever was there before reports it.
  sigaction(SIGSEGV, &heap.earlier_handler, nullptr);
}

bool watch_for_faults() {
  struct sigaction handler {};
  handler.sa_sigaction = handle_fault;
  handler.sa_flags = SA_SIGINFO | SA_ONSTACK;
  return sigaction(SIGSEGV, &handler, &the_heap().earlier_handler) == 0;
}

// No guard can lie against the start as well, so a write just before it is found afterwards.
void check_slack(const Allocation& allocation) {
  static const auto junk = [] {
    std::array<char, std::size_t{64} * 1024> largest_page{};
    fill_with_junk(largest_page.data(), largest_page.size());
    return largest_page;
  }();
  if (std::memcmp(allocation.pages, junk.data(), allocation.slack()) != 0) {
    fatal("a kernel stepped before the start of an allocation of {} bytes", allocation.bytes);
  }
}

}  // namespace

std::size_t pitch_for(std::size_t bytes) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return (bytes + page - 1) / page * page + 2 * guard_bytes;
}

void* allocate(std::size_t bytes, std::size_t rows) {
  static const bool watching = watch_for_faults();
  if (!watching) fatal("sigaction failed");
  const std::size_t pitch = pitch_for(bytes);
  const std::size_t page_bytes = pitch - 2 * guard_bytes;
  void* mapping = mmap(nullptr, pitch * rows, PROT_NONE, reserve_only, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;

  Heap& heap = the_heap();
  char* const pages = static_cast<char*>(mapping) + guard_bytes;
  for (std::size_t row = 0; row < rows; ++row) {
    const Allocation allocation{pages + row * pitch, page_bytes, bytes, row == 0 ? rows : 0};
    allocation.protect(PROT_READ | PROT_WRITE);
    fill_with_junk(allocation.pages, page_bytes);
    allocation.protect(PROT_NONE);
    heap.live.emplace(allocation.end() + guard_bytes, allocation);
  }
  heap.bytes += bytes * rows;
  ++heap.allocations;
  return pages + page_bytes - bytes;
}

bool release(void* pointer) {
  Heap& heap = the_heap();
  const Allocation* found = find(heap.live, pointer);
  if (found == nullptr || found->begin() != pointer || found->rows == 0) return false;
  const Allocation first = *found;
  const std::size_t pitch = pitch_for(first.bytes);
  if (mmap(first.pages - guard_bytes, pitch * first.rows, PROT_NONE, reserve_only | MAP_FIXED, -1,
           0) == MAP_FAILED) {
    fatal("mmap failed");
  }
  for (std::size_t row = 0; row < first.rows; ++row) {
    heap.freed.insert(heap.live.extract(first.end() + guard_bytes + row * pitch));
  }
  heap.bytes -= first.bytes * first.rows;
  --heap.allocations;
  return true;
}

std::size_t bytes_in_use() { return the_heap().bytes; }

std::size_t allocations() { return the_heap().allocations; }

std::size_t arrays() { return the_heap().live.size(); }

Array array_at(const void* pointer) {
  const Allocation* allocation = find(the_heap().live, pointer);
  return allocation == nullptr ? Array{} : Array{allocation->begin(), allocation->bytes};
}

bool holds(const void* first, std::size_t bytes) {
  const auto* address = static_cast<const char*>(first);
  const Allocation* allocation = find(the_heap().live, address);
  return allocation != nullptr && address >= allocation->begin() && address <= allocation->end() &&
         bytes <= static_cast<std::size_t>(allocation->end() - address);
}

bool is_device_address(const void* pointer) {
  return find(the_heap().live, pointer) != nullptr || find(the_heap().freed, pointer) != nullptr;
}

bool is_host_address(const void* word) {
  // Heaps and stacks lie higher. Below are small integers, and the sanitizers' shadow memory.
  constexpr std::uintptr_t lowest = std::uintptr_t{0x5000} << 32U;
  if (reinterpret_cast<std::uintptr_t>(word) < lowest || is_device_address(word)) return false;
  // A write from an unreadable address fails without a fault. The sanitizers intercept `write`.
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) fatal("pipe failed");
  const bool readable = syscall(SYS_write, ends[1], word, 1) == 1;
  for (const int end : ends) close(end);
  return readable;
}

Access::Access() { the_heap().open = true; }

Access::~Access() {
  Heap& heap = the_heap();
  heap.open = false;
  for (const Allocation& allocation : heap.touched) {
    check_slack(allocation);
    allocation.protect(PROT_NONE);
  }
  heap.touched.clear();
}

}  // namespace heap
}  // namespace standin
