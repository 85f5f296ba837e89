#include "scene/personality.hpp"

#include "scene/names.hpp"
#include "scene/values.hpp"

namespace throng::scene {
namespace {

using Kind = Value::Kind;

struct Preset {
  std::string name;
  Personality traits;
};

/// Patience, politeness, panic, mobility, reaction and talkativeness.
std::vector<Preset> presets() {
  return {{"ordinary", {}},
          {"calm", {{60, 180}, {0.7, 1}, {0, 0.2}, {1, 1}, {1, 3}, {0.5, 0.5}}},
          {"hurried", {{3, 10}, {0, 0.6}, {0.1, 0.7}, {1.1, 1.25}, {0.3, 1}, {0.2, 0.2}}},
          {"nervous", {{5, 20}, {0.3, 0.8}, {0.6, 1}, {1, 1}, {0.2, 0.8}, {0.7, 0.7}}},
          {"elderly", {{60, 180}, {0.7, 1}, {0.1, 0.6}, {0.55, 0.8}, {2, 5}, {0.6, 0.6}}}};
}

Personality preset_named(const TomlValue& field) {
  return presets()[field.choice(names_of(presets()))].traits;
}

Personality read_personality(const TomlValue& field) {
  if (field.is(Kind::text)) {
    return preset_named(field);
  }
  if (!field.is(Kind::table)) {
    field.must_be(
        R"(a preset, such as "calm", or a table, such as { like = "calm", patience = 10 })");
  }
  field.expect_keys(personality_keys());
  const auto like = field.find("like");
  Personality traits = like ? preset_named(*like) : Personality{};
  const auto read = [&](const char* key, const Range& range, Spread& trait) {
    if (const auto given = field.find(key)) {
      trait = read_spread(*given, range, true);
    }
  };
  read("patience", ranges::time, traits.patience);
  read("politeness", ranges::share, traits.politeness);
  read("panic", ranges::share, traits.panic);
  read("mobility", ranges::mobility, traits.mobility);
  read("reaction", ranges::time, traits.reaction);
  read("talkative", ranges::share, traits.talkative);
  return traits;
}

}  // namespace

Names personality_keys() {
  return {"like", "patience", "politeness", "panic", "mobility", "reaction", "talkative"};
}

Mindset read_mindset(const TomlValue& table, const MindSpec& minds) {
  Mindset mindset;
  if (const auto personality = table.find("personality")) {
    mindset.personality = read_personality(*personality);
  }
  if (const auto state = table.find("state")) {
    mindset.state = read_reference(*state, "[[state]]", minds.states);
  }
  table.read("knowledge", ranges::share, mindset.knowledge);
  table.read("leaders", ranges::share, mindset.leaders);
  table.read("carriers", ranges::share, mindset.carriers);
  if (const auto carriers = table.find("carriers"); carriers && !minds.contagion) {
    carriers->where().fail(
        "there is nothing to carry: add a [contagion] table, which may be empty");
  }
  return mindset;
}

}  // namespace throng::scene
