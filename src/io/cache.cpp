#include "throng/cache.hpp"

#include <fmt/core.h>

#include <span>

#include "io/cache_header.hpp"
#include "io/formats.hpp"
#include "io/frame_codec.hpp"
#include "throng/error.hpp"

namespace throng {
namespace {

using io::Record;
using io::RecordType;

io::CacheHeader read_header(const io::RecordReader& file) {
  constexpr std::uint64_t most_bytes = 1U << 30U;
  if (file.records().size() < 2) {
    file.fail("the cache is truncated: it ends before its first frame");
  }
  const Record& record = file.records().front();
  try {
    if (record.type != RecordType::header) throw io::Malformed("it is missing");
    return io::read_cache_header(file.read(record, most_bytes, "its header"));
  } catch (const io::Malformed& flaw) {
    file.fail_damaged(record, "its header", flaw.what());
  }
}

std::span<const Record> frames_of(const io::RecordReader& file) {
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

}  // namespace

struct Cache::State {
  explicit State(const std::filesystem::path& path) : file(path, io::cache_file) {}

  io::RecordReader file;
  io::CacheHeader header = read_header(file);
  std::span<const Record> frames = frames_of(file);
  io::FrameCodec codec{header.scene, header.fps};
  const Record* decoded = nullptr;  ///< The frame that `codec` holds.

  void decode(const Record& record) {
    const std::string subject = fmt::format("frame {}", record.number);
    decoded = nullptr;
    if (record.type == RecordType::key_frame) codec.forget();
    try {
      codec.decode(file.read(record, codec.most_bytes(), subject));
    } catch (const io::Malformed& flaw) {
      file.fail_damaged(record, subject, flaw.what());
    }
    decoded = &record;
  }
};

Cache::Cache(const std::filesystem::path& file) : state_(std::make_unique<State>(file)) {
  if (!state_->file.finished()) {
    state_->header.scene.warnings.push_back(fmt::format(
        "{}: its run was cut short, or is still going on; it is whole up to frame {}, at {:.6g} s",
        file.string(), frames() - 1, static_cast<double>(frames() - 1) / fps()));
  }
}

Cache::Cache(Cache&& other) noexcept = default;
Cache& Cache::operator=(Cache&& other) noexcept = default;
Cache::~Cache() = default;

bool Cache::recognises(const std::filesystem::path& file) {
  return io::ending_of(file) == io::cache_format.ending ||
         io::RecordReader::starts_like(file, io::cache_file);
}

const SceneInfo& Cache::info() const { return state_->header.scene; }
double Cache::fps() const { return state_->header.fps; }
std::int64_t Cache::frames() const { return state_->frames.back().number + 1; }
std::int64_t Cache::first_frame() const { return state_->frames.front().number; }

Frame Cache::frame(std::int64_t number) {
  if (number < first_frame() || number >= frames()) {
    state_->file.fail(fmt::format("there is no frame {}: the cache holds {} to {}", number,
                                  first_frame(), frames() - 1));
  }
  const Record* const wanted = &state_->frames[static_cast<std::size_t>(number - first_frame())];
  const Record* from = wanted;
  while (from != state_->decoded && from->type != RecordType::key_frame) --from;
  for (from += from == state_->decoded ? 1 : 0; from <= wanted; ++from) state_->decode(*from);
  return state_->codec.frame(static_cast<double>(number) / fps());
}

}  // namespace throng
