// Reads the .throng file that cache_format.cpp writes.

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "cache/cache_header.hpp"
#include "cache/frame_codec.hpp"
#include "cache/frame_source.hpp"

namespace throng::cache {
namespace {

cache::CacheHeader read_header(const RecordReader& file) {
  constexpr std::uint64_t most_bytes = 1U << 30U;
  if (file.records().size() < 2) {
    file.fail("the cache is truncated: it ends before its first frame");
  }
  const Record& record = file.records().front();
  try {
    if (record.type != RecordType::header) throw cache::Malformed("it is missing");
    return cache::read_cache_header(file.read(record, most_bytes, "its header"));
  } catch (const cache::Malformed& flaw) {
    file.fail_damaged(record, "its header", flaw.what());
  }
}

std::span<const Record> key_frames_of(const RecordReader& file) {
  constexpr std::int64_t most_frames = 1'000'000'000;
  const std::span<const Record> keys = std::span(file.records()).subspan(1);
  const Record* last = nullptr;
  for (const Record& record : keys) {
    const bool follows = last != nullptr ? record.number == last->number + last->followers + 1
                                         : record.number >= 0 && record.number <= most_frames;
    if (!follows || record.type != RecordType::key_frame)
      file.fail_damaged(record, "a record", "it is not the next frame");
    last = &record;
  }
  return keys;
}

class CacheFile final : public FrameSource {
 public:
  explicit CacheFile(const std::filesystem::path& path)
      : file_(std::make_shared<RecordReader>(path, cache::cache_file)) {
    cache::CacheHeader header = read_header(*file_);
    keys_ = key_frames_of(*file_);
    info = std::move(header.scene);
    fps = header.fps;
    first = keys_.front().number;
    last = keys_.back().number + keys_.back().followers;
    decoder_.emplace(info, fps, header.channels);
    if (const std::vector<std::string> unknown = unknown_among(header.channels); !unknown.empty()) {
      info.warnings.push_back(
          fmt::format("{}: only a newer Throng knows these channels, so they are left out: {}",
                      path.string(), fmt::join(unknown, ", ")));
    }
    if (!file_->finished()) {
      info.warnings.push_back(
          fmt::format("{}: its run was cut short, or is still going on; it is whole up to frame "
                      "{}, at {:.6g} s",
                      path.string(), last, static_cast<double>(last) / fps));
    }
  }

  Frame frame(std::int64_t number) override {
    const Record& key = *std::prev(std::ranges::upper_bound(keys_, number, {}, &Record::number));
    if (!decoded_ || decoded_->number < key.number || decoded_->number > number) decode(key);
    while (decoded_->number < number) decode(file_->follower_of(*decoded_));
    return decoder_->frame(static_cast<double>(number) / fps);
  }

  [[nodiscard]] std::unique_ptr<FrameSource> clone() const override {
    return std::make_unique<CacheFile>(*this);
  }

 private:
  void decode(const Record& record) {
    const std::string subject = fmt::format("frame {}", record.number);
    decoded_.reset();
    if (record.type == RecordType::key_frame) decoder_->forget();
    try {
      decoder_->decode(file_->read(record, decoder_->most_bytes(), subject));
    } catch (const cache::Malformed& flaw) {
      file_->fail_damaged(record, subject, flaw.what());
    }
    decoded_ = record;
  }

  std::shared_ptr<const RecordReader> file_;
  std::span<const Record> keys_;
  std::optional<FrameDecoder> decoder_;
  std::optional<Record> decoded_;  ///< The frame that `decoder_` holds.
};

}  // namespace

std::unique_ptr<FrameSource> open_cache(const std::filesystem::path& file) {
  return std::make_unique<CacheFile>(file);
}

}  // namespace throng::cache
