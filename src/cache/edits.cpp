// Edits: who is hidden, moved, retimed or recoloured. The frames under them stay as they are.

#include <map>
#include <utility>

#include "cache/attributes.hpp"
#include "cache/frame_sampler.hpp"
#include "cache/frame_source.hpp"
#include "cache/id_set.hpp"
#include "scene/names.hpp"
#include "scene/values.hpp"
#include "world/region.hpp"

namespace throng::cache {
namespace {

using scene::TomlValue;

/// Time t shows what happened at (t - `delay`) times `speed`.
struct Timing {
  double delay = 0, speed = 1;

  auto operator<=>(const Timing&) const = default;
};

struct Change {
  bool hides = false;
  Point move;
  Timing timing;
};

IdSet listed_ids(const TomlValue& list, std::int64_t people) {
  IdSet::Builder chosen;
  for (const TomlValue& item : list.items()) {
    const std::vector<TomlValue> ends = item.items();
    if (ends.empty() || ends.size() > 2 ||
        ends.front().whole_number(people - 1) > ends.back().whole_number(people - 1)) {
      list.must_be("ids, or ranges of them, such as [4, 9, [20, 35]]");
    }
    chosen.add({ends.front().value().integer, ends.back().value().integer + 1});
  }
  return chosen.finish();
}

/// Those who are in the region at the time `at`, or without that, in any frame.
IdSet ids_in_region(const TomlValue& table, const TomlValue& area, FrameSource& take) {
  const world::Wkt wkt = scene::read_wkt(area, "the region");
  if (!wkt.shape().points.empty()) area.must_be("polygons");
  const scene::Ground checked(wkt, 1);
  const world::Region region(checked.walkable().polygons);
  std::int64_t first = take.first;
  std::int64_t last = take.last;
  if (const auto at = table.find("at")) {
    first = last = std::llround(take.fps * at->number({static_cast<double>(first) / take.fps,
                                                       static_cast<double>(last) / take.fps, "s"}));
  }
  IdSet::Builder chosen;
  for (std::int64_t number = first; number <= last; ++number) {
    for (const Person& person : take.frame(number).people) {
      const world::Point place = world::Point{person.x, person.y} - checked.origin();
      if (region.box().overlaps({place, place}) && region.contains(place)) chosen.add(person.id);
    }
  }
  return chosen.finish();
}

/// Those who meet all of an edit's conditions.
IdSet chosen_by(const TomlValue& table, FrameSource& take) {
  IdSet ids({0, take.info.people});
  if (const auto name = table.find("crowd")) {
    const CrowdInfo& crowd = take.info.crowds[static_cast<std::size_t>(
        scene::read_reference(*name, "crowd", take.info.crowds))];
    ids = IdSet({crowd.first_id, crowd.first_id + crowd.people});
  }
  if (const auto list = table.find("ids"))
    ids = ids.shared_with(listed_ids(*list, take.info.people));
  if (const auto area = table.find("region")) {
    ids = ids.shared_with(ids_in_region(table, *area, take));
  } else if (const auto at = table.find("at")) {
    at->where().fail("at says when people are in a region: add region, or remove at");
  }
  return ids;
}

Change read_change(const TomlValue& table) {
  Change change;
  table.read("hide", change.hides);
  table.read("delay", {-limits::max_duration, limits::max_duration, "s"}, change.timing.delay);
  table.read("speed", {0.1, 10, "times"}, change.timing.speed);
  if (const auto move = table.find("move")) {
    const std::vector<TomlValue> parts = move->items();
    if (parts.size() != 2) move->must_be("a distance [x, y], such as [2, -0.5]");
    const scene::Range range{-limits::world_side, limits::world_side, "m"};
    change.move = {parts[0].number(range), parts[1].number(range)};
  }
  if (std::ranges::none_of(std::array{"hide", "delay", "speed", "move", "colour"},
                           [&](const char* key) { return table.find(key).has_value(); })) {
    table.where().fail("this edit changes nothing: add hide, move, delay, speed or colour");
  }
  return change;
}

class Edited final : public FrameSource {
 public:
  Edited(std::unique_ptr<FrameSource> source, const TomlValue& top)
      : FrameSource(*source), changes_(std::make_shared<IdMap<Change>>(info.people)) {
    for (const TomlValue& table : top.tables("edit", limits::edits)) apply(table, *source);
    for (const Change& change : changes_->values()) {
      if (change.hides || readers_.contains(change.timing)) continue;
      if (std::ssize(readers_) > limits::retimings) {
        top.where().fail(
            fmt::format("the edits come to more than {} different timings, which is the limit",
                        limits::retimings));
      }
      readers_.emplace(change.timing, source->clone());
    }
    for (const auto& entry : readers_) {
      const double end =
          static_cast<double>(source->last) / entry.first.speed + entry.first.delay * fps;
      last = std::max(last,
                      static_cast<std::int64_t>(std::min(end + 1e-6, limits::max_duration * fps)));
    }
    info.duration = std::max(info.duration, static_cast<double>(last) / fps);
    readers_.insert_or_assign(Timing{}, std::move(source));
  }

