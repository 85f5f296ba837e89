#include "engine/checkpoint/people.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "bake/common.hpp"
#include "base/limits.hpp"

namespace throng::engine {
namespace {

using bake::at;
using bake::size_of;

/// A leg of a journey: of the person's own, of that of someone who has nowhere to go, or of that of
/// the state with this number.
struct Stretch {
  static constexpr int own = -1, idle = -2;
  int journey;
  int legs_left;
  int goal;  ///< A hash of the outline that the leg leads to, or 0.
};

class Itineraries {
 public:
  explicit Itineraries(const bake::Baked& scene) : scene_(scene) {}

  [[nodiscard]] std::optional<Stretch> stretch_of(const kernels::Arrival& who, int leg) {
    for (int k = 0; k < size_of(scene_.minds.states) + 2; ++k) {
      const int journey = k < 2 ? (k == 0 ? Stretch::own : Stretch::idle) : k - 2;
      const std::vector<int>& legs = legs_of(who, journey);
      if (const auto found = std::ranges::find(legs, leg); found != legs.end()) {
        return Stretch{journey, static_cast<int>(legs.end() - found) - 1, goal_of(leg)};
      }
    }
    return {};
  }

  /// Another bake may have cut the journey into other legs, or lead a state along the person's own.
  [[nodiscard]] std::optional<int> leg_at(const kernels::Arrival& who, Stretch stretch) {
    if (stretch.journey < Stretch::idle || stretch.journey >= size_of(scene_.minds.states) ||
        stretch.legs_left < 0) {
      return {};
    }
    const std::vector<int>& legs = legs_of(who, stretch.journey);
    if (legs.empty()) {
      return stretch.journey >= 0 ? leg_at(who, {Stretch::own, stretch.legs_left, stretch.goal})
                                  : std::nullopt;
    }
    const int as_counted = std::max(size_of(legs) - 1 - stretch.legs_left, 0);
    for (int away = 0; stretch.goal != 0 && away < size_of(legs); ++away) {
      for (const int k : {as_counted - away, as_counted + away}) {
        if (k >= 0 && k < size_of(legs) && goal_of(at(legs, k)) == stretch.goal) return at(legs, k);
      }
    }
    return at(legs, as_counted);
  }

 private:
  int goal_of(int index) {
    const kernels::Leg& leg = at(scene_.routes.legs, index);
    if (!leg.has_outline()) {
      return 0;
    }
    const auto [found, is_new] = goals_.try_emplace(index);
    if (is_new) {
      const auto first = scene_.routes.edges.begin() + leg.first_edge;
      StateHash hash;
      hash.add_words(std::vector(first, first + leg.edges));
      found->second = static_cast<int>(hash.value() | 1U);
    }
    return found->second;
  }

  const std::vector<int>& legs_of(const kernels::Arrival& who, int journey) {
    const bake::Minds& minds = scene_.minds;
    int first = journey == Stretch::own ? who.leg : minds.idle_leg;
    if (journey >= 0) {
      first =
          at(minds.state_legs, kernels::crowd_with(who.profile) * size_of(minds.states) + journey);
    }
    const auto [found, is_new] = chains_.try_emplace(first);
    std::vector<int>& legs = found->second;
    for (int leg = first; is_new && leg >= 0 && legs.size() < scene_.routes.legs.size();
         leg = at(scene_.routes.legs, leg).next) {
      legs.push_back(leg);
    }
    return legs;
  }

