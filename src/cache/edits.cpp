// Edits: who is hidden, moved, retimed or recoloured. The frames under them stay as they are.

#include <map>
#include <numeric>
#include <utility>

#include "cache/frame_sampler.hpp"
#include "cache/frame_source.hpp"
#include "scene/crowd.hpp"
#include "scene/names.hpp"
#include "scene/read_look.hpp"
#include "world/region.hpp"

namespace throng::cache {
namespace {

using scene::TomlValue;
using Ids = std::vector<std::int32_t>;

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

std::vector<bool> listed_ids(const TomlValue& list, std::int64_t people) {
  std::vector<bool> chosen(static_cast<std::size_t>(people));
  for (const TomlValue& item : list.items()) {
    const std::vector<TomlValue> ends = item.items();
    if (ends.empty() || ends.size() > 2 ||
        ends.front().whole_number(people - 1) > ends.back().whole_number(people - 1)) {
      list.must_be("ids, or ranges of them, such as [4, 9, [20, 35]]");
    }
    std::fill(chosen.begin() + ends.front().value().integer,
              chosen.begin() + ends.back().value().integer + 1, true);
  }
  return chosen;
}

/// Those who are in the region at the time `at`, or without that, in any frame.
std::vector<bool> ids_in_region(const TomlValue& table, const TomlValue& area, FrameSource& take) {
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
  std::vector<bool> chosen(static_cast<std::size_t>(take.info.people));
  for (std::int64_t number = first; number <= last; ++number) {
    for (const Person& person : take.frame(number).people) {
      const world::Point place = world::Point{person.x, person.y} - checked.origin();
      if (region.box().overlaps({place, place}) && region.contains(place))
        chosen[static_cast<std::size_t>(person.id)] = true;
    }
  }
  return chosen;
}

/// Those who meet all of an edit's conditions.
Ids chosen_by(const TomlValue& table, FrameSource& take) {
  std::int64_t first = 0;
  std::int64_t count = take.info.people;
  if (const auto name = table.find("crowd")) {
    const CrowdInfo& crowd = take.info.crowds[static_cast<std::size_t>(
        scene::read_reference(*name, "crowd", take.info.crowds))];
    first = crowd.first_id;
    count = crowd.people;
  }
  Ids ids(static_cast<std::size_t>(count));
  std::iota(ids.begin(), ids.end(), static_cast<std::int32_t>(first));
  const auto keep = [&](const std::vector<bool>& chosen) {
    std::erase_if(ids, [&](std::int32_t id) { return !chosen[static_cast<std::size_t>(id)]; });
  };
  if (const auto list = table.find("ids")) keep(listed_ids(*list, take.info.people));
  if (const auto area = table.find("region")) {
    keep(ids_in_region(table, *area, take));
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
      : FrameSource(*source), changes_(static_cast<std::size_t>(info.people)) {
    for (const TomlValue& table : top.tables("edit", limits::edits)) apply(table, *source);
    for (const Change& change : changes_) {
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
    Frame frame = source.frame(std::min(number, source.last));
    frame.time = static_cast<double>(number) / fps;
    const std::vector<Person> on_time = std::exchange(frame.people, {});
    for (auto& [timing, reader] : readers_) {
      const auto done = std::ssize(frame.people);
      for (Person person : timing == Timing{} && number <= source.last
                               ? on_time
                               : retimed(*reader, timing, number)) {
        if (const Change& change = changes_[static_cast<std::size_t>(person.id)];
            !change.hides && change.timing == timing) {
          person.x += change.move.x;
          person.y += change.move.y;
          frame.people.push_back(person);
        }
      }
      std::ranges::inplace_merge(frame.people, frame.people.begin() + done, {}, &Person::id);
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
    const Ids ids = chosen_by(table, source);
    if (ids.empty()) info.warnings.push_back(table.where().say("this edit applies to nobody"));
    for (const std::int32_t id : ids) {
      Change& change = changes_[static_cast<std::size_t>(id)];
      change = {table.find("hide") ? more.hides : change.hides,
                {change.move.x + more.move.x, change.move.y + more.move.y},
                {change.timing.delay + more.timing.delay, change.timing.speed * more.timing.speed}};
      if (std::hypot(change.move.x, change.move.y) > 2 * limits::world_side ||
          !(change.timing.speed >= 0.01 && change.timing.speed <= 10)) {
        table.where().fail(fmt::format(
            "with the edits before it, this one takes person {} too far or too fast", id));
      }
    }
    if (const auto colour = table.find("colour")) {
      if (std::ssize(info.set.tints) == limits::tints)
        colour->where().fail(fmt::format("at most {} edits may give a colour", limits::tints));
      info.set.tints.push_back({scene::read_colour(*colour), ids});
    }
  }

  /// Before the first frame and after the last, people stand as they are in that.
  static std::vector<Person> retimed(FrameSource& reader, Timing timing, std::int64_t number) {
    const double wanted = (static_cast<double>(number) - timing.delay * reader.fps) * timing.speed;
    const double place =
        std::clamp(wanted, static_cast<double>(reader.first), static_cast<double>(reader.last));
    const auto before = static_cast<std::int64_t>(place + 1e-6);
    Frame frame = reader.frame(before);
    if (const double share = place - static_cast<double>(before); share > 1e-6)
      frame = cache::blend(frame, reader.frame(before + 1), share);
    const auto pace = static_cast<float>(place == wanted ? timing.speed : 0);
    for (Person& person : frame.people) {
      person.vx *= pace;
      person.vy *= pace;
    }
    return std::move(frame.people);
  }

  std::vector<Change> changes_;  ///< By id.
  std::map<Timing, std::unique_ptr<FrameSource>> readers_;
};

}  // namespace

std::unique_ptr<FrameSource> edited(std::unique_ptr<FrameSource> take, const TomlValue& top) {
  return std::make_unique<Edited>(std::move(take), top);
}

}  // namespace throng::cache
