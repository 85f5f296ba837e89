#include "scene/summary.hpp"

#include "scene/names.hpp"
#include "scene/set.hpp"
#include "scene/words.hpp"

namespace throng::scene {
namespace {

std::string destination_of(const Spec& spec, const Crowd& crowd) {
  std::string words;
  if (!crowd.goal.empty()) {
    words = in_words(crowd.goal, spec.goals);
  } else if (!crowd.goal_area.empty()) {
    words = "a point each in their goal_area";
  } else if (crowd.wanders) {
    words = crowd.trip ? "wandering, and then indoors" : "wandering";
  } else if (crowd.heading) {
    words = fmt::format("heading ({:.2f}, {:.2f})", crowd.heading->x, crowd.heading->y);
  }
  if (std::ranges::any_of(crowd.rows, &Row::has_destination)) {
    words = "goals of their own" + (words.empty() ? "" : ", or " + words);
  }
  for (const GoalChoice& via : crowd.via) {
    words += (&via == crowd.via.data() ? ", after " : " and then ") + in_words(via, spec.goals);
  }
  if (crowd.guide) {
    words += fmt::format("{}{}along guide \"{}\"", words.empty() ? "" : ", after going ",
                         crowd.formation ? "in formation " : "",
                         spec.guides[static_cast<std::size_t>(*crowd.guide)].name);
  }
  if (crowd.circling) {
    words += fmt::format("{} {} lap{} round {}", crowd.via.empty() ? ", after" : " and then",
                         crowd.circling->laps, crowd.circling->laps == 1 ? "" : "s",
                         in_words(crowd.circling->centre, spec.origin));
  }
  if (const auto state = crowd.mindset.state) {
    words += fmt::format("{}at first in state \"{}\"", words.empty() ? "" : ", ",
                         spec.minds.states[static_cast<std::size_t>(*state)].name);
  }
  return words;
}

std::string markers_in_words(const Spec& spec) {
  const MarkerSettings& markers = spec.markers;
  std::string words = fmt::format("{} a m²", markers.density);
  if (const auto& image = markers.image) {
    words += fmt::format("; an image from {} to {}, with {} for white",
                         in_words(image->low, spec.origin), in_words(image->high, spec.origin),
                         image->white);
  }
  if (const std::size_t strokes = markers.strokes.size(); strokes > 0) {
    words += fmt::format("; {} stroke{}", strokes, strokes == 1 ? "" : "s");
  }
  return words;
}

}  // namespace

SceneInfo summarise(const Spec& spec) {
  SceneInfo info;
  info.duration = spec.duration;
  info.time_step = spec.time_step;
  info.seed = spec.seed;
  info.goals = names_of(spec.goals);
  info.obstacles = names_of(spec.movers);
  for (const Crowd& crowd : spec.crowds) {
    info.crowds.push_back({crowd.name, crowd.model, destination_of(spec, crowd), info.people,
                           crowd.count, crowd.radius});
    info.people += crowd.count;
  }
  if (std::ranges::any_of(spec.crowds,
                          [](const Crowd& crowd) { return crowd.model_info().needs_markers; })) {
    info.markers = markers_in_words(spec);
  }
  info.has_minds = spec.has_minds();
  info.has_contagion = spec.minds.contagion.has_value();
  info.doors = names_of(spec.minds.doors);
  info.signals = names_of(spec.minds.signals);
  info.states = names_of(spec.minds.states);
  info.places = names_of(spec.minds.places);
  for (const Measure& measure : spec.measures) {
    (measure.area.polygons.empty() ? info.lines : info.areas).push_back(measure.name);
  }
  info.warnings = spec.warnings;
  info.origin = {spec.origin.x, spec.origin.y};
  if (spec.geographic_origin) {
    info.geographic_origin = {spec.geographic_origin->x, spec.geographic_origin->y};
  }
  info.set = set_of(spec);
  return info;
}

}  // namespace throng::scene
