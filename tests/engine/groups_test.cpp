#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "api/baked_scene.hpp"
#include "support.hpp"

namespace throng::test {
namespace {

std::vector<kernels::Member> members_of(const Scene& scene) {
  std::vector<kernels::Member> members;
  for (int id = 0; id < scene.info().people; ++id) {
    members.push_back(api::BakedScene::of(scene)->people.roster.member(id));
  }
  return members;
}

/// Calls `visit(member, leader)` once a second from `start` on, for all who follow someone.
template <class Visit>
void watch_members(const Scene& scene, double start, Visit visit) {
  const std::vector<kernels::Member> members = members_of(scene);
  Simulation run(scene, on(Backend::cpu));
  play(run, [&](const Frame& before, const Frame& now) {
    for_each_move(before, now,
                  [](const Person& from, const Person& to) { ASSERT_LT(distance(from, to), 0.2); });
    for (const Person& person : now.people) {
      const int id = members[static_cast<std::size_t>(person.id)].leader;
      const auto leader = std::ranges::lower_bound(now.people, id, {}, &Person::id);
      if (run.counts().steps % 25 == 0 && now.time >= start && id != person.id &&
          leader->id == id) {
        visit(person, *leader);
      }
    }
  });
}

TEST(Groups, SizesFollowTheReportsLaw) {
  std::array<double, 4> groups{};
  const std::vector<kernels::Member> members = members_of(
      Script(box(0, 0, 200, 200)).crowd("", "count = 9000;heading = [1, 0];groups = true").load());
  for (std::size_t id = 0; id < members.size(); ++id) {
    if (members[id].leader == static_cast<int>(id)) {
      ++groups.at(static_cast<std::size_t>(std::min(members[id].size, 3)));
      ++groups[0];
    }
  }
  EXPECT_NEAR(groups[1] / groups[0], 0.475, 0.02);
  EXPECT_NEAR(groups[2] / groups[0], 0.475, 0.02);
  EXPECT_NEAR(groups[3] / groups[0], 0.05, 0.01);
}

class Company : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Each, Company,
                         testing::Values("natural", "city", "hidac", "aggregate", "orca",
                                         "biocrowds"),
                         [](const auto& model) { return model.param; });

TEST_P(Company, StaysTogetherThroughATown) {
  double seen = 0;
  double near = 0;
  watch_members(town("duration = 100", "signals = 40")
                    .crowd("", "count = 300;wander = true;groups = true")
                    .load({GetParam(), {}, {}}),
                60, [&](const Person& member, const Person& leader) {
                  ++seen;
                  near += distance(member, leader) < 3 ? 1 : 0;
                });
  EXPECT_GT(near / seen, 0.95);
}

TEST_P(Company, WalksAbreastInTheOpenAndInFileInAnAlley) {
  const Scene scene =
      Script("POLYGON ((0 0, 70 0, 70 14.5, 100 14.5, 100 15.5, 70 15.5, 70 30, 0 30, 0 0))",
             "duration = 200")
          .goal("end", box(99, 14.5, 100, 15.5))
          .crowd(box(0, 0, 30, 30), "count = 14;goal = 'end';groups = true")
          .load({GetParam(), {}, {}});
  // Companions too compete for markers.
  const double elbows = GetParam() == "biocrowds" ? 1.7 : 1;
  std::array<double, 2> seen{};
  std::array<double, 2> abreast{};
  watch_members(scene, 8, [&](const Person& member, const Person& leader) {
    if (member.id == leader.id + 1 && std::abs(leader.x - 69) > 9) {
      const std::size_t part = leader.x < 69 ? 0 : 1;
      const double ahead =
          (member.x - leader.x) * leader.facing_x + (member.y - leader.y) * leader.facing_y;
      ++seen.at(part);
      abreast.at(part) += std::abs(ahead) < 0.4 && distance(member, leader) < elbows ? 1 : 0;
      EXPECT_LT(distance(member, leader), 4);
    }
  });
  EXPECT_GT(abreast[0] / seen[0], 0.75);
  EXPECT_LT(abreast[1] / seen[1], 0.1);
}

}  // namespace
}  // namespace throng::test
