#pragma once

#include <memory>
#include <string>

#include "viewer/image.hpp"
#include "viewer/play/playback.hpp"

namespace throng::viewer {

/// Takes pictures of a playback, with no display.
class FilmCamera {
 public:
  /// Throws `InputError` for options that the playback cannot meet, and `Error` without OpenGL.
  FilmCamera(Playback& playback, const ShotOptions& options, bool interop);
  FilmCamera(const FilmCamera&) = delete;
  FilmCamera& operator=(const FilmCamera&) = delete;
  ~FilmCamera();

  /// For people: what draws, and how the crowd gets there.
  [[nodiscard]] std::string description() const;

  /// For a run, times must not fall. After its end the crowd stays as it was.
  [[nodiscard]] Image shoot(double time);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace throng::viewer
