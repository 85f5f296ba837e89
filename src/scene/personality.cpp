#include "scene/personality.hpp"

#include <algorithm>

#include "scene/names.hpp"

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
  field.expect_keys(keys::personality());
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

Spread read_spread(const TomlValue& field, const Range& range, bool may_be_normal) {
  if (field.is(Kind::table) && may_be_normal) {
    field.expect_keys(keys::speed());
    const double mean = field.require("mean", "mean = NUMBER").number(range);
    const double sd = field.require("sd", "sd = NUMBER").number({0, range.high, range.unit});
    return {std::max(mean - 2.5 * sd, range.low), std::min(mean + 2.5 * sd, range.high), mean, sd};
  }
  const std::vector<TomlValue> items = field.items();
  if (field.is(Kind::table) || (field.is(Kind::list) && items.size() != 2)) {
    field.must_be(may_be_normal ? "a number, a range [low, high], or { mean, sd }"
                                : "a number, or a range [low, high]");
  }
  const Spread spread{items.front().number(range), items.back().number(range)};
  if (spread.low > spread.high) {
    field.must_be("a range with its lower end first");
  }
  return spread;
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

void read_feelings(const TomlValue& top, MindSpec& minds) {
  if (const auto table = top.find("panic")) {
    table->expect_keys(keys::panic());
    table->read("duration", ranges::panic_time, minds.panic.duration);
    table->read("falls", minds.panic.falls);
    table->read("get_up", ranges::share, minds.panic.get_up);
    if (const auto down = table->find("down")) {
      minds.panic.down = read_spread(*down, ranges::time);
    }
  }
  if (const auto table = top.find("contagion")) {
    table->expect_keys(keys::contagion());
    Contagion& contagion = minds.contagion.emplace();
    table->read("range", ranges::sight, contagion.range);
    table->read("incubation", ranges::time, contagion.incubation);
    if (const auto dose = table->find("dose")) {
      contagion.dose = read_spread(*dose, ranges::time, true);
    }
  }
}

}  // namespace throng::scene
