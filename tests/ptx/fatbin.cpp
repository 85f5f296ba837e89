#include "tests/ptx/fatbin.hpp"

#include <fatbinary_section.h>
#include <lz4.h>
#include <zstd.h>

#include <cstdint>
#include <cstring>

#include "tests/standin/fatal.hpp"

namespace standin::ptx {
namespace {

// The layout is not documented, so whatever can be checked is.

struct Header {
  std::uint32_t magic;
  std::uint16_t version, header_bytes;
  std::uint64_t bytes;
};

struct Entry {
  static constexpr std::uint16_t of_ptx = 1;
  static constexpr std::uint64_t with_lz4 = 0x2000, with_zstd = 0x8000;

  std::uint16_t kind, version;
  std::uint32_t header_bytes;
  std::uint64_t bytes;
  std::uint32_t packed_bytes, unused, code_version, architecture;
  std::uint64_t name, flags, reserved, unpacked_bytes;
};

template <class T>
T read(const std::byte* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

}  // namespace

Fatbin::Fatbin(const void* wrapper) {
  const auto* at =
      reinterpret_cast<const std::byte*>(static_cast<const __fatBinC_Wrapper_t*>(wrapper)->data);
  const auto header = read<Header>(at);
  if (header.magic != 0xBA55ED50 || header.version != 1)
    fatal("an object's device code is of an unknown format");
  at += header.header_bytes;
  for (const std::byte* const end = at + header.bytes; at < end;) {
    const auto entry = read<Entry>(at);
    if (entry.kind == Entry::of_ptx) entries_[static_cast<int>(entry.architecture)] = at;
    at += entry.header_bytes + entry.bytes;
  }
}

std::vector<int> Fatbin::architectures() const {
  std::vector<int> all;
  for (const auto& [architecture, entry] : entries_) all.push_back(architecture);
  return all;
}

int Fatbin::architecture_for(int capability) const {
  const auto later = entries_.upper_bound(capability);
  return later == entries_.begin() ? 0 : std::prev(later)->first;
}

std::string Fatbin::ptx(int architecture) const {
  const auto entry = read<Entry>(entries_.at(architecture));
  const auto* const from =
      reinterpret_cast<const char*>(entries_.at(architecture) + entry.header_bytes);
  std::string text(entry.unpacked_bytes, '\0');
  std::size_t unpacked = text.size();
  if ((entry.flags & Entry::with_zstd) != 0) {
    unpacked = ZSTD_decompress(text.data(), text.size(), from, entry.packed_bytes);
  } else if ((entry.flags & Entry::with_lz4) != 0) {
    unpacked = LZ4_decompress_safe(from, text.data(), static_cast<int>(entry.packed_bytes),
                                   static_cast<int>(text.size()));
  } else {
    text.assign(from, unpacked = entry.bytes);
  }
  if (unpacked != text.size() || text.find(".version") == std::string::npos) {
    fatal("an object's PTX is packed in an unknown way");
  }
  text.resize(std::strlen(text.c_str()));
  return text;
}

}  // namespace standin::ptx
