#pragma once

#include <memory>
#include <string>

#include "throng/frame.hpp"
#include "throng/scene_info.hpp"
#include "throng/survey.hpp"
#include "viewer/image.hpp"

namespace throng::viewer {

/// Sums frames up in one top-down picture. It needs no OpenGL.
class Plotter {
 public:
  /// `scene` must outlive it.
  static std::unique_ptr<Plotter> make(Plot plot, const SceneInfo& scene, Size size);
  virtual ~Plotter() = default;

  /// In order, and at even times.
  virtual void add(const Frame& frame) = 0;
  /// `subject` ends the title.
  [[nodiscard]] virtual Image finish(const std::string& subject) = 0;
};

Image plot_survey(const SceneInfo& scene, const Survey& survey, Size size,
                  const std::string& title);

}  // namespace throng::viewer
