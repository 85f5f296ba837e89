#include "throng/cache.hpp"

#include <algorithm>
#include <array>

#include "base/decode.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "cache/cache_header.hpp"
#include "cache/formats.hpp"
#include "cache/frame_source.hpp"
#include "cache/track_header.hpp"
#include "engine/checkpoint_file.hpp"
#include "scene/character.hpp"

namespace throng {
namespace {

namespace fs = std::filesystem;
using cache::FrameSource;

/// Whether its first line, past any comments, sets a key or opens a table. True if there is none.
bool starts_like_toml(const fs::path& file) {
  std::string start = first_bytes(file, 1U << 16U);
  // What is left is the same in every encoding.
  std::erase_if(start, [](char c) { return c == 0 || c == ' ' || c == '\t' || !is_ascii(c); });
  std::ranges::replace(start, '\r', '\n');
  for (std::string_view rest = start; !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (line.empty() || line.starts_with('#')) continue;
    const auto* const past_key = std::ranges::find_if_not(line, [](char c) {
      return is_letter(c) || is_digit(c) ||
             std::string_view("_-.\"'").find(c) != std::string_view::npos;
    });
    return line.starts_with('[') || (past_key != line.end() && *past_key == '=');
  }
  return true;
}

std::unique_ptr<FrameSource> open(const fs::path& file, const CacheOptions& options) {
  if (Cache::is_recording(file)) return cache::open_recording(file, options);
  if (!Cache::recognises(file) && !first_bytes(file, 1).empty()) {
    cache::fail_unknown_format(
        {file.string()}, RecordReader::starts_like(file, engine::checkpoint_file)
                             ? "this is not a cache, but a checkpoint: give it to run --resume"
                             : "this is not a cache, but looks like a scene: give it to run");
  }
  if (options.fps || options.scale || options.world) {
    throw InputError(file.string() +
                     ": a frame rate, scale or world can be given only for recorded trajectories");
  }
  return cache::open_cache(file);
}

void cast(FrameSource& take, const scene::TomlValue* edits, const CacheOptions& options) {
  if (auto own = scene::read_character(edits, options.edits.value_or("").parent_path(),
                                       options.character, take.info.warnings)) {
    take.info.set.character = std::move(own->character);
  }
}

std::unique_ptr<FrameSource> with_edits(std::unique_ptr<FrameSource> take, const std::string& name,
                                        const CacheOptions& options) {
  const scene::Value document = scene::parse_document(
      decode(read_bytes(name, limits::scene_bytes, {name}), name, take->info.warnings), name);
  const scene::TomlValue top(document, name, "the file of edits");
  top.expect_keys({"format", "edit", "character"});
  if (const scene::TomlValue format = top.require("format", "format = 1 as its first line");
      format.value().real != 1) {
    format.must_be("the number 1: this version of Throng reads no other format");
  }
  take = cache::edited(std::move(take), top);
  cast(*take, &top, options);
  return take;
}

}  // namespace

struct Cache::State {
  fs::path file;
  std::unique_ptr<FrameSource> take;
};

Cache::Cache(const fs::path& file)
    : state_(std::make_unique<State>(State{file, cache::open_cache(file)})) {}

Cache::Cache(const fs::path& file, const CacheOptions& options) {
  ReadLog log;
  std::unique_ptr<FrameSource> take = open(file, options);
  if (options.edits) {
    take = with_edits(std::move(take), *options.edits, options);
  } else {
    cast(*take, nullptr, options);
  }
  take->info.files = log.files();
  state_ = std::make_unique<State>(State{file, std::move(take)});
}

Cache::Cache(Cache&& other) noexcept = default;
Cache& Cache::operator=(Cache&& other) noexcept = default;
Cache::~Cache() = default;

bool Cache::recognises(const fs::path& file) {
  return cache::ending_of(file) == cache::cache_format.ending ||
         RecordReader::starts_like(file, cache::cache_file);
}

bool Cache::is_recording(const fs::path& file) {
  constexpr std::array usual{".txt", ".csv", ".tsv", ".sqlite", ".traj"};
  const std::string ending = cache::ending_of(file);
  if (ending == ".toml" || recognises(file) ||
      RecordReader::starts_like(file, engine::checkpoint_file))
    return false;
  return std::ranges::count(usual, ending) > 0 || !starts_like_toml(file);
}

const SceneInfo& Cache::info() const { return state_->take->info; }
double Cache::fps() const { return state_->take->fps; }
std::int64_t Cache::frames() const { return state_->take->last + 1; }
std::int64_t Cache::first_frame() const { return state_->take->first; }

Frame Cache::frame(std::int64_t number) {
  if (number < first_frame() || number >= frames()) {
    throw InputError(fmt::format("{}: there is no frame {}: the cache holds {} to {}",
                                 state_->file.string(), number, first_frame(), frames() - 1));
  }
  return state_->take->frame(number);
}

}  // namespace throng
