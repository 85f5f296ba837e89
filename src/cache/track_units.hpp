#pragma once

#include "cache/tracks.hpp"
#include "throng/cache.hpp"

namespace throng::cache {

/// Leaves `tracks` with a frame rate, and with rows in metres, in order of id and then of frame.
/// What neither the file nor `options` says is guessed, with a warning. Throws `InputError`.
void settle_units(Tracks& tracks, const CacheOptions& options);

}  // namespace throng::cache
