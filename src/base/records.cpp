#include "base/records.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "throng/error.hpp"

namespace throng {
namespace {

static_assert(std::endian::native == std::endian::little, "files hold numbers as memory does");

/// In both of these, `check` is the CRC-32 of the struct with that member at zero.
struct Preamble {
  char magic[8];
  std::uint32_t version, check;
  std::uint64_t length;  ///< Of the file; 0 until it is whole, and for ever in a pipe.
};

struct RecordHead {
  RecordType type;
  std::uint32_t check;
  std::int64_t number;
  std::uint64_t stored_bytes, bytes;
};

template <class Head>
std::uint32_t check_of(Head head) {
  static_assert(std::has_unique_object_representations_v<Head>);
  head.check = 0;
  return static_cast<std::uint32_t>(crc32(0, reinterpret_cast<const Bytef*>(&head), sizeof head));
}

template <class Head>
std::string sealed(Head head) {
  head.check = check_of(head);
  return {reinterpret_cast<const char*>(&head), sizeof head};
}

std::string preamble_of(const FileKind& kind, std::uint64_t length) {
  Preamble preamble{{}, kind.version, 0, length};
  kind.magic.copy(preamble.magic, sizeof preamble.magic);
  return sealed(preamble);
}

/// Whether `head` is of the frame that comes after `record` and so many `more`.
bool follows(const RecordHead& head, const Record& record, std::int64_t more) {
  return head.type == RecordType::frame &&
         (record.type == RecordType::key_frame || record.type == RecordType::frame) &&
         record.number >= 0 && head.number > record.number &&
         head.number - record.number == more + 1;
}

std::size_t compressed(std::size_t result) {
  if (ZSTD_isError(result) != 0) {
    throw Error(fmt::format("compression failed: {}", ZSTD_getErrorName(result)));
  }
  return result;
}

}  // namespace

RecordWriter::RecordWriter(OutputFile& file, const FileKind& kind)
    : file_(file),
      kind_(kind),
      length_(sizeof(Preamble)),
      compressor_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!compressor_) throw std::bad_alloc();
  // Short matches cost more than they save among small residuals.
  for (const auto& [parameter, value] :
       {std::pair{ZSTD_c_compressionLevel, 1}, {ZSTD_c_minMatch, 7}, {ZSTD_c_checksumFlag, 1}}) {
    compressed(ZSTD_CCtx_setParameter(compressor_.get(), parameter, value));
  }
  file_.write(preamble_of(kind_, 0));
}

void RecordWriter::write(RecordType type, std::int64_t number,
                         std::span<const std::string> pieces) {
  std::size_t bytes = 0;
  std::size_t room = sizeof(RecordHead);
  for (const std::string& piece : pieces) {
    bytes += piece.size();
    room += ZSTD_compressBound(piece.size());
  }
  buffer_.resize(room);
  ZSTD_outBuffer out{buffer_.data(), room, sizeof(RecordHead)};
  for (const std::string& piece : pieces) {
    ZSTD_inBuffer in{piece.data(), piece.size(), 0};
    const ZSTD_EndDirective then = &piece == &pieces.back() ? ZSTD_e_end : ZSTD_e_flush;
    if (compressed(ZSTD_compressStream2(compressor_.get(), &out, &in, then)) != 0) {
      throw Error("compression failed: it took more room than it promised");
    }
  }
  sealed(RecordHead{type, 0, number, out.pos - sizeof(RecordHead), bytes})
      .copy(buffer_.data(), sizeof(RecordHead));
  file_.write({buffer_.data(), out.pos});
  length_ += out.pos;
}

void RecordWriter::finish() {
  write(RecordType::end, 0, {});
  file_.rewrite_start(preamble_of(kind_, length_));
}

class RecordReader::Source {
 public:
  // Without O_NONBLOCK, opening a pipe would wait for its writer.
  explicit Source(const std::filesystem::path& path)
      : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) problem = std::generic_category().message(errno);
    if (problem.empty() && !S_ISREG(status().st_mode)) problem = "it is not a regular file";
  }
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source() {
    if (descriptor_ >= 0) ::close(descriptor_);
  }

  [[nodiscard]] std::uint64_t size() const { return static_cast<std::uint64_t>(status().st_size); }

  /// False unless all the bytes are there.
  bool read(void* to, std::uint64_t offset, std::size_t bytes) const {
    for (auto* next = static_cast<char*>(to); bytes > 0;) {
      const ssize_t got = ::pread(descriptor_, next, bytes, static_cast<off_t>(offset));
      if (got < 0 && errno == EINTR) continue;
      if (got <= 0) return false;
      next += got;
      offset += static_cast<std::uint64_t>(got);
      bytes -= static_cast<std::size_t>(got);
    }
    return true;
  }

  [[nodiscard]] bool starts_with(std::string_view magic) const {
    std::string start(magic.size(), '\0');
    return problem.empty() && read(start.data(), 0, start.size()) && start == magic;
  }

  std::string problem;  ///< Why it cannot be read, if so.

 private:
  [[nodiscard]] struct stat status() const {
    struct stat found = {};
    ::fstat(descriptor_, &found);
    return found;
  }

  int descriptor_;
};

