#include "viewer/window/selection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/people.hpp"
#include "figure/set/mesh.hpp"
#include "viewer/geometry.hpp"

namespace throng::viewer {

int pick(const SceneInfo& scene, const std::vector<CrowdStates::Shown>& people, const View& view,
         glm::vec2 pixel, Size size, bool or_nearest) {
  constexpr float body = 0.27F, forgiving_pixels = 6;
  const glm::vec3 way = glm::normalize(view.ray(pixel, size));
  const float level2 = std::max(glm::dot(glm::vec2(way), glm::vec2(way)), 1e-8F);
  // The nearest of those who are hit comes before the one who is missed by least.
  std::pair best{or_nearest ? INFINITY : forgiving_pixels, 0.0F};
  int found = -1;
  for (const auto& [id, person] : people) {
    const glm::vec2 place(person.x, person.y);
    const float ground = ground_height(scene, place);
    const float passing =
        view.eye.z + way.z * glm::dot(place - glm::vec2(view.eye), glm::vec2(way)) / level2;
    const glm::vec3 offset =
        glm::vec3(place, std::clamp(passing, ground + 0.2F, ground + 1.55F)) - view.eye;
    const float depth = glm::dot(offset, way);
    const float miss = std::max(glm::distance(offset, depth * way) - body, 0.0F) *
                       view.magnification(size) / depth;
    if (depth > 2 * body && std::pair(miss, depth) < best) {
      best = {miss, depth};
      found = id;
    }
  }
  return found;
}

int pick_door(const SceneInfo& scene, const std::vector<bool>& shut, const View& view,
              glm::vec2 pixel, Size size) {
  constexpr float sill = 0.2F, forgiving_pixels = 4;
  const glm::vec3 way = glm::normalize(view.ray(pixel, size));
  float nearest = INFINITY;
  int found = -1;
  for (std::size_t k = 0; k < scene.set.doors.size(); ++k) {
    const glm::vec2 a = to_local(scene.set.doors[k].from, scene.origin);
    const glm::vec2 along = to_local(scene.set.doors[k].to, scene.origin) - a;
    const glm::vec2 across = left_of(along);
    const float to_leaf =
        glm::dot(a - glm::vec2(view.eye), across) / glm::dot(glm::vec2(way), across);
    for (const float depth : {-view.eye.z / way.z, shut[k] ? to_leaf : -1}) {
      const glm::vec3 hit = view.eye + depth * way;
      const float share =
          std::clamp(glm::dot(glm::vec2(hit) - a, along) / glm::dot(along, along), 0.0F, 1.0F);
      const float miss = glm::distance(
          hit, glm::vec3(a + share * along, std::clamp(hit.z, 0.0F, figure::door_height)));
      if (depth > 0 && depth < nearest &&
          miss < sill + forgiving_pixels * depth / view.magnification(size)) {
        nearest = depth;
        found = static_cast<int>(k);
      }
    }
  }
  return found;
}

void Selection::select(int id, Playback& playback, double time) {
  *this = {};
  id_ = id;
  Cache* const cache = playback.cache();
  if (cache == nullptr || id < 0) return;
  // Whole seconds are quick to read. A large crowd still allows only a few.
  constexpr std::int64_t least_seconds = 3, most_seconds = 60;
  std::int64_t people_to_read = 6'000'000;
  const std::int64_t stride = std::max<std::int64_t>(std::llround(cache->fps()), 1);
  const std::int64_t last = playback.bracket(time).before / stride * stride;
  for (std::int64_t number = last;
       number >= std::max(cache->first_frame(), last - most_seconds * stride); number -= stride) {
    if (people_to_read < 0 && number < last - least_seconds * stride) break;
    const Frame frame = cache->frame(number);
    people_to_read -= std::ssize(frame.people);
    const auto found = std::ranges::lower_bound(frame.people, id, {}, &Person::id);
    if (found == frame.people.end() || found->id != id) break;
    trail_[frame.time] = to_local({found->x, found->y}, playback.info().origin);
  }
}

void Selection::update(const CrowdStates& crowd, double time) {
  person_ = crowd.person(id_);
  if (!person_) return;
  constexpr double per_second = 5;
  trail_.try_emplace(std::floor(time * per_second) / per_second, person_->x, person_->y);
}

void Selection::mark(const SceneInfo& scene, double time, Marks& marks) const {
  constexpr Colour magenta{255, 0, 200}, yellow{255, 220, 0};
  // A jump along the timeline leaves a gap, which is no part of their way.
  constexpr double longest_gap = 2.5;
  std::vector<glm::vec2> points;
  if (person_) points.emplace_back(person_->x, person_->y);
  double later = time;
  for (auto point = std::make_reverse_iterator(trail_.upper_bound(time)); point != trail_.rend();
       ++point) {
    if (std::exchange(later, point->first) - point->first > longest_gap) {
      marks.line(points, 3, magenta);
      points.clear();
    }
    points.push_back(point->second);
  }
  marks.line(points, 3, magenta);
  if (!person_) return;

  const glm::vec2 place(person_->x, person_->y);
  const auto radius = static_cast<float>(scene.crowds[crowd_of(scene, id_)].radius);
  marks.circle(place, radius + 0.15F, 2, magenta);
  if (person_->influence > 0) {
    constexpr float side_margin = 0.2F;  // As in kernels/models/hidac/rules.hpp.
    const glm::vec2 facing(person_->facing_x, person_->facing_y);
    const glm::vec2 ahead = facing * person_->influence;
    const glm::vec2 aside = left_of(facing) * (2 * radius + side_margin);
    marks.line(std::array{place + aside, place + aside + ahead, place - aside + ahead,
                          place - aside, place + aside},
               2.5F, yellow);
  }
}

}  // namespace throng::viewer
