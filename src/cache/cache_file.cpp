// Reads the .throng file that io/cache_format.cpp writes.

#include <fmt/core.h>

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

std::span<const Record> frames_of(const RecordReader& file) {
  constexpr std::int64_t most_frames = 1'000'000'000;
  const std::span<const Record> frames = std::span(file.records()).subspan(1);
  const Record* last = nullptr;
  for (const Record& record : frames) {
    const bool follows = last != nullptr ? record.number == last->number + 1
                                         : record.number >= 0 && record.number <= most_frames;
    if (!follows || (record.type != RecordType::key_frame &&
                     (record.type != RecordType::frame || last == nullptr))) {
      file.fail_damaged(record, "a record", "it is not the next frame");
    }
    last = &record;
  }
  return frames;
}

class CacheFile final : public FrameSource {
 public:
  explicit CacheFile(const std::filesystem::path& path)
      : file_(std::make_shared<RecordReader>(path, cache::cache_file)) {
    cache::CacheHeader header = read_header(*file_);
    frames_ = frames_of(*file_);
    info = std::move(header.scene);
    fps = header.fps;
    first = frames_.front().number;
    last = frames_.back().number;
    codec_.emplace(info, fps);
    if (!file_->finished()) {
      info.warnings.push_back(
          fmt::format("{}: its run was cut short, or is still going on; it is whole up to frame "
                      "{}, at {:.6g} s",
                      path.string(), last, static_cast<double>(last) / fps));
    }
  }

  Frame frame(std::int64_t number) override {
    const Record* const wanted = &frames_[static_cast<std::size_t>(number - first)];
    const Record* from = wanted;
    while (from != decoded_ && from->type != RecordType::key_frame) --from;
    for (from += from == decoded_ ? 1 : 0; from <= wanted; ++from) decode(*from);
    return codec_->frame(static_cast<double>(number) / fps);
  }

  [[nodiscard]] std::unique_ptr<FrameSource> clone() const override {
    return std::make_unique<CacheFile>(*this);
  }

 private:
  void decode(const Record& record) {
    const std::string subject = fmt::format("frame {}", record.number);
    decoded_ = nullptr;
    if (record.type == RecordType::key_frame) codec_->forget();
    try {
      codec_->decode(file_->read(record, codec_->most_bytes(), subject));
    } catch (const cache::Malformed& flaw) {
      file_->fail_damaged(record, subject, flaw.what());
    }
    decoded_ = &record;
  }

  std::shared_ptr<const RecordReader> file_;
  std::span<const Record> frames_;
  std::optional<cache::FrameCodec> codec_;
  const Record* decoded_ = nullptr;  ///< The frame that `codec_` holds.
};

}  // namespace

std::unique_ptr<FrameSource> open_cache(const std::filesystem::path& file) {
  return std::make_unique<CacheFile>(file);
}

}  // namespace throng::cache
