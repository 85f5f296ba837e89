#include "viewer/film_camera.hpp"

#include "viewer/draw/run_overlays.hpp"
#include "viewer/gl/headless.hpp"

namespace throng::viewer {

struct FilmCamera::State {
  State(Playback& subject, ShotOptions wanted, bool interop)
      : playback(subject), options(std::move(wanted)), crowd(subject, interop) {}

  Playback& playback;
  ShotOptions options;
  const Camera* camera = choose_camera(playback.info(), options.camera);
  gl::HeadlessContext context{playback.simulation() != nullptr ? playback.simulation()->device()
                                                               : std::nullopt};
  CrowdStates crowd;
  Renderer renderer{playback.info()};
  Target target{options.size};
  RunOverlays overlays;
};

FilmCamera::FilmCamera(Playback& playback, const ShotOptions& options, bool interop) {
  if (const Overlays& overlays = options.overlays;
      playback.cache() != nullptr && (overlays.pressure || overlays.routes || overlays.markers)) {
    throw InputError(
        "--overlay: a cache holds no pressure, routes or markers; render its scene instead");
  }
  state_ = std::make_unique<State>(playback, options, interop);
}

FilmCamera::~FilmCamera() = default;

std::string FilmCamera::description() const {
  return state_->context.description() + "; " + state_->crowd.route();
}

Image FilmCamera::shoot(double time) {
  State& state = *state_;
  const SceneInfo& scene = state.playback.info();
  const Size size = state.options.size;
  state.crowd.show(time);
  Shot shot{state.camera != nullptr ? figure::view_at(*state.camera, time, scene.origin)
                                    : figure::overview(scene, size),
            time, state.options.colouring, state.options.overlays.density};
  Marks marks(shot.view, size);
  state.overlays.add(state.playback, state.options.overlays, size, shot, marks);
  shot.marks = &marks;
  state.renderer.draw(state.crowd, shot, state.target);
  return state.target.read();
}

}  // namespace throng::viewer
