#pragma once

// The container of caches and checkpoints: a preamble, then records that are compressed and checked
// one by one, so that a file can be read while it grows. docs/cache.md gives the bytes.

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/output_file.hpp"

struct ZSTD_CCtx_s;

namespace throng {

struct FileKind {
  std::string_view magic;  ///< 8 bytes.
  std::string_view noun;
  std::uint32_t version;  ///< The one written, and the newest that is read.
};

enum class RecordType : std::uint32_t { header = 1, key_frame = 2, frame = 3, part = 4, end = 5 };

struct Record {
  RecordType type;
  std::int64_t number;
  std::uint64_t offset, stored_bytes, bytes;  ///< Of the content.
  /// How many frames that are numbered on from it come straight after a key frame or a frame.
  std::int64_t followers = 0;
};

class RecordWriter {
 public:
  /// `file` must outlive the writer.
  RecordWriter(OutputFile& file, const FileKind& kind);

  /// The content is all `pieces` in a row. Each gets a code of its own, so unlike values should be
  /// in different ones.
  void write(RecordType type, std::int64_t number, std::span<const std::string> pieces);
  /// Marks the file as whole.
  void finish();

 private:
  OutputFile& file_;
  FileKind kind_;
  std::uint64_t length_ = 0;
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> compressor_;
  std::string buffer_;
};

/// Every member throws `InputError`, naming the file.
class RecordReader {
 public:
  RecordReader(std::filesystem::path path, const FileKind& kind);

  static bool starts_like(const std::filesystem::path& path, const FileKind& kind);

  [[nodiscard]] std::uint32_t version() const { return version_; }
  /// The whole ones, without the last, which marks the end. Followers are left out, since a long
  /// cache has millions.
  [[nodiscard]] const std::vector<Record>& records() const { return records_; }
  /// The first follower of a record that has some.
  [[nodiscard]] Record follower_of(const Record& record) const;
  /// False if the writer stopped, or is still at work.
  [[nodiscard]] bool finished() const { return finished_; }

  /// `subject` names the record in errors.
  [[nodiscard]] std::string read(const Record& record, std::uint64_t most_bytes,
                                 std::string_view subject) const;

  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_damaged(const Record& record, std::string_view subject,
                                 std::string_view cause) const;

 private:
  class Source;

  /// Returns the length that the preamble states.
  std::uint64_t read_preamble();
  void list_records(std::uint64_t stated_length);

  std::filesystem::path path_;
  FileKind kind_;
  std::shared_ptr<const Source> source_;
  std::vector<Record> records_;
  std::uint32_t version_ = 0;
  bool finished_ = false;
};

}  // namespace throng
