#include "import/map/levels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"

namespace throng::imports {
namespace {

/// The range of the key `level`.
constexpr double lowest_level = -100, highest_level = 300;

/// As in "2", "-0.5", "G", "L2", "2F", "Level 2" and "B1".
std::optional<double> level_in(const std::string& name) {
  if (is_one_of(name, {"g", "gf", "eg", "ground", "ground floor"})) {
    return 0;
  }
  const std::size_t start = std::min(name.find_first_of("-0123456789"), name.size());
  const std::size_t end = std::min(name.find_first_not_of("-.0123456789", start), name.size());
  const std::string letters(trim(name.substr(0, start) + name.substr(end)));
  const auto number = to_number(name.substr(start, end - start));
  const bool is_below = is_one_of(letters, {"b", "ug", "basement"});
  if (!number || *number < lowest_level || *number > highest_level ||
      (!is_below && !is_one_of(letters, {"", "l", "f", "og", "level", "floor"}))) {
    return std::nullopt;
  }
  return (is_below ? -*number : *number) + 0.0;
}

/// As in "0;1", "[0,1]" and "-1-2". Empty if a part is no level.
std::set<double> levels_in(std::string text) {
  std::erase_if(text, [](char letter) { return letter == '[' || letter == ']' || letter == '"'; });
  std::set<double> levels;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find_first_of(";,", start), text.size());
    const std::string part = fold(trim(std::string_view(text).substr(start, end - start)));
    const std::size_t dash = part.find('-', 1);
    const auto whole = level_in(part);
    const auto first = whole ? whole : level_in(part.substr(0, dash));
    const auto last = whole ? whole : level_in(part.substr(dash + 1));
    if (!first || !last) {
      return {};
    }
    for (double level = std::min(*first, *last); level <= std::max(*first, *last); ++level) {
      levels.insert(level);
    }
  }
  return levels;
}

/// What a feature calls its storey. IMDF has an id, which a feature of the type "level" explains.
std::string label_of(const Tags& tags, const Tags& ordinals) {
  for (const char* key : {"level", "ordinal", "floor", "storey", "level_id", "floor_id"}) {
    if (const auto found = tags.find(key); found != tags.end()) {
      return found->first == "level_id" && ordinals.contains(found->second)
                 ? ordinals.at(found->second)
                 : found->second;
    }
  }
  return "";
}

struct Storeys {
  std::vector<std::set<double>> of_feature;
  std::map<double, std::string> names;  ///< Of those that have no number in the file.
};

/// Storeys with no number get the free ones from 0 up, in the order of the file.
Storeys number_storeys(const std::vector<Feature>& features) {
  Tags ordinals;
  for (const Feature& feature : features) {
    if (feature.tags.contains("ordinal") && feature.tags.contains("id")) {
      ordinals[feature.tags.at("id")] = feature.tags.at("ordinal");
    }
  }
  Storeys storeys;
  std::set<double> taken;
  for (const Feature& feature : features) {
    const std::set<double>& own =
        storeys.of_feature.emplace_back(levels_in(label_of(feature.tags, ordinals)));
    taken.insert(own.begin(), own.end());
  }
  std::map<std::string, double> numbers;
  double next = 0;
  for (std::size_t k = 0; k < features.size(); ++k) {
    std::set<double>& own = storeys.of_feature[k];
    if (const std::string label = label_of(features[k].tags, ordinals);
        own.empty() && !label.empty()) {
      if (!numbers.contains(label)) {
        while (!taken.insert(next).second) ++next;
        numbers[label] = next;
        storeys.names[next] = label;
      }
      own.insert(numbers[label]);
    }
    own.merge(levels_in(value_of(features[k].tags, "repeat_on")));
  }
  return storeys;
}

std::string listed(const std::set<double>& levels, const Storeys& storeys) {
  constexpr std::size_t most = 20;
  Names words;
  for (const double level : levels) {
    const auto name = storeys.names.find(level);
    words.push_back(fmt::format(
        "{}{}", level, name == storeys.names.end() ? "" : " (" + quote(name->second) + ")"));
  }
  if (words.size() > most) {
    words.erase(words.begin() + most, words.end() - 1);
    words[most - 1] = "...";
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

}  // namespace

std::vector<Feature> on_chosen_level(std::vector<Feature> features,
                                     bool (*makes_a_storey)(const Feature&), const PlanFile& file) {
  const Storeys storeys = number_storeys(features);
  std::set<double> levels;
  for (std::size_t k = 0; k < features.size(); ++k) {
    if (makes_a_storey(features[k])) {
      levels.insert(storeys.of_feature[k].begin(), storeys.of_feature[k].end());
    }
  }
  if (levels.empty()) {
    levels.insert(0);
  }
  const double ground = levels.contains(0) ? 0 : *levels.begin();
  const double chosen = file.options.level.value_or(ground);
  if (!levels.contains(chosen)) {
    file.where().fail(fmt::format("it has no level {}: set level in [world] to one of {}", chosen,
                                  listed(levels, storeys)));
  }
  levels.erase(chosen);
  if (!levels.empty() && !file.options.level) {
    file.warnings.push_back(file.where().say(fmt::format(
        "level {} is read, and the others are left out: set level in [world] to one of {}",
        listed({chosen}, storeys), listed(levels, storeys))));
  }
  std::vector<Feature> kept;
  for (std::size_t k = 0; k < features.size(); ++k) {
    const std::set<double>& own = storeys.of_feature[k];
    if (own.empty() ? chosen == ground || !is_entrance(features[k].tags) : own.contains(chosen)) {
      kept.push_back(std::move(features[k]));
    }
  }
  return kept;
}

}  // namespace throng::imports
