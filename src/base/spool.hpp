#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "base/output_file.hpp"

namespace throng {

/// Bytes that wait on the disk for their turn in an output, in a file that has no name and so
/// leaves nothing behind. All of this throws `Error`, naming the output.
class Spool {
 public:
  explicit Spool(const OutputFile& output);
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  [[nodiscard]] std::int64_t size() const { return size_; }
  /// These two return where the new bytes start.
  std::int64_t reserve(std::int64_t bytes);
  std::int64_t append(std::string_view bytes);
  void write_at(std::int64_t offset, std::string_view bytes);
  void read_at(std::int64_t offset, void* into, std::size_t bytes) const;
  /// Hands over all bytes and forgets them. Every piece but the last has a multiple of three.
  void drain(const std::function<void(std::string_view)>& take);

 private:
  std::filesystem::path output_;
  int descriptor_ = -1;
  std::int64_t size_ = 0;
};

}  // namespace throng