  const bake::Baked& scene_;
  std::map<int, std::vector<int>> chains_;  ///< By first leg.
  std::map<int, int> goals_;                ///< By leg.
};

int walked(int leg) { return leg < 0 ? kernels::settled(leg) : leg; }

int panic_profile(const bake::Baked& scene, const kernels::Arrival& who) {
  return scene.minds.period > 0 ? scene.minds.first_panic_profile + kernels::crowd_with(who.profile)
                                : who.profile;
}

/// Format 1 has the numbers themselves, and everyone's headway or nobody's.
void get_numbered(const CheckpointReader& file, const bake::Baked& scene, Resumption& resumption) {
  const std::vector<int>& ids = resumption.ids;
  resumption.legs = file.get<int>("leg", ids.size());
  resumption.profiles = file.get<int>("profile", ids.size());
  std::vector<kernels::Headway> headways;
  if (file.has("headways")) {
    headways.resize(static_cast<std::size_t>(scene.info.people));
    get_words(file, "headways", headways);
  }
  Itineraries itineraries(scene);
  for (std::size_t k = 0; k < ids.size(); ++k) {
    const kernels::Arrival who = scene.people.roster.arrival(ids[k]);
    const int profile = resumption.profiles[k];
    file.require(profile == who.profile || profile == panic_profile(scene, who), "profile");
    file.require(itineraries.stretch_of(who, walked(resumption.legs[k])).has_value(), "leg");
    resumption.headways[k] = headways.empty() ? kernels::Headway{} : at(headways, ids[k]);
  }
}

}  // namespace

void put_people(CheckpointWriter& file, const bake::Baked& scene,
                const std::vector<Progress>& people) {
  std::vector<int> journeys;
  std::vector<int> legs_left;
  std::vector<int> goals;
  std::vector<std::uint8_t> settled;
  std::vector<std::uint8_t> panics;
  Itineraries itineraries(scene);
  for (const Progress& person : people) {
    const kernels::Arrival who = scene.people.roster.arrival(person.id);
    const Stretch stretch = itineraries.stretch_of(who, walked(person.leg)).value();
    journeys.push_back(stretch.journey);
    legs_left.push_back(stretch.legs_left);
    goals.push_back(stretch.goal);
    settled.push_back(person.leg < 0 ? 1 : 0);
    panics.push_back(person.profile == who.profile ? 0 : 1);
  }
  file.put("journey", journeys);
  file.put("legs_left", legs_left);
  file.put("leg_goal", goals);
  file.put("settled", settled);
  file.put("walks_in_panic", panics);
}

void get_people(const CheckpointReader& file, const bake::Baked& scene,
                const Attendance& attendance, Resumption& resumption) {
  const auto count = static_cast<std::size_t>(resumption.counters.filled);
  resumption.ids = file.get<int>("id", count);
  resumption.headways.resize(count);
  int last = -1;
  for (const int id : resumption.ids) {
    file.require(
        id > std::exchange(last, id) && id < scene.info.people && attendance.has_entered(scene, id),
        "id");
  }
  if (file.version() == 1) {
    get_numbered(file, scene, resumption);
    return;
  }
  const auto journeys = file.get<int>("journey", count);
  const auto legs_left = file.get<int>("legs_left", count);
  const auto goals = file.get<int>("leg_goal", count);
  const auto settled = file.get<std::uint8_t>("settled", count);
  const auto panics = file.get<std::uint8_t>("walks_in_panic", count);
  Itineraries itineraries(scene);
  for (std::size_t k = 0; k < count; ++k) {
    const kernels::Arrival who = scene.people.roster.arrival(resumption.ids[k]);
    const int leg = itineraries.leg_at(who, {journeys[k], legs_left[k], goals[k]}).value_or(-1);
    file.require(leg >= 0, "journey");
    resumption.legs.push_back(settled[k] != 0 ? kernels::settled(leg) : leg);
    resumption.profiles.push_back(panics[k] != 0 ? panic_profile(scene, who) : who.profile);
  }
  if (resumption.has_same_bake) {
    get_words(file, baked_part("headways"), resumption.headways);
  }
}

void check_body(const CheckpointReader& file, const bake::Baked& scene, int id,
                kernels::Float2 position, double radius, double top_speed) {
  const kernels::Arrival who = scene.people.roster.arrival(id);
  const bool thinks = scene.minds.period > 0;
  file.require(radius == at(scene.people.profiles, who.profile).radius ||
                   (thinks && radius == kernels::lying_radius),
               "radius");
  // A group, a formation or a program can ask for any speed, and a mind for many.
  const bool is_paced =
      scene.streets.has_groups || !scene.routes.marches.empty() || file.has("commands");
  file.require(top_speed == who.top_speed ||
                   (top_speed <= limits::max_speed &&
                    (is_paced ? top_speed > 0 : thinks && top_speed >= 0.5 * who.top_speed)),
               "top_speed");
  const world::Point place{position.x, position.y};
  file.require(scene.ground.region().box().overlaps({place, place}), "position");
}

std::optional<std::string> part_with(const CheckpointReader& file, const bake::Column& column) {
  const bool is_former = file.version() == 1 && column.info.former != nullptr;
  std::string name = is_former ? column.info.former : column.name;
  return column.info.saved && file.has(name) ? std::optional(std::move(name)) : std::nullopt;
}

}  // namespace throng::engine
