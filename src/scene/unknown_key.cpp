#include "scene/unknown_key.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "scene/block.hpp"
#include "scene/camera.hpp"
#include "scene/character.hpp"
#include "scene/city.hpp"
#include "scene/crowd.hpp"
#include "scene/formation.hpp"
#include "scene/guide.hpp"
#include "scene/look.hpp"
#include "scene/markers.hpp"
#include "scene/models.hpp"
#include "scene/obstacle.hpp"
#include "scene/personality.hpp"
#include "scene/pressure.hpp"
#include "scene/read.hpp"
#include "scene/routing.hpp"
#include "scene/state.hpp"
#include "scene/stroke.hpp"
#include "scene/values.hpp"
#include "scene/world.hpp"
#include "scene/zone.hpp"

namespace throng::scene {
namespace {

bool contains(const Names& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

std::string way_out_of_unknown(const std::string& key, const Names& known) {
  // A key that several tables have is sent to the first of them.
  std::vector<std::pair<Names, std::string>> homes{
      {top_keys(), "at the top of the file, above the first heading"},
      {world_keys(), "under [world]"},
      {routing_keys(), "under [routing]"},
      {city_keys(), "under [city]"},
      {crowd_keys(), "under a [[crowd]]"},
      {normal_keys(), "in a crowd's speed = { ... }"}};
  const auto tables = model_tables();
  for (auto table = tables.rbegin(); table != tables.rend(); ++table) {
    homes.emplace_back(table->second, fmt::format("in a crowd's {} = {{ ... }}", table->first));
  }
  homes.insert(homes.end(), {{circling_keys(), "in a crowd's circling = { ... }"},
                             {pressure_keys(), "under [pressure]"},
                             {obstacle_keys(), "under an [[obstacle]]"},
                             {markers_keys(), "under [markers]"},
                             {stroke_keys(), "under a [[stroke]]"},
                             {look_keys(), "under [look]"},
                             {personality_keys(), "in a crowd's personality = { ... }"},
                             {state_keys(), "under a [[state]]"},
                             {transition_keys(), "in one of a state's next = [{ ... }]"},
                             {guide_keys(), "under a [[guide]]"},
                             {formation_keys(), "in a crowd's formation = { ... }"},
                             {zone_keys(), "under a [[zone]]"},
                             {character_keys(), "under [character]"},
                             {block_keys(), "under a [[block]]"},
                             {camera_keyframe_keys(), "in one of a camera's keyframes"}});
  for (const kernels::ModelInfo& model : kernels::all_models()) {
    if (key == model.name && contains(known, model.table)) {
      return fmt::format("that model takes its keys from {} = {{ ... }}", model.table);
    }
  }
  for (const auto& [names, place] : homes) {
    if (contains(names, key)) {
      return "it belongs " + place;
    }
  }
  return suggest(key, known);
}

}  // namespace throng::scene
