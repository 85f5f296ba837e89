#include "throng/scene.hpp"

#include "io/cache_header.hpp"
#include "io/checkpoint.hpp"
#include "scene/read.hpp"
#include "sim/baked_scene.hpp"

namespace throng {
namespace {

std::shared_ptr<const sim::BakedScene> share(const scene::Spec& spec) {
  return std::make_shared<const sim::BakedScene>(sim::BakedScene{bake::bake(spec)});
}

}  // namespace

Scene::Scene(std::shared_ptr<const sim::BakedScene> baked) : baked_(std::move(baked)) {}

Scene Scene::load(const std::filesystem::path& file, const SceneOverrides& overrides) {
  if (io::RecordReader::starts_like(file, io::cache_file)) {
    throw InputError(file.string() + ": this is a cache, not a scene: view, render or export it");
  }
  if (io::RecordReader::starts_like(file, io::checkpoint_file)) {
    throw InputError(file.string() +
                     ": this is a checkpoint, not a scene: give it to run --resume");
  }
  return Scene(share(scene::read_scene(file, overrides)));
}

Scene Scene::parse(const std::string& text, const std::filesystem::path& file,
                   const SceneOverrides& overrides) {
  return Scene(share(scene::parse_scene(text, file, overrides)));
}

const SceneInfo& Scene::info() const { return baked_->baked.info; }

}  // namespace throng
