#include "support.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "api/baked_scene.hpp"
#include "throng/error.hpp"

namespace throng::test {
namespace {

constexpr double square_side = 2;

double distance_to_wall(const std::array<double, 4>& wall, double x, double y) {
  const auto [ax, ay, bx, by] = wall;
  const double along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) /
                       ((bx - ax) * (bx - ax) + (by - ay) * (by - ay));
  const double share = std::clamp(along, 0.0, 1.0);
  return std::hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

}  // namespace

std::string ring(double x0, double y0, double x1, double y1) {
  return fmt::format("({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1})", x0, y0, x1, y1);
}

std::string box(double x0, double y0, double x1, double y1) {
  return "POLYGON (" + ring(x0, y0, x1, y1) + ")";
}

std::string room_with_door(double side, double door, double wall) {
  return fmt::format("GEOMETRYCOLLECTION ({}, {}, {})", box(0, 0, side, side),
                     box(side, (side - door) / 2, side + wall, (side + door) / 2),
                     box(side + wall, 0, side + 5, side));
}

std::filesystem::path shared_plan(const std::string& name) {
  const auto file = std::filesystem::path(THRONG_SOURCE_DIR) / "../shared/data/plans/wkt" / name;
  return std::filesystem::exists(file) ? file : std::filesystem::path();
}

Script::Script(const std::string& walkable, const std::string& keys) {
  add(fmt::format("format = 1;{};[world];walkable = '{}'", keys, walkable));
}

Script Script::from_file(const std::filesystem::path& plan, const std::string& keys) {
  return Script().add(fmt::format("format = 1;{};[world];file = '{}'", keys, plan.string()));
}

Script& Script::add(const std::string& keys) {
  text_ += keys + "\n";
  std::replace(text_.begin(), text_.end(), ';', '\n');
  return *this;
}

Script& Script::goal(const std::string& name, const std::string& area, const std::string& keys) {
  return add(fmt::format("[[goal]];name = '{}';area = '{}';{}", name, area, keys));
}

Script& Script::crowd(const std::string& area, const std::string& keys) {
  return add("[[crowd]];" + (area.empty() ? "" : "area = '" + area + "';") + keys);
}

Script& Script::people(const std::string& csv, const std::string& keys) {
  files_.push_back(csv);
  return add(fmt::format("[[crowd]];people = 'people{}.csv';{}", files_.size(), keys));
}

Scene Script::load(const SceneOverrides& overrides) const {
  struct Folder {
    std::filesystem::path path;
    ~Folder() { std::filesystem::remove_all(path); }
  };
  const Folder folder{std::filesystem::temp_directory_path() / fmt::format("throng-{}", getpid())};
  std::filesystem::create_directories(folder.path);
  for (std::size_t file = 0; file < files_.size(); ++file) {
    std::ofstream(folder.path / fmt::format("people{}.csv", file + 1)) << files_[file];
  }
  return Scene::parse(text_, folder.path / "scene.toml", overrides);
}

std::string Script::refusal() const {
  try {
    (void)load();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

BackendOptions on(Backend backend, int threads, const std::string& simd) {
  return {backend, threads, simd, true};
}

void play(Simulation& run, const std::function<void(const Frame&, const Frame&)>& watch,
          int stride) {
  for (Frame before = run.frame(); !run.finished() && !testing::Test::HasFatalFailure();) {
    run.advance(stride);
    Frame after = run.frame();
    watch(before, after);
    before = std::move(after);
  }
}

Simulation finish(const Scene& scene) {
  Simulation run(scene, on(Backend::cpu));
  run.advance(1'000'000'000);
  return run;
}

std::vector<Event> events_of(const Scene& scene) {
  Simulation run(scene, on(Backend::cpu));
  run.keep_events();
  run.advance(100'000'000);
  return run.take_events();
}

std::vector<Event> only(Event::Kind kind, std::vector<Event> events) {
  std::erase_if(events, [&](const Event& event) { return event.kind != kind; });
  return events;
}

void for_each_move(const Frame& before, const Frame& after,
                   const std::function<void(const Person&, const Person&)>& visit) {
  auto earlier = before.people.begin();
  for (const Person& person : after.people) {
    while (earlier != before.people.end() && earlier->id < person.id) {
      ++earlier;
    }
    if (earlier != before.people.end() && earlier->id == person.id) {
      visit(*earlier, person);
    }
  }
}

double distance(const Person& a, const Person& b) { return std::hypot(a.x - b.x, a.y - b.y); }

double closest_pair(const Frame& frame) {
  double closest = 1e9;
  for (const Spacing& spacing : spacings(frame, 2)) {
    closest = std::min(closest, spacing.nearest);
  }
  return closest;
}

std::vector<Spacing> spacings(const Frame& frame, double range) {
  std::vector<Person> people = frame.people;
  std::ranges::sort(people, {}, &Person::x);
  std::vector<Spacing> found;
  for (const Person& person : people) {
    found.push_back({range, 0, person.id});
  }
  for (std::size_t a = 0; a < people.size(); ++a) {
    for (std::size_t b = a + 1; b < people.size() && people[b].x - people[a].x < range; ++b) {
      if (std::abs(people[a].y - people[b].y) < range && distance(people[a], people[b]) < range) {
        for (const std::size_t k : {a, b}) {
          found[k] = {std::min(found[k].nearest, distance(people[a], people[b])),
                      found[k].neighbours + 1, found[k].id};
        }
      }
    }
  }
  return found;
}

double peak_density(const Simulation& run) {
  float peak = 0;
  for (const GridCell& cell : run.grid()) {
    peak = cell.free_area >= 0.5 ? std::max(peak, cell.density) : peak;
  }
  return peak;
}

Inspector::Inspector(const Scene& scene)
    : info_(scene.info()),
      columns_(static_cast<std::size_t>((info_.max_x - info_.min_x) / square_side) + 3),
      squares_(square(info_.max_x + square_side, info_.max_y + square_side) + columns_) {
  const auto baked = api::BakedScene::of(scene);
  const auto [x0, y0] = baked->origin;
  for (const kernels::Segment& segment : baked->ground.walls()) {
    const Wall wall{x0 + segment.ax, y0 + segment.ay, x0 + segment.bx, y0 + segment.by};
    const std::size_t low = square(std::min(wall[0], wall[2]) - 1, std::min(wall[1], wall[3]) - 1);
    const std::size_t high = square(std::max(wall[0], wall[2]) + 1, std::max(wall[1], wall[3]) + 1);
    for (std::size_t row = low / columns_; row <= high / columns_; ++row) {
      for (std::size_t column = low % columns_; column <= high % columns_; ++column) {
        const double x = info_.min_x + (static_cast<double>(column) - 0.5) * square_side;
        const double y = info_.min_y + (static_cast<double>(row) - 0.5) * square_side;
        if (distance_to_wall(wall, x, y) < square_side + 1) {
          squares_[row * columns_ + column].push_back(wall);
        }
      }
    }
  }
}

std::size_t Inspector::square(double x, double y) const {
  return static_cast<std::size_t>((y - info_.min_y) / square_side + 1) * columns_ +
         static_cast<std::size_t>((x - info_.min_x) / square_side + 1);
}

bool Inspector::crosses_wall(const Person& from, const Person& to) {
  const auto left = [](double ax, double ay, double bx, double by, double x, double y) {
    return (bx - ax) * (y - ay) > (by - ay) * (x - ax);
  };
  bool crosses = false;
  for (const Wall& wall : squares_.at(square(to.x, to.y))) {
    const auto [ax, ay, bx, by] = wall;
    least_clearance_ = std::min(least_clearance_, distance_to_wall(wall, to.x, to.y));
    crosses =
        crosses ||
        (left(ax, ay, bx, by, from.x, from.y) != left(ax, ay, bx, by, to.x, to.y) &&
         left(from.x, from.y, to.x, to.y, ax, ay) != left(from.x, from.y, to.x, to.y, bx, by));
  }
  return crosses;
}

void Inspector::supervise(Simulation& run, int stride) {
  const auto watch = [&](const Frame& before, const Frame& after) {
    const Counts counts = run.counts();
    ASSERT_EQ(counts.spawned, std::ssize(after.people) + counts.exited) << "at " << after.time;
    for_each_move(before, after, [&](const Person& from, const Person& to) {
      ASSERT_FALSE(crosses_wall(from, to))
          << "person " << to.id << " at " << to.x << ", " << to.y << " at " << after.time << " s";
    });
  };
  play(run, watch, stride);
}

namespace {

Script partitioned_hall(const std::string& keys) {
  const std::string walls =
      fmt::format("POLYGON ({}, {}, {}, (12 5, 13.1 5.4, 12.3 6.6, 12 5))", ring(0, 0, 17, 9),
                  ring(8, 0.3, 8.04, 3.9), ring(8, 5.1, 8.04, 8.4));
  return Script(walls, keys).goal("east", box(16, 0, 17, 9)).goal("west", box(0, 0, 0.1, 9));
}

}  // namespace

Script mixed_scene(const std::string& keys, const std::string& solver) {
  const std::string anywhere = "goal_area = '" + box(0, 0, 17, 9) + "';";
  return partitioned_hall(keys)
      .add("[pressure];solver = '" + solver + "'")
      .crowd(box(2, 0, 8, 9),
             "model = 'aggregate';count = 130;goal = 'east';speed = {mean = 1.2, sd = 0.6}")
      .crowd(box(9, 0, 17, 9), "model = 'orca';count = 30;arrive = 'stay';" + anywhere +
                                   "orca = {wall_horizon = 1.5, neighbours = 7}")
      .crowd(box(0, 0, 8, 9), "model = 'orca';rate = 3;radius = 0.15;pressure = true;" + anywhere)
      .crowd(box(9, 0, 17, 9), "rate = 3;goal = 'west';pressure = true;radius = 0.23")
      .crowd(box(9, 0, 17, 9),
             "model = 'aggregate';count = 20;goal = 'east';circling = {centre = [12.5, 5.5], "
             "radius = 2}")
      .add("[[obstacle]];radius = 0.5;loop = true")
      .add(
          "keyframes = [{time = 0, at = [3, 1]}, {time = 2, at = [4, 4]}, {time = 4, at = [3, 1]}]")
      .add("[[obstacle]];shape = 'POLYGON ((-1 -0.5, 1 -0.5, 1 0.5, 0 0.2, -1 0.5, -1 -0.5))'")
      .add("keyframes = [{time = 1, at = [19, 2]}, {time = 5, at = [11, 2], angle = 100}]");
}

Script marker_scene(const std::string& keys) {
  const std::string anywhere = "goal_area = '" + box(0, 0, 17, 9) + "';";
  return partitioned_hall(keys + ";model = 'biocrowds'")
      .add("[[stroke]];path = [[1, 1], [7, 4.5], [16, 7]];radius = 0.8;density = 50")
      .add("[[stroke]];time = 0.5;path = [[4, 7]];radius = 1.8;density = 0")
      .add("[[stroke]];time = 1;path = [[10, 0], [10, 9]];radius = 0.25;density = 0")
      .crowd(box(2, 0, 8, 9), "count = 90;goal = 'east';pushers = 0.2")
      .crowd(box(9, 0, 17, 9), "rate = 3;goal = 'west';radius = 0.26;pressure = true")
      .crowd("", "count = 25;arrive = 'stay';" + anywhere + "biocrowds.range = 1.49")
      .crowd(box(9, 0, 17, 9),
             "count = 12;goal = 'west';biocrowds = {bodies = false, random = 0.2}")
      .crowd(box(9, 0, 17, 9),
             "count = 12;heading = [-1, 0.2];biocrowds = {give_way = false, stride_time = 0}")
      .crowd(box(9, 0, 17, 9), "count = 8;goal = 'west';model = 'hidac'")
      .crowd(box(0, 0, 8, 9), "count = 8;goal = 'east';model = 'aggregate'")
      .add("[[obstacle]];radius = 0.5")
      .add("keyframes = [{time = 0, at = [1, 1]}, {time = 4, at = [7, 3]}]");
}

Script mind_scene(const std::string& keys) {
  return partitioned_hall(keys)
      .goal("lawn", box(13, 0, 16, 4))
      .add(R"-(
[[door]];name = 'middle';line = [[8.02, 3.9], [8.02, 5.1]];shut = [[0, 1], [5, 8]]
[[door]];name = 'north';line = [[8.02, 8.4], [8.02, 9]];shut = [[3, 4]]
[[alarm]];name = 'bell';time = 0.5;until = 6;area = 'POLYGON ((4 2, 8 2, 8 7, 4 7, 4 2))'
[[hazard]];name = 'fire';at = [2, 8];radius = 0.5;time = 2;until = 9
[[event]];name = 'closing';time = 7
[panic];duration = 3;down = [0.5, 2]
[contagion];dose = [0.2, 3];incubation = 1
[[measure]];name = 'across';line = [[9, 0], [9, 9]]
[[place]];name = 'stall';capacity = 2;service = [0.5, 1.5];queue = [[11, 1], [9, 1], [9, 3]]
area = 'POLYGON ((11.3 0, 13 0, 13 2, 11.3 2, 11.3 0))'
[[state]];name = 'queue';action = 'queue';place = 'stall'
next = [{to = 'eat', when = 'admitted'}, {to = 'roam', when = 'impatient'}]
[[state]];name = 'eat';action = 'stay';place = 'stall';next = [{to = 'go', when = 'served'}]
[[state]];name = 'go';action = 'go_to';goal = 'lawn';next = [{to = 'wait', when = 'arrived'}]
[[state]];name = 'wait';action = 'wait'
next = [{to = 'flee', near = 'roam', after = [0.5, 1]}, {to = 'follow', rate = 0.5}]
[[state]];name = 'roam';action = 'wander';goal = 'lawn'
next = [{to = 'leave', event = 'closing', chance = 0.5}, {to = 'queue', density = 0.8, after = 3}]
[[state]];name = 'follow';action = 'follow';whom = 'roam';next = [{to = 'leave', when = 'caught'}]
[[state]];name = 'flee';action = 'flee';whom = 'roam';next = [{to = 'wait', after = 2}]
[[state]];name = 'scared';action = 'flee';next = [{to = 'leave', when = 'calm', after = 4}]
[[state]];name = 'leave';action = 'leave';goal = 'west';next = [{to = 'scared', event = 'fire', chance = 0.3}]
)-")
      .crowd(box(4, 1, 8, 8),
             "count = 90;goal = 'east';knowledge = 0.5;carriers = 0.05;personality = {like = "
             "'nervous', mobility = [0.3, 1], patience = [1, 4]}")
      .crowd(box(0, 0, 3, 9), "count = 8;goal = 'east';leaders = 0.2;model = 'orca'")
      .crowd(box(9, 0, 17, 9), "count = 12;state = 'queue';personality.patience = [2, 9]")
      .crowd(box(9, 0, 17, 9), "count = 10;state = 'wait';carriers = 0.3;model = 'aggregate'")
      .crowd(box(0, 5, 4, 9), "rate = 1;state = 'scared';radius = 0.23;model = 'biocrowds'");
}

Script stream_scene(const std::string& keys) {
  return partitioned_hall(keys)
      .add(R"-(
[[door]];name = 'middle';line = [[8.02, 3.9], [8.02, 5.1]];shut = [[10, 14], [50, 55]]
[[obstacle]];radius = 0.4;loop = true
keyframes = [{time = 0, at = [5, 1]}, {time = 9, at = [5, 8]}, {time = 18, at = [5, 1]}]
[[place]];name = 'stall';capacity = 2;service = [0.5, 1.5];queue = [[11, 1], [9, 1], [9, 3]]
area = 'POLYGON ((11.3 0, 13 0, 13 2, 11.3 2, 11.3 0))'
[[state]];name = 'queue';action = 'queue';place = 'stall'
next = [{to = 'eat', when = 'admitted'}, {to = 'leave', when = 'impatient'}]
[[state]];name = 'eat';action = 'stay';place = 'stall';next = [{to = 'leave', when = 'served'}]
[[state]];name = 'leave';action = 'leave';goal = 'east'
)-")
      .crowd(box(1, 0, 4, 9), "rate = 1.5;goal = 'east';groups = true;knowledge = 0.5")
      .crowd(box(9, 4, 12, 9), "rate = 0.4;state = 'queue';model = 'orca'")
      .crowd("POINT (10 7)", "rate = 0.7;model = 'city';goal_area = '" + box(14, 3, 16, 8) + "'")
      .crowd(box(1, 0, 4, 9), "count = 9;start = 20;goal = 'east';groups = true")
      .crowd(box(9, 0, 15, 9), "count = 7;goal = 'east';model = 'biocrowds'")
      .crowd("", "reserve = 100;goal = 'east'");
}

Script town(const std::string& keys, const std::string& city) {
  std::string holes;
  for (const double y : {7, 47, 87}) {
    for (const double x : {7, 47, 87}) {
      holes += ", " + ring(x, y, x + 26, y + 26);
    }
  }
  return Script("POLYGON (" + ring(0, 0, 120, 120) + holes + ")", keys + ";model = 'city'")
      .add("[city];" + city);
}

Script street_scene(const std::string& keys) {
  return Script("POLYGON (" + ring(0, 0, 44, 50) + ", " + ring(4, 4, 15, 17) + ", " +
                    ring(28, 4, 40, 17) + ", " + ring(4, 30, 15, 46) + ", " + ring(28, 30, 40, 46) +
                    ")",
                keys + ";model = 'city'")
      .add("[city];signals = 20;cars = 1;attraction = 'control';[detail];camera = 'a';range = 35")
      .add(
          "[[camera]];name = 'a';keyframes = [{time = 0, at = [0, 0, 2], look_at = [9, 9, 0]}, "
          "{time = 9, at = [20, 9, 2], look_at = [9, 30, 0]}]")
      .goal("corner", box(40, 46, 43, 49))
      .crowd(box(14, 14, 30, 33), "count = 90;wander = true;groups = true")
      .crowd("", "count = 30;wander.trip = [1, 20];city.streaming = false")
      .crowd("", "count = 20;goal = 'corner';groups = true;model = 'hidac'")
      .crowd("", "count = 10;wander = true;model = 'orca'")
      .add("[[crowd]];area = 'entrances';rate = 1;wander.trip = [5, 9];groups = true");
}

Script directed_scene(const std::string& keys) {
  return partitioned_hall(keys)
      .add("[[guide]];name = 'bend';path = [[1, 2], [6, 2], [6, 7], [2, 7]];width = 1;rounding = 2")
      .add("[[guide]];name = 'door';path = [[15, 2], [10, 4.5], [3, 4.5]];width = 0.5")
      .add("[[zone]];cost = 5;area = '" + box(9, 0, 14, 3) + "'")
      .add("[[zone]];cost = 0.4;area = '" + box(9, 7, 17, 9) + "'")
      .crowd("", "count = 8;guide = 'bend';formation = {columns = 2, behind = 0.9}")
      .crowd(box(13, 0, 17, 4), "count = 14;guide = 'door';goal = 'west';model = 'orca'")
      .crowd(box(0, 4, 3, 6), "rate = 2;goal = 'east'")
      .crowd("", "name = 'extras';reserve = 3;goal = 'east'");
}

Script busy_scene(const std::string& keys) {
  return partitioned_hall(keys)
      .goal("stall", "POINT (10 2)")
      .goal("stage", box(1, 7, 4, 9), "arrive = 'stay'")
      .goal("tree", "POINT (14 2)", "arrive = 'stay'")
      .crowd(box(4, 1, 8, 8), "count = 70;goal = 'east';pushers = 0.3")
      .crowd(box(9, 3, 11, 6), "rate = 6;goal = 'west';radius = 0.23")
      .crowd(box(1, 4, 4, 7), "count = 20;goal = 'stage'")
      .crowd(box(12, 0, 16, 4), "count = 25;goal = 'tree';hidac = {time_gap = 0}")
      .crowd(box(0, 0, 3, 3), "count = 5;heading = [1, -0.2];speed = 4;start = 1")
      .people("x,y,time,goal_x,goal_y\n9,1,0,15,8\n9,1,0,15,8\n9.1,1,0.5,3,3\n9.3,1.1,0.5,3,3\n",
              "via = ['stall'];hidac = {queue_width = 'narrow'}");
}

}  // namespace throng::test
