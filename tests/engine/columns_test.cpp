#include <gtest/gtest.h>

#include <set>

#include "api/backends.hpp"
#include "api/baked_scene.hpp"
#include "kernels/state/scratch.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

TEST(Columns, OneThatIsShownIsAnAttributeOnEveryBackEnd) {
  bake::Baked scene = *api::BakedScene::of(
      Script(box(0, 0, 30, 4), "duration = 5")
          .crowd(box(0, 0, 3, 4), "count = 3;heading = [1, 0]")
          .crowd(box(9, 0, 12, 4), "count = 30;model = 'city';heading = [0, 1]")
          .load());
  const std::set<std::string> shown{"id", "velocity.y", "city.pause"};
  for (bake::Column& column : scene.columns) {
    column.info.shown_to = shown.contains(column.name) ? 0.01 : 0;
  }
  scene.info.attributes = bake::attributes_of(scene.columns);
  ASSERT_EQ(scene.info.attributes.size(), 3U);
  EXPECT_EQ(scene.info.attributes[1].name + " " + scene.info.attributes[1].unit, "velocity_y m/s");
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    const auto engine = api::start_engine(scene, on(backend)).engine;
    for (int step = 0; step < 20; ++step) engine->queue_step();
    const Frame frame = engine->take_frame({}, {})();
    const std::vector<Person>& people = frame.people;
    const std::vector<std::vector<float>>& values = frame.attributes;
    ASSERT_EQ(values.size(), 3U);
    for (std::size_t k = 0; k < people.size(); ++k) {
      EXPECT_EQ(values[0].at(k), people[k].id);
      EXPECT_EQ(values[1].at(k), people[k].vy);
    }
    // The others' own timer is in the same memory, and is not 0.
    EXPECT_EQ(std::count(values[2].begin(), values[2].begin() + 3, 0), 3);
    EXPECT_EQ(std::ranges::min(values[2]), -0.4F);
  }
}

TEST(Columns, ScratchSharesWordsOnlyBetweenStagesThatDoNotMeet) {
  std::array<int, kernels::shared_words> users{};
  for (const kernels::Lease& lease : kernels::leases) {
    for (int word = lease.start; word < lease.start + lease.words; ++word) {
      const int stages = (2 << static_cast<int>(lease.last)) - (1 << static_cast<int>(lease.first));
      int& taken = users.at(static_cast<std::size_t>(word));
      EXPECT_EQ(taken & stages, 0) << "word " << word;
      taken |= stages;
    }
  }
}

TEST(Columns, EveryModelHasAKeyOfItsOwnAndRoomForItsColumns) {
  std::set<int> keys;
  for (const kernels::ModelInfo& model : kernels::all_models()) {
    EXPECT_TRUE(keys.insert(kernels::model_key(model.name)).second) << model.name;
    EXPECT_LE(std::ssize(model.columns), kernels::most_own_columns) << model.name;
  }
}

}  // namespace
}  // namespace throng::test
