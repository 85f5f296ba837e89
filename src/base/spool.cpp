#include "base/spool.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <utility>

#include "throng/error.hpp"

namespace throng {

Spool::Spool(const OutputFile& output) : output_(output.path()) {
  // The folder for temporary files may be in memory, so it serves only pipes and devices.
  std::string name =
      (output.is_draft() ? output.draft().parent_path() : std::filesystem::temp_directory_path()) /
      ".throng-XXXXXX";
  descriptor_ = ::mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) throw Error(cannot_write(output_, errno));
  ::unlink(name.c_str());
}

Spool::~Spool() { ::close(descriptor_); }

std::int64_t Spool::reserve(std::int64_t bytes) { return std::exchange(size_, size_ + bytes); }

std::int64_t Spool::append(std::string_view bytes) {
  const std::int64_t offset = reserve(std::ssize(bytes));
  write_at(offset, bytes);
  return offset;
}

void Spool::write_at(std::int64_t offset, std::string_view bytes) {
  if (::lseek(descriptor_, offset, SEEK_SET) < 0 || !write_all(descriptor_, bytes))
    throw Error(cannot_write(output_, errno));
}

void Spool::read_at(std::int64_t offset, void* into, std::size_t bytes) const {
  if (const ssize_t got = ::pread(descriptor_, into, bytes, offset); std::cmp_not_equal(got, bytes))
    throw Error(cannot_write(output_, got < 0 ? errno : EIO));
}

void Spool::drain(const std::function<void(std::string_view)>& take) {
  constexpr std::int64_t most = 3 << 18;
  std::string piece;
  for (std::int64_t offset = 0; offset < size_; offset += most) {
    piece.resize(static_cast<std::size_t>(std::min(most, size_ - offset)));
    read_at(offset, piece.data(), piece.size());
    take(piece);
  }
  size_ = 0;
  if (::ftruncate(descriptor_, 0) != 0) throw Error(cannot_write(output_, errno));
}

}  // namespace throng