RecordReader::RecordReader(std::filesystem::path path, const FileKind& kind)
    : path_(std::move(path)), kind_(kind), source_(std::make_shared<const Source>(path_)) {
  if (!source_->problem.empty()) fail("cannot read it: " + source_->problem);
  list_records(read_preamble());
}

bool RecordReader::starts_like(const std::filesystem::path& path, const FileKind& kind) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && Source(path).starts_with(kind.magic);
}

std::uint64_t RecordReader::read_preamble() {
  Preamble preamble{};
  if (source_->size() >= kind_.magic.size() && !source_->starts_with(kind_.magic)) {
    fail(fmt::format("this is not a {} of Throng's: it does not start as one", kind_.noun));
  }
  if (!source_->read(&preamble, 0, sizeof preamble)) {
    fail(fmt::format("the {} is truncated: it has only {} bytes", kind_.noun, source_->size()));
  }
  if (preamble.check != check_of(preamble) || preamble.version == 0) {
    fail(fmt::format("the {} is damaged in its first {} bytes", kind_.noun, sizeof preamble));
  }
  version_ = preamble.version;
  if (preamble.version > kind_.version) {
    fail(fmt::format("the {} has format {}, and this Throng reads up to {}: use a newer one",
                     kind_.noun, preamble.version, kind_.version));
  }
  return preamble.length;
}

void RecordReader::list_records(std::uint64_t stated_length) {
  const std::uint64_t size = source_->size();
  if (size < stated_length) {
    fail(fmt::format("the {} is truncated: it has {} of its {} bytes; copy it again", kind_.noun,
                     size, stated_length));
  }
  std::uint64_t offset = sizeof(Preamble);
  for (RecordHead head{}; !finished_ && size - offset >= sizeof head;) {
    if (!source_->read(&head, offset, sizeof head) || head.check != check_of(head)) break;
    const std::uint64_t content = offset + sizeof head;
    if (head.stored_bytes > size - content) break;
    offset = content + head.stored_bytes;
    finished_ = head.type == RecordType::end;
    if (!records_.empty() && follows(head, records_.back(), records_.back().followers)) {
      ++records_.back().followers;
    } else if (!finished_) {
      records_.push_back({head.type, head.number, content, head.stored_bytes, head.bytes});
    }
  }
  // A file that was never finished may end in half a record, or after a power cut in junk.
  if ((finished_ || stated_length > 0) && (!finished_ || offset != size)) {
    fail(fmt::format("the {} is damaged at byte {}: {}", kind_.noun, offset,
                     finished_ ? "something follows its end" : "no record starts there"));
  }
}

Record RecordReader::follower_of(const Record& record) const {
  const std::uint64_t offset = record.offset + record.stored_bytes;
  RecordHead head{};
  if (!source_->read(&head, offset, sizeof head) || head.check != check_of(head) ||
      !follows(head, record, 0)) {
    fail(fmt::format("the {} has changed at byte {} since it was opened", kind_.noun, offset));
  }
  return {head.type,         head.number, offset + sizeof head,
          head.stored_bytes, head.bytes,  record.followers - 1};
}

std::string RecordReader::read(const Record& record, std::uint64_t most_bytes,
                               std::string_view subject) const {
  // A block of zstd takes at least 4 bytes for 128 kB.
  constexpr std::uint64_t best_ratio = 1 << 15;
  if (record.bytes > most_bytes || record.bytes / best_ratio > record.stored_bytes ||
      record.stored_bytes > 2 * record.bytes + (1 << 16)) {
    fail_damaged(record, subject, "its size is impossible");
  }
  std::string stored(record.stored_bytes, '\0');
  if (!source_->read(stored.data(), record.offset, stored.size())) {
    fail_damaged(record, subject, "it can no longer be read");
  }
  std::string content(record.bytes, '\0');
  if (ZSTD_decompress(content.data(), content.size(), stored.data(), stored.size()) !=
      content.size()) {
    fail_damaged(record, subject, "it fails its checksum");
  }
  return content;
}

void RecordReader::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", path_.string(), cause));
}

void RecordReader::fail_damaged(const Record& record, std::string_view subject,
                                std::string_view cause) const {
  fail(fmt::format("the {} is damaged in {}, at byte {}: {}", kind_.noun, subject,
                   record.offset - sizeof(RecordHead), cause));
}

}  // namespace throng
