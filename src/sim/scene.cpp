#include "throng/scene.hpp"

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
  return Scene(share(scene::read_scene(file, overrides)));
}

Scene Scene::parse(const std::string& text, const std::filesystem::path& file,
                   const SceneOverrides& overrides) {
  return Scene(share(scene::parse_scene(text, file, overrides)));
}

const SceneInfo& Scene::info() const { return baked_->baked.info; }

}  // namespace throng
