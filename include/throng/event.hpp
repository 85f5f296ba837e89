#pragma once

#include <cstdint>

namespace throng {

/// Something that happened in the step that started at `time`.
struct Event {
  /// Within a step, events are in this order, and then in that of id.
  enum class Kind : std::int32_t {
    began,        ///< `subject` indexes `SceneInfo::signals`.
    ended,        ///< As does this one's.
    door_shut,    ///< `subject` indexes `SceneInfo::doors`.
    door_opened,  ///< As does this one's.
    panicked,
    calmed,
    fell,
    got_up,
    caught,    ///< The trait of `[contagion]`.
    state,     ///< `subject` indexes `SceneInfo::states`.
    queued,    ///< `subject` indexes `SceneInfo::places`.
    admitted,  ///< As does this one's.
    exited,
  };

  double time = 0;
  Kind kind = Kind::exited;
  std::int32_t id = -1;  ///< Of the person, if it is about one.
  std::int32_t subject = -1;
};

}  // namespace throng
