#pragma once

// Changes to frames that keep each person's attributes with them.

#include <functional>
#include <optional>
#include <span>

#include "throng/frame.hpp"
#include "throng/scene_info.hpp"

namespace throng::cache {

/// Whether it is a count or a label, so that nothing lies between two of its values.
inline bool is_whole(const Attribute& attribute) {
  return attribute.resolution == 1 && attribute.unit.empty();
}

/// Of the one in `among` with the same name and unit.
std::optional<std::size_t> index_of(const Attribute& attribute, std::span<const Attribute> among);

/// `frame`, which has the attributes `own`, with `wanted` in their place. Those it lacks are 0.
Frame with_attributes(Frame frame, std::span<const Attribute> own,
                      std::span<const Attribute> wanted);

Frame without_people(const Frame& frame);

Frame filtered(const Frame& frame, const std::function<bool(const Person&)>& keeps);

/// `frame` with the people of `more` too. Nobody may be in both.
Frame merged(Frame frame, Frame more);

}  // namespace throng::cache