  Edited(const Edited& other) : FrameSource(other), changes_(other.changes_) {
    for (const auto& [timing, reader] : other.readers_) readers_.emplace(timing, reader->clone());
  }

  Frame frame(std::int64_t number) override {
    FrameSource& source = *readers_.at({});
    const Frame on_time = source.frame(std::min(number, source.last));
    Frame frame = without_people(on_time);
    frame.time = static_cast<double>(number) / fps;
    for (const auto& entry : readers_) {
      const Timing timing = entry.first;
      const auto is_shown = [&](const Person& person) {
        const Change& change = changes_->of(person.id);
        return !change.hides && change.timing == timing;
      };
      frame = merged(std::move(frame),
                     timing == Timing{} && number <= source.last
                         ? filtered(on_time, is_shown)
                         : filtered(retimed(*entry.second, timing, number), is_shown));
    }
    for (Person& person : frame.people) {
      const Point move = changes_->of(person.id).move;
      person.x += move.x;
      person.y += move.y;
    }
    return frame;
  }

  [[nodiscard]] std::unique_ptr<FrameSource> clone() const override {
    return std::make_unique<Edited>(*this);
  }

 private:
  void apply(const TomlValue& table, FrameSource& source) {
    table.expect_keys({"ids", "crowd", "region", "at", "hide", "move", "delay", "speed", "colour"});
    const Change more = read_change(table);
    const IdSet ids = chosen_by(table, source);
    if (ids.empty()) info.warnings.push_back(table.where().say("this edit applies to nobody"));
    changes_->update(ids, [&](Change& change, std::int64_t id) {
      change = {table.find("hide") ? more.hides : change.hides,
                {change.move.x + more.move.x, change.move.y + more.move.y},
                {change.timing.delay + more.timing.delay, change.timing.speed * more.timing.speed}};
      if (std::hypot(change.move.x, change.move.y) > 2 * limits::world_side ||
          !(change.timing.speed >= 0.01 && change.timing.speed <= 10)) {
        table.where().fail(fmt::format(
            "with the edits before it, this one takes person {} too far or too fast", id));
      }
    });
    if (const auto colour = table.find("colour")) {
      if (std::ssize(info.set.tints) == limits::tints)
        colour->where().fail(fmt::format("at most {} edits may give a colour", limits::tints));
      add_tint(info.set.tints, scene::read_colour(*colour), ids);
    }
  }

  /// Before the first frame and after the last, people stand as they are in that.
  static Frame retimed(FrameSource& reader, Timing timing, std::int64_t number) {
    const double wanted = (static_cast<double>(number) - timing.delay * reader.fps) * timing.speed;
    const double place =
        std::clamp(wanted, static_cast<double>(reader.first), static_cast<double>(reader.last));
    const auto before = static_cast<std::int64_t>(place + 1e-6);
    Frame frame = reader.frame(before);
    if (const double share = place - static_cast<double>(before); share > 1e-6)
      frame = cache::blend(frame, reader.frame(before + 1), share, reader.info.attributes);
    const auto pace = static_cast<float>(place == wanted ? timing.speed : 0);
    for (Person& person : frame.people) {
      person.vx *= pace;
      person.vy *= pace;
    }
    return frame;
  }

  std::shared_ptr<IdMap<Change>> changes_;  ///< Clones share it.
  std::map<Timing, std::unique_ptr<FrameSource>> readers_;
};

}  // namespace

std::unique_ptr<FrameSource> edited(std::unique_ptr<FrameSource> take, const TomlValue& top) {
  return std::make_unique<Edited>(std::move(take), top);
}

}  // namespace throng::cache
