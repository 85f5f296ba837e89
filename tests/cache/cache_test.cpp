#include "throng/cache.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "cache/cache_header.hpp"
#include "cache/formats.hpp"
#include "tests/cache/records.hpp"
#include "tests/cache/support.hpp"
#include "tests/engine/support.hpp"

namespace throng::test {
namespace {

using testing::HasSubstr;

/// Returns the frames that it wrote.
std::vector<Frame> record(const Scene& scene, const std::filesystem::path& path,
                          bool finishes = true) {
  OutputFile file(path);
  const auto writer = cache::cache_format.open(file, scene.info(), {});
  std::vector<Frame> frames;
  for (Simulation run(scene, on(Backend::cpu));; run.advance()) {
    writer->write(run.counts().steps, frames.emplace_back(run.frame()));
    if (run.finished()) break;
  }
  if (finishes) writer->finish(true);
  file.publish();
  return frames;
}

void expect_alike(const Frame& read, const Frame& written) {
  ASSERT_EQ(read.people.size(), written.people.size());
  EXPECT_NEAR(read.time, written.time, 1e-9);
  for (std::size_t k = 0; k < read.people.size(); ++k) {
    const Person& a = read.people[k];
    const Person& b = written.people[k];
    ASSERT_EQ(a.id, b.id);
    ASSERT_EQ(a.activity, b.activity);
    ASSERT_LT(distance(a, b), 0.001);
    ASSERT_LT(std::hypot(a.vx - b.vx, a.vy - b.vy), 0.008);
    ASSERT_LT(std::hypot(a.facing_x - b.facing_x, a.facing_y - b.facing_y), 0.004);
    ASSERT_LT(std::abs(std::remainder(a.gait_phase - b.gait_phase, 1.0)), 0.002);
    ASSERT_LT(std::hypot(a.left_x - b.left_x, a.left_y - b.left_y), 0.004);
    ASSERT_LT(std::hypot(a.right_x - b.right_x, a.right_y - b.right_y), 0.004);
    ASSERT_NEAR(a.influence, b.influence, 0.051);
  }
}

Scene tiny_scene() {
  return Script(box(0, 0, 5, 3), "duration = 1.2")
      .goal("exit", box(4, 0, 5, 3))
      .crowd(box(2, 0, 4, 3), "count = 4;goal = 'exit'")
      .crowd(box(0, 0, 1, 3), "rate = 3;goal = 'exit'")
      .add("[[camera]];keyframes = [{ at = [0, -5, 3], look_at = [2, 1, 0] }]")
      .add(
          "[[obstacle]];radius = 0.2;keyframes = [{ time = 0, at = [1, 9] }, { time = 1, at = [2, "
          "9] }]")
      .load();
}

std::string read_all(const std::filesystem::path& path) {
  return refusal_of([&] {
    Cache cache(path);
    for (std::int64_t number = cache.first_frame(); number < cache.frames(); ++number) {
      int last = -1;
      for (const Person& person : cache.frame(number).people) {
        ASSERT_GT(person.id, std::exchange(last, person.id));
        ASSERT_LT(person.id, cache.info().people);
      }
    }
  });
}

TEST(Cache, GivesBackEveryFrameInAnyOrder) {
  const Script far_away = Script(box(500000, 5700000, 500030, 5700010), "duration = 2")
                              .crowd("", "count = 90;heading = [-1, 0.2];speed = 6");
  for (const Script& script : {busy_scene("duration = 6"), mixed_scene("duration = 2"), far_away}) {
    const ScratchFile file("order.throng");
    const std::vector<Frame> frames = record(script.load(), file);
    Cache cache(file);
    ASSERT_EQ(cache.frames(), std::ssize(frames));
    EXPECT_TRUE(cache.info().warnings.empty());
    std::mt19937 random(1);
    for (std::size_t turn = 0; turn < 2 * frames.size(); ++turn) {
      const std::size_t number = turn < frames.size() ? turn : random() % frames.size();
      expect_alike(cache.frame(static_cast<std::int64_t>(number)), frames[number]);
    }
    EXPECT_THAT(refusal_of([&] { std::ignore = cache.frame(cache.frames()); }),
                HasSubstr("there is no frame"));
  }
}

TEST(Cache, HoldsItsWholeScene) {
  const Scene scene = Scene::load(sample("yard.toml"));
  const ScratchFile file("scene.throng");
  record(scene, file);
  const SceneInfo read = Cache(file).info();
  EXPECT_EQ(cache::to_text({25, read}), cache::to_text({25, scene.info()}));
  EXPECT_EQ(read.set.blocks.at(0).colour, (Colour{0x30, 0x60, 0xA0}));
}

/// Places are held against the text that the same run wrote.
TEST(Cache, TheSampleOfFormat1Opens) {
  Cache cache(sample("yard-1.throng"));
  const SceneInfo& scene = cache.info();
  EXPECT_EQ(std::tuple(cache.fps(), cache.first_frame(), cache.frames()), std::tuple(10.0, 0, 41));
  EXPECT_EQ(std::tuple(scene.people, scene.seed, scene.time_step, scene.duration),
            std::tuple(14, 7U, 0.04, 4.0));
  EXPECT_EQ(std::tuple(scene.min_x, scene.min_y, scene.max_x, scene.max_y, scene.origin.x,
                       scene.origin.y),
            std::tuple(1000, 2000, 1012, 2006, 1006, 2003));
  const CrowdInfo& crowd = scene.crowds.at(1);
  EXPECT_EQ(std::tuple(crowd.name, crowd.model, crowd.first_id, crowd.people, crowd.radius),
            std::tuple("läufer", "orca", 10, 4, 0.25));
  EXPECT_EQ(scene.goals, std::vector<std::string>{"gate"});
  EXPECT_EQ(scene.obstacles, std::vector<std::string>{"cart"});
  const Set& set = scene.set;
  EXPECT_EQ(set.walkable.polygons.at(0).size(), 2U);
  EXPECT_EQ(set.goals.at(0).polygons.at(0).at(0).size(), 4U);
  const MovingObstacle& cart = set.obstacles.at(0);
  EXPECT_EQ(std::tuple(cart.radius, cart.height, cart.loop, cart.keys.at(1).time,
                       cart.keys.at(1).place.x, cart.keys.at(1).angle),
            std::tuple(0.4, 1.1, true, 3, 1008, 30));
  const Block& block = set.blocks.at(0);
  EXPECT_EQ(std::tuple(block.height, block.colour, block.floor),
            std::tuple(0.8, Colour{0x30, 0x60, 0xA0}, Colour{0x60, 0x90, 0x50}));
  const Camera::Key& key = set.cameras.at(0).keys.at(1);
  EXPECT_EQ(std::tuple(set.cameras[0].name, key.time, key.at[2], key.look_at[0], key.focal_length),
            std::tuple("high", 4, 9, 1006, 50));
  const Look& look = set.look;
  EXPECT_EQ(std::tuple(look.wall_height, look.building_height, look.edge_height, look.sun_direction,
                       look.sun_elevation, look.visibility),
            std::tuple(3, 12, 0.5, 100, 45, 900));

  std::ifstream text(sample("yard-1.txt"));
  text.ignore(100, '\n').ignore(100, '\n');
  int rows = 0;
  for (double id = 0, number = 0, x = 0, y = 0, z = 0; text >> id >> number >> x >> y >> z;
       ++rows) {
    const Frame frame = cache.frame(static_cast<std::int64_t>(number));
    const auto person = std::ranges::find(frame.people, static_cast<int>(id), &Person::id);
    ASSERT_NE(person, frame.people.end());
    EXPECT_LT(std::hypot(person->x - x, person->y - y), 0.001);
  }
  EXPECT_EQ(rows, 40);
  expect_alike({2.9, {cache.frame(29).people.at(0)}},
               {2.9,
                {{4, 1009.317, 2000.491, 1.52F, 0.01F, 1.000F, 0.006F, 0.301F, -0.065F, 0.085F,
                  0.139F, -0.103F, 1.5F, Activity::walking}}});
}

TEST(Cache, TheSampleWithMindsOpens) {
  Cache cache(sample("cafe-1.throng"));
  const SceneInfo& scene = cache.info();
  EXPECT_THAT(scene.states, testing::ElementsAre("hungry", "off"));
  EXPECT_EQ(
      std::tuple(scene.doors.at(0), scene.signals.at(0), scene.places.at(0), scene.lines.at(0)),
      std::tuple("gate", "fire", "table", "sill"));
  EXPECT_EQ(std::tuple(scene.set.doors.at(0).to.y, scene.set.hazards.at(0).radius,
                       scene.set.places.size()),
            std::tuple(5, 0.5, 1U));
  const Frame early = cache.frame(8);
  const Frame late = cache.frame(16);
  EXPECT_TRUE(early.doors_shut.at(0) && !early.signals_on.at(0) && !late.doors_shut.at(0) &&
              late.signals_on.at(0));
  EXPECT_EQ(std::ranges::count(early.people, 0, &Person::state), 8);
  EXPECT_EQ(std::ranges::count(early.people, Person::caught, &Person::traits), 7);
  EXPECT_EQ(std::ranges::count(late.people, 1, &Person::state), 8);
  EXPECT_EQ(std::ranges::count(late.people, Person::caught | Person::panicked, &Person::traits), 7);
}

TEST(Cache, AFinishedOneThatIsCutAnywhereIsRefused) {
  const ScratchFile file("cut.throng");
  record(tiny_scene(), file);
  const std::string whole = file.read();
  for (std::size_t size = 0; size < whole.size(); ++size) {
    file.write(whole.substr(0, size));
    ASSERT_THAT(read_all(file), HasSubstr("cut.throng: the cache is truncated")) << size;
  }
}

TEST(Cache, AnUnfinishedOneOpensUpToItsLastWholeFrame) {
  const ScratchFile file("growing.throng");
  const std::vector<Frame> frames = record(tiny_scene(), file, false);
  const std::string all = file.read();
  std::int64_t seen = 0;
  for (std::size_t size = 0; size <= all.size(); size += size + 7 < all.size() ? 7 : 1) {
    file.write(all.substr(0, size));
    if (seen == 0 && !read_all(file).empty()) continue;
    Cache cache(file);
    ASSERT_THAT(cache.frames() - std::exchange(seen, cache.frames()), testing::AnyOf(0, 1));
    EXPECT_THAT(cache.info().warnings.at(0), HasSubstr("cut short"));
    expect_alike(cache.frame(seen - 1), frames.at(static_cast<std::size_t>(seen - 1)));
  }
  EXPECT_EQ(seen, std::ssize(frames));
  file.write(all + std::string(4096, '\0'));
  EXPECT_EQ(Cache(file).frames(), seen);
}

TEST(Cache, AChangeToAnyByteIsFoundOrHarmless) {
  const ScratchFile file("flipped.throng");
  const std::vector<Frame> frames = record(tiny_scene(), file);
  const std::string whole = file.read();
  std::size_t found = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string bytes = whole;
    bytes[at] = static_cast<char>(bytes[at] ^ 1 << at % 8);
    file.write(bytes);
    if (const std::string refusal = read_all(file); !refusal.empty()) {
      ASSERT_THAT(refusal, HasSubstr("flipped.throng: "));
      ++found;
      continue;
    }
    // zstd has a few bits that say nothing of the content.
    Cache cache(file);
    for (std::size_t k = 0; k < frames.size(); ++k)
      expect_alike(cache.frame(static_cast<std::int64_t>(k)), frames[k]);
  }
  EXPECT_GT(found, whole.size() * 9 / 10);
}

TEST(Cache, ADamagedFrameCostsOnlyTheRestOfItsSecond) {
  const ScratchFile file("second.throng");
  const std::vector<Frame> frames = record(tiny_scene(), file);
  std::string bytes = file.read();
  const Record frame_10 = all_records(RecordReader(file, cache::cache_file)).at(11);
  bytes[frame_10.offset + frame_10.stored_bytes - 1] ^= 1;
  file.write(bytes);
  Cache cache(file);
  EXPECT_THAT(refusal_of([&] { std::ignore = cache.frame(12); }),
              HasSubstr("damaged in frame 10, at byte"));
  for (const int number : {9, 26})
    expect_alike(cache.frame(number), frames.at(static_cast<std::size_t>(number)));
}

/// Checksums would stop nearly every blind change, so these are made inside the records.
TEST(Cache, RecordsThatAreWellSealedButWrongNeverCrashTheReader) {
  const ScratchFile file("fuzzed.throng");
  const RecordReader reader(sample("yard-2.throng"), cache::cache_file);
  std::vector<Record> records = all_records(reader);
  records.resize(7);
  const std::vector<std::string> junk{"-1",
                                      "1e308",
                                      "null",
                                      "[]",
                                      "{}",
                                      "\"\"",
                                      "9999999999",
                                      "\xFF\xFF\xFF\xFF\x0F",
                                      std::string(3000, '[')};
  std::mt19937 random(5);
  int refused = 0;
  const int rounds = 4000;
  for (int round = 0; round < rounds; ++round) {
    OutputFile output(file);
    RecordWriter writer(output, cache::cache_file);
    const std::size_t victim = random() % 2 == 0 ? 0 : random() % records.size();
    for (std::size_t k = 0; k < records.size(); ++k) {
      Record record = records[k];
      std::string content = reader.read(record, 1U << 20U, "");
      const std::size_t at = random() % content.size();
      const std::size_t value = std::min(content.find_first_of("0123456789", at), content.size());
      switch (k == victim ? random() % 6 : 6) {
        case 0:
          content[at] = static_cast<char>(random());
          break;
        case 1:
          content.erase(at, random() % 9);
          break;
        case 2:
          content.insert(at, junk[random() % junk.size()]);
          break;
        case 3:
          content.replace(value, content.find_first_of(",]}", value) - value,
                          junk[random() % junk.size()]);
          break;
        case 4:
          record.number = static_cast<std::int64_t>(std::uint64_t{random()} << random() % 64);
          break;
        case 5:
          record.type = static_cast<RecordType>(random() % 7);
          break;
        default:
          break;
      }
      writer.write(record.type, record.number, std::array{content});
    }
    writer.finish();
    output.close();
    std::filesystem::remove(file);
    output.publish();
    refused += read_all(file).empty() ? 0 : 1;
  }
  EXPECT_GT(refused, rounds / 2);
  EXPECT_LT(refused, rounds);
}

TEST(Cache, OnlyKeyFramesAreKeptInMemory) {
  const RecordReader reader(sample("yard-1.throng"), cache::cache_file);
  EXPECT_EQ(reader.records().size(), 1U + 5U);
  EXPECT_EQ(all_records(reader).size(), 1U + 41U);
}

TEST(Cache, OneFromALaterReleaseSaysSo) {
  const ScratchFile file("later.throng");
  OutputFile output(file);
  RecordWriter(output, {cache::cache_file.magic, "cache", 3}).finish();
  output.publish();
  EXPECT_THAT(read_all(file), HasSubstr("has format 3, and this Throng reads up to 2"));
}

}  // namespace
}  // namespace throng::test
