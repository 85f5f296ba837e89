// Named channels and attributes.

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "cache/attributes.hpp"
#include "cache/cache_header.hpp"
#include "cache/formats.hpp"
#include "cache/scene_check.hpp"
#include "tests/cache/records.hpp"
#include "tests/cache/support.hpp"
#include "throng/cache.hpp"

namespace throng::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// What `Recorder` was given for the sample of format 2.
void expect_sample_attributes(const Frame& frame) {
  ASSERT_EQ(frame.attributes.size(), 3U);
  for (std::size_t row = 0; row < frame.people.size(); ++row) {
    const int id = frame.people[row].id;
    EXPECT_NEAR(frame.attributes[0].at(row), 0.37 * id - 1.5 * frame.time, 1e-5);
    EXPECT_EQ(frame.attributes[1].at(row), (id + static_cast<int>(frame.time)) % 3 * 5);
    EXPECT_NEAR(frame.attributes[2].at(row), 0.25 * id + 5 * frame.time, 1e-5);
  }
}

auto members_of(const Person& p) {
  return std::tie(p.id, p.x, p.y, p.vx, p.vy, p.facing_x, p.facing_y, p.gait_phase, p.left_x,
                  p.left_y, p.right_x, p.right_y, p.influence, p.activity, p.state, p.traits);
}

void expect_same_people(const Frame& a, const Frame& b) {
  EXPECT_TRUE(std::ranges::equal(a.people, b.people, {}, members_of, members_of)) << a.time;
}

/// A channel, with its bytes in one frame.
struct Column : cache::Channel {
  std::string bytes = {};
};
using Columns = std::vector<Column>;

std::uint32_t take_varint(std::string_view& bytes) {
  std::uint32_t number = 0;
  for (unsigned shift = 0;; shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.at(0));
    bytes.remove_prefix(1);
    number |= (byte & 0x7FU) << shift;
    if (byte < 0x80) return number;
  }
}

/// Copies the sample of format 2 as another writer might have made it, going by docs/cache.md.
void rewrite(const std::filesystem::path& path, const std::function<void(Columns&)>& change) {
  const RecordReader reader(sample("yard-2.throng"), cache::cache_file);
  const std::vector<Record> records = all_records(reader);
  cache::CacheHeader header = cache::read_cache_header(reader.read(records[0], 1U << 20U, ""));
  const std::vector<cache::Channel> channels = header.channels;
  OutputFile file(path);
  RecordWriter writer(file, cache::cache_file);
  for (const Record& record : std::span(records).subspan(1)) {
    const std::string content = reader.read(record, 1U << 20U, "");
    std::string_view rest = content;
    for (int list = 0; list < 4; ++list) {
      for (std::uint32_t count = take_varint(rest); count > 0; --count) take_varint(rest);
    }
    std::vector<std::string> pieces{content.substr(0, content.size() - rest.size())};
    Columns columns;
    for (const cache::Channel& channel : channels)
      columns.push_back({channel, std::string(take_varint(rest), ' ')});
    for (Column& column : columns)
      rest.remove_prefix(rest.copy(column.bytes.data(), column.bytes.size()));
    change(columns);
    if (&record == &records[1]) {
      header.channels.assign(columns.begin(), columns.end());
      writer.write(RecordType::header, 0, std::array{cache::to_text(header)});
    }
    for (const Column& column : columns) {
      ASSERT_LT(column.bytes.size(), 128U);
      pieces[0] += static_cast<char>(column.bytes.size());
      pieces.push_back(column.bytes);
    }
    writer.write(record.type, record.number, pieces);
  }
  writer.finish();
  file.publish();
}

SceneInfo scene_with(std::vector<Attribute> attributes) {
  SceneInfo scene = Cache(sample("yard-1.throng")).info();
  scene.attributes = std::move(attributes);
  return scene;
}

TEST(Channels, TheSampleOfFormat2Opens) {
  Cache cache(sample("yard-2.throng"));
  const SceneInfo& scene = cache.info();
  EXPECT_EQ(std::tuple(cache.fps(), cache.frames(), scene.warnings.size()),
            std::tuple(5.0, 21, 0U));
  EXPECT_THAT(scene.attributes, ElementsAre(testing::FieldsAre("effort", "J/kg", 0.01),
                                            testing::FieldsAre("team", "", 1),
                                            testing::FieldsAre("phase", "µ\"s\\", 0.25)));
  EXPECT_THAT(scene.set.tints.at(0).ids, ElementsAre(1, 2, 3, 4, 9));
  // It was recorded from every second frame of the sample of format 1.
  Cache source(sample("yard-1.throng"));
  EXPECT_EQ(cache::fingerprint_of(scene), cache::fingerprint_of(source.info()));
  for (std::int64_t number = 20; number >= 0; --number) {
    expect_sample_attributes(cache.frame(number));
    expect_same_people(cache.frame(number), source.frame(2 * number));
  }
}

