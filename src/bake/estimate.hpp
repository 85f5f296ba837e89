#pragma once

#include "bake/basics.hpp"
#include "bake/reach.hpp"
#include "bake/timetable.hpp"

namespace throng::bake {

/// See `SceneInfo::person_seconds`.
double estimate_person_seconds(const People& people, const Reach& reach, double duration,
                               const Basics& basics);

}  // namespace throng::bake
