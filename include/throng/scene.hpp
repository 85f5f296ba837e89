#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "throng/scene_info.hpp"

namespace throng {

namespace api {
struct BakedScene;
}

/// A scene that has been read, checked and baked: it is ready to run. Immutable, and cheap to copy.
class Scene {
 public:
  /// Throws `InputError` for anything wrong with the file or with those that it names.
  static Scene load(const std::filesystem::path& file, const SceneOverrides& overrides = {});

  /// As `load`, for text held in memory. `file` names it in errors and anchors relative paths.
  static Scene parse(const std::string& text, const std::filesystem::path& file,
                     const SceneOverrides& overrides = {});

  [[nodiscard]] const SceneInfo& info() const;

  /// The scene that a resumed run will be of: this one, or the same with `mapped = false` in
  /// `[city]` if the checkpoint was saved on those streets.
  [[nodiscard]] Scene as_saved_in(const std::filesystem::path& checkpoint) const;

 private:
  friend struct api::BakedScene;
  explicit Scene(std::shared_ptr<const api::BakedScene> baked);
  std::shared_ptr<const api::BakedScene> baked_;
};

}  // namespace throng
