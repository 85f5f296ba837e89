#include "export/staging.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "figure/set/geometry.hpp"
#include "figure/set/mesh.hpp"
#include "figure/set/view.hpp"

namespace throng::exports {
namespace {

using figure::SetVertex;
using figure::Surface;

/// From the set's coordinates.
glm::dvec3 to_scene(glm::vec3 point, const SceneInfo& scene) {
  return glm::dvec3(point) +
         glm::dvec3(scene.origin.x, scene.origin.y, scene.set.scenery.terrain.lowest);
}

/// Stands for the ground where a `SetVertex::mover` is wanted.
constexpr std::uint32_t ground = ~0U;

/// By `SetVertex::mover`.
std::map<std::uint32_t, Mesh> meshes_of(const SceneInfo& scene, const Space& space) {
  // The set's land goes on to the horizon, which would spoil "frame all".
  constexpr float land = 100, layer_depth = 0.001F;
  const figure::Box kept = figure::Box::of(scene).widened(land);
  const auto is_far = [&](const SetVertex& vertex) {
    return vertex.surface == Surface::land &&
           glm::clamp(glm::vec2(vertex.point), kept.low, kept.high) != glm::vec2(vertex.point);
  };
  const std::vector<SetVertex> vertices = figure::make_set(scene).vertices;
  std::map<std::uint32_t, Mesh> meshes;
  std::map<std::pair<std::uint32_t, std::array<float, 9>>, std::uint32_t> known;
  for (std::size_t corner = 0; corner < vertices.size(); ++corner) {
    const SetVertex& vertex = vertices[corner];
    const SetVertex* const triangle = &vertices[corner / 3 * 3];
    if (std::any_of(triangle, triangle + 3, is_far) || !(glm::length(vertex.normal) > 0)) continue;
    const bool moves = vertex.mover > 0 && vertex.mover < figure::first_switch;
    const std::uint32_t part = vertex.surface <= Surface::matting ? ground : vertex.mover;
    const glm::vec3 sunk =
        vertex.point - glm::vec3(0, 0, layer_depth * static_cast<float>(vertex.layer));
    const glm::vec3 p = moves ? space.length(sunk) : space.place(to_scene(sunk, scene));
    const glm::vec3 n = space.way(vertex.normal);
    const glm::vec3 c = vertex.surface == Surface::lamp ? glm::vec3(0.05F) : vertex.albedo;
    Mesh& mesh = meshes[part];
    const auto [entry, is_new] =
        known.try_emplace({part, {p.x, p.y, p.z, n.x, n.y, n.z, c.r, c.g, c.b}},
                          static_cast<std::uint32_t>(mesh.points.size()));
    if (is_new) {
      mesh.points.push_back(p);
      mesh.normals.push_back(n);
      mesh.colours.push_back(c);
    }
    mesh.corners.push_back(entry->second);
  }
  return meshes;
}

Placement placement_of(const figure::View& view, const SceneInfo& scene, const Space& space) {
  return {space.place(to_scene(view.eye, scene)),
          glm::quat_cast(
              glm::mat3(space.way(view.right()), space.way(view.up()), space.way(-view.ahead()))),
          view.focal_length};
}

}  // namespace

Staging::Staging(const SceneInfo& scene, const Space& space)
    : switches_(scene.signals.size() + scene.doors.size()) {
  for (auto& [part, mesh] : meshes_of(scene, space)) {
    Prop prop{"", "", std::move(mesh)};
    if (part == ground || part == 0) {
      prop.key = prop.name = part == ground ? "ground" : "walls";
    } else if (part < figure::first_switch) {
      prop.key = fmt::format("obstacle_{}", part - 1);
      prop.name = scene.obstacles.at(part - 1);
      prop.moves = true;
      prop.at = [&scene, &space, index = part - 1](double time) {
        const glm::vec4 pose = figure::pose_of(scene.set.obstacles[index], time, scene.origin);
        return Placement{space.place(to_scene({pose.x, pose.y, 0}, scene)),
                         space.heading(std::atan2(pose.w, pose.z))};
      };
    } else {
      const std::size_t bit = part - figure::first_switch;
      const std::size_t signals = scene.signals.size();
      prop.key =
          bit < signals ? fmt::format("hazard_{}", bit) : fmt::format("door_{}", bit - signals);
      prop.name = bit < signals ? scene.signals[bit] : scene.doors.at(bit - signals);
      switches_.at(bit) = set.size();
    }
    set.push_back(std::move(prop));
  }

  for (const Camera& camera : scene.set.cameras) {
    const auto at = [&scene, &space, &camera](double time) {
      return placement_of(figure::view_at(camera, time, scene.origin), scene, space);
    };
    cameras.push_back(
        {fmt::format("camera_{}", cameras.size()), camera.name, {}, at, camera.keys.size() > 1});
  }
  const Placement overview = placement_of(figure::overview(scene, {}), scene, space);
  cameras.push_back({"overview", "overview", {}, [overview](double) { return overview; }});

  const auto direction = static_cast<float>(glm::radians(scene.set.look.sun_direction));
  const auto elevation = static_cast<float>(glm::radians(scene.set.look.sun_elevation));
  const glm::vec3 towards(glm::vec2(std::cos(direction), std::sin(direction)) * std::cos(elevation),
                          std::sin(elevation));
  sun = placement_of({towards, {0, 0, 0}}, scene, space).turn;
}

void Staging::observe(std::int64_t number, const Frame& frame) {
  first = std::exchange(has_frames_, true) ? first : number;
  last = number;
  std::vector<bool> on = frame.signals_on;
  on.insert(on.end(), frame.doors_shut.begin(), frame.doors_shut.end());
  for (std::size_t bit = 0; bit < on.size(); ++bit) {
    if (!switches_.at(bit)) continue;
    auto& shown = set[*switches_[bit]].shown;
    if (shown.empty() || shown.back().second != on[bit]) shown.emplace_back(number, on[bit]);
  }
}

void Staging::follow(const Prop& prop, double fps,
                     const std::function<void(std::int64_t, const Placement&)>& take) const {
  glm::quat before(1, 0, 0, 0);
  for (std::int64_t number = first; number <= last; ++number) {
    Placement now = prop.at(static_cast<double>(number) / fps);
    before = now.turn = glm::dot(now.turn, before) < 0 ? -now.turn : now.turn;
    take(number, now);
  }
}

}  // namespace throng::exports
