#include "throng/scene.hpp"

#include <fmt/core.h>

#include "api/baked_scene.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/setup_stage.hpp"
#include "cache/cache_header.hpp"
#include "cache/scene_check.hpp"
#include "engine/checkpoint/run.hpp"
#include "engine/checkpoint_file.hpp"
#include "scene/read.hpp"

namespace throng {
namespace {

using Shared = std::shared_ptr<const api::BakedScene>;

struct Source {
  std::string text;
  std::filesystem::path file;
  SceneOverrides overrides;
  bool is_read = false;  ///< From `file`.

  [[nodiscard]] api::BakedScene bake(scene::Spec& spec) const {
    ReadLog log;
    scene::parse_scene(is_read ? read_bytes(file, limits::scene_bytes, {file.string()}) : text,
                       file, overrides, spec);
    begin_stage("indexing the walls");
    api::BakedScene whole{bake::bake(spec)};
    whole.baked.info.files = log.files();
    return whole;
  }

  [[nodiscard]] Shared without_ways(const std::string& reason) const {
    scene::Spec spec;
    spec.may_follow_ways = false;
    api::BakedScene whole = bake(spec);
    whole.baked.info.warnings.push_back(fmt::format(
        "{}: the ways of the map are ignored, as with mapped = false in [city], since {}",
        file.string(), reason));
    return std::make_shared<const api::BakedScene>(std::move(whole));
  }
};

/// A scene that was written for pavements round the buildings may not fit the mapped ones.
Shared share(const Source& source) {
  scene::Spec spec;
  try {
    api::BakedScene whole = source.bake(spec);
    if (spec.follows_ways) {
      whole.unmapped = [source] { return source.without_ways("the checkpoint was saved so"); };
    }
    return std::make_shared<const api::BakedScene>(std::move(whole));
  } catch (const InputError& error) {
    if (!spec.follows_ways) {
      throw;
    }
    try {
      return source.without_ways(fmt::format("the scene does not fit them: {}", error.what()));
    } catch (const InputError&) {
      throw InputError(error.what());
    }
  }
}

}  // namespace

Scene::Scene(std::shared_ptr<const api::BakedScene> baked) : baked_(std::move(baked)) {}

Scene Scene::load(const std::filesystem::path& file, const SceneOverrides& overrides) {
  if (RecordReader::starts_like(file, cache::cache_file)) {
    throw InputError(file.string() + ": this is a cache, not a scene: view, render or export it");
  }
  if (RecordReader::starts_like(file, engine::checkpoint_file)) {
    throw InputError(file.string() +
                     ": this is a checkpoint, not a scene: give it to run --resume");
  }
  return Scene(share({"", file, overrides, true}));
}

Scene Scene::parse(const std::string& text, const std::filesystem::path& file,
                   const SceneOverrides& overrides) {
  return Scene(share({text, file, overrides}));
}

Scene Scene::as_saved_in(const std::filesystem::path& checkpoint) const {
  if (!baked_->unmapped) {
    return *this;
  }
  const engine::CheckpointReader file(checkpoint);
  if (engine::is_of(file, cache::fingerprint_of(info()))) {
    return *this;
  }
  try {
    const Scene other(baked_->unmapped());
    return engine::is_of(file, cache::fingerprint_of(other.info())) ? other : *this;
  } catch (const InputError&) {
    return *this;  // It fits only the mapped ways, so the checkpoint is of another scene.
  }
}

const SceneInfo& Scene::info() const { return baked_->baked.info; }

}  // namespace throng