TEST(Channels, AreFoundInAnyOrderAndUnknownOnesAreSkipped) {
  const ScratchFile file("other.throng");
  rewrite(file, [](Columns& columns) {
    std::ranges::reverse(columns);
    Column later = columns.front();
    later.is_attribute = false;
    later.name = "mood_ring";
    later.bytes = "\xFF\xFF\xFF";
    columns.insert(columns.begin() + 5, later);
    later.name = "team";
    later.bytes.clear();
    columns.push_back(later);
  });
  Cache cache(file);
  Cache original(sample("yard-2.throng"));
  EXPECT_THAT(cache.info().warnings, ElementsAre(HasSubstr("left out: mood_ring, team")));
  for (std::int64_t number = 0; number < original.frames(); ++number) {
    expect_same_people(cache.frame(number), original.frame(number));
    expect_sample_attributes(cache::with_attributes(cache.frame(number), cache.info().attributes,
                                                    original.info().attributes));
  }
}

TEST(Channels, ThoseThatAreMissingGiveTheirDefaults) {
  const ScratchFile file("bare.throng");
  rewrite(file, [](Columns& columns) {
    std::erase_if(columns, [](const Column& column) {
      return column.name != "x" && column.name != "y" && column.name != "facing";
    });
  });
  Frame wanted = Cache(sample("yard-2.throng")).frame(13);
  for (Person& p : wanted.people) {
    p = {.id = p.id,
         .x = p.x,
         .y = p.y,
         .facing_x = p.facing_x,
         .facing_y = p.facing_y,
         .left_x = -0.1F * p.facing_y,
         .left_y = 0.1F * p.facing_x,
         .right_x = 0.1F * p.facing_y,
         .right_y = -0.1F * p.facing_x};
  }
  const Frame frame = Cache(file).frame(13);
  expect_same_people(frame, wanted);
  EXPECT_TRUE(frame.attributes.empty());
}

TEST(Channels, AHeaderOrAFrameThatIsWrongAboutThemIsRefusedWithItsCause) {
  const std::pair<void (*)(Columns&), const char*> cases[] = {
      {[](Columns& c) { c.erase(c.begin() + 1); }, "it lacks the channel \"y\""},
      {[](Columns& c) { c.push_back(c[2]); }, "it names \"vx\" twice"},
      {[](Columns& c) { c[0].resolution = 0.01; },
       "\"x\" needs the unit \"m\" and the resolution 0.001"},
      {[](Columns& c) { c[0].unit = "ft"; }, "\"x\" needs the unit \"m\""},
      {[](Columns& c) { c[3].name = "\x1B[2J"; }, "the name of channel 4 must be"},
      {[](Columns& c) { c.back().name = "a\",b"; }, "the name of attribute 3 must be"},
      {[](Columns& c) { c.back().resolution = 0; }, "\"phase\" needs a resolution from"},
      {[](Columns& c) { c.back().resolution = NAN; }, "it does not describe its channels"},
      {[](Columns& c) { c.resize(300, Column{c[0]}); }, "300 channels, and the limit is 256"},
      {[](Columns& c) { c.back().bytes.pop_back(); }, "damaged in frame 0"},
      {[](Columns& c) { c.back().bytes += '\0'; }, "too long for its people"}};
  for (const auto& [change, cause] : cases) {
    const ScratchFile file("wrong.throng");
    rewrite(file, change);
    EXPECT_THAT(refusal_of([&] { std::ignore = Cache(file).frame(0); }), HasSubstr(cause));
  }
}

TEST(Attributes, ComeBackRoundedToTheirResolutionAsPeopleComeAndGo) {
  const ScratchFile file("rounded.throng");
  Recorder recorder(file, scene_with({{"x", "km", 0.5}, {"count", "", 1}}), 25);
  recorder.write({0, {{1, 1003, 2003}, {5, 1003, 2003}}, {}, {}, {{1.2F, -7.3F}, {2e9F, 3}}});
  recorder.write({0.04, {{0, 1003, 2003}, {1, 1003, 2003}}, {}, {}, {{9, 1.3F}, {0, -2e9F}}});
  recorder.write({0.08, {}, {}, {}, {{}, {}}});
  recorder.close();
  Cache cache(file);
  using Values = std::vector<std::vector<float>>;
  EXPECT_EQ(cache.frame(1).attributes, (Values{{9, 1.5}, {0, -2e9F}}));
  EXPECT_EQ(cache.frame(0).attributes, (Values{{1, -7.5}, {2e9F, 3}}));
  EXPECT_EQ(cache.frame(0).people.at(0).x, 1003);
  EXPECT_EQ(cache.frame(2).attributes, Values(2));
}

TEST(Attributes, TheRecorderRefusesThoseThatNoCacheCanHold) {
  const ScratchFile file("refused.throng");
  const std::pair<std::vector<Attribute>, const char*> cases[] = {
      {{{"", "", 1}}, "the name of attribute 1"},
      {{{"a", "", 1}, {"Dose", "", 1}}, "the name of attribute 2"},
      {{{"2nd", "", 1}}, "the name of attribute 1"},
      {{{std::string(65, 'a'), "", 1}}, "the name of attribute 1"},
      {{{"a", "", 1}, {"a", "s", 1}}, "it names \"a\" twice"},
      {{{"a", "m\n", 1}}, "needs a unit"},
      {{{"a", "\xB5m", 1}}, "needs a unit"},
      {{{"a", "", NAN}}, "needs a resolution"},
      {{{"a", "", -1}}, "needs a resolution"},
      {{{"a", "", INFINITY}}, "needs a resolution"},
      {std::vector<Attribute>(65), "65 attributes, and the limit is 64"}};
  for (const auto& [attributes, cause] : cases) {
    const SceneInfo scene = scene_with(attributes);
    EXPECT_THAT(refusal_of([&] { Recorder(file, scene, 25).close(); }), HasSubstr(cause));
    EXPECT_FALSE(std::filesystem::exists(file));
  }
}

TEST(Attributes, TheRecorderRefusesAFrameWithWrongValuesAndGoesOn) {
  const ScratchFile file("values.throng");
  Recorder recorder(file, scene_with({{"dose", "s", 0.001}}), 25);
  const auto write = [&](const std::vector<std::vector<float>>& values) {
    return refusal_of([&] { recorder.write({0, {{7, 1003, 2003}}, {}, {}, values}); });
  };
  EXPECT_THAT(write({}), HasSubstr("the scene has 1 attributes, and the frame 0"));
  EXPECT_THAT(write({{1, 2}}), HasSubstr("\"dose\" has 2 values for 1 people"));
  EXPECT_THAT(write({{NAN}}), HasSubstr("\"dose\" of person 7 is nan"));
  EXPECT_THAT(write({{3e6}}), HasSubstr("must be from -2e+06 to 2e+06"));
  EXPECT_EQ(write({{4}}), "");
  recorder.close();
  EXPECT_EQ(Cache(file).frame(0).attributes.at(0).at(0), 4);
}

TEST(Attributes, TheCacheOfARunCutsOffWhatItCannotHold) {
  const ScratchFile path("cut-off.throng");
  const SceneInfo scene = scene_with({{"wait", "s", 0.5}});
  OutputFile file(path);
  const auto writer = cache::cache_format.open(file, scene, {});
  writer->write(0, {0, {{0, 1003, 2003}, {1, 1003, 2003}}, {}, {}, {{-INFINITY, NAN}}});
  writer->finish(true);
  file.publish();
  EXPECT_THAT(Cache(path).frame(0).attributes.at(0), ElementsAre(-1e9F, 0));
}

TEST(Attributes, ThoseThatAnEarlierCacheLacksAreZero) {
  const std::vector<Attribute> own{{"a", "m", 1}, {"b", "s", 1}};
  const std::vector<Attribute> wanted{{"b", "s", 0.1}, {"a", "ft", 1}, {"c", "", 1}};
  EXPECT_EQ(cache::with_attributes({0, {{}}, {}, {}, {{1}, {2}}}, own, wanted).attributes,
            (std::vector<std::vector<float>>{{2}, {0}, {0}}));
}

}  // namespace
}  // namespace throng::test
