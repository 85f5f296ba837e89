#include "bake/roster.hpp"

#include <algorithm>
#include <array>

#include "bake/common.hpp"
#include "bake/traits.hpp"
#include "base/limits.hpp"
#include "kernels/features/minds/thinker.hpp"
#include "kernels/maths/random.hpp"

namespace throng::bake {
namespace {

using kernels::Order;

/// Figure 3.13 of Marchal 2002: 95% of groups are of one or two, and the rest of up to ten.
int draw_size(std::uint64_t seed, int leader) {
  constexpr std::array<float, 9> up_to{0.475F, 0.95F,  0.975F,  0.9875F, 0.9925F,
                                       0.995F, 0.997F, 0.9985F, 0.9995F};
  return 1 + static_cast<int>(
                 std::ranges::upper_bound(
                     up_to, kernels::random_unit(seed, kernels::Purpose::group, leader, 0)) -
                 up_to.begin());
}

/// Whether member `k` of a crowd is among a `share` of it that is spread evenly over the ids.
bool is_among(double share, std::int64_t k) {
  return std::llround(static_cast<double>(k + 1) * share) >
         std::llround(static_cast<double>(k) * share);
}

}  // namespace

Roster::Roster(const Crowds& crowds, const FirstLegs& first_legs,
               const std::optional<scene::Contagion>& contagion, const Basics& basics)
    : seed_(basics.seed),
      time_step_(basics.time_step),
      dose_(contagion ? std::optional(contagion->dose) : std::nullopt) {
  using Source = scene::Crowd::Source;
  int first_id = 0;
  for (const scene::Crowd& given : crowds) {
    const std::size_t index = crowds_.size();
    const auto count = static_cast<int>(given.count);
    Crowd& crowd = crowds_.emplace_back(
        Crowd{first_id, count, given.start, given.source == Source::rate ? given.rate : 0,
              given.source == Source::reserve, given.speed, given.pushers, given.mindset,
              given.trip, given.rows.empty() && count > 0 ? first_legs.of_crowds[index] : 0});
    crowd.follows.assign(static_cast<std::size_t>(given.groups ? count : 0), true);
    for (int k = 0; k < size_of(crowd.follows); k += draw_size(seed_, first_id + k)) {
      crowd.follows[static_cast<std::size_t>(k)] = false;
    }
    for (const scene::Row& row : given.rows) {
      kernels::Arrival who = drawn(crowd, first_id + size_of(crowd.listed));
      who.due = step_at(crowd.start + row.time, time_step_);
      who.leg = first_legs.of_rows[index][crowd.listed.size()];
      who.top_speed = row.speed ? static_cast<float>(*row.speed) : who.top_speed;
      crowd.listed.push_back(who);
    }
    first_id += count;
  }
}

const Roster::Crowd& Roster::crowd_of(int id) const {
  return *(std::ranges::upper_bound(crowds_, id, {}, &Crowd::first_id) - 1);
}

int Roster::leader_of(const Crowd& crowd, int id) {
  while (!crowd.follows.empty() && crowd.follows[static_cast<std::size_t>(id - crowd.first_id)]) {
    --id;
  }
  return id;
}

std::pair<int, int> Roster::group(int id) const {
  const Crowd& crowd = crowd_of(id);
  const int leader = leader_of(crowd, id);
  return {leader, crowd.follows.empty()
                      ? 1
                      : std::min(draw_size(seed_, leader), crowd.first_id + crowd.count - leader)};
}

int Roster::due(const Crowd& crowd, int id) const {
  const double delay = crowd.rate > 0 ? (leader_of(crowd, id) - crowd.first_id) / crowd.rate : 0;
  return crowd.is_reserve ? kernels::never : step_at(crowd.start + delay, time_step_);
}

int Roster::due(int id) const {
  const Crowd& crowd = crowd_of(id);
  return crowd.listed.empty() ? due(crowd, id) : at(crowd.listed, id - crowd.first_id).due;
}

kernels::Arrival Roster::drawn(const Crowd& crowd, int id) const {
  const int leader = leader_of(crowd, id);
  const auto& personality = crowd.mindset.personality;
  const double mobility =
      personality ? draw(personality->mobility, seed_, leader, Trait::mobility) : 1;
  const double speed = draw_speed(crowd.speed, seed_, leader) * mobility;
  return {id, due(crowd, id), crowd.first_leg,
          kernels::profile_number(static_cast<int>(&crowd - crowds_.data()),
                                  pushes(crowd.pushers, crowd.mindset, seed_, id)),
          static_cast<float>(std::min(speed, limits::max_speed))};
}

kernels::Arrival Roster::arrival(int id) const {
  const Crowd& crowd = crowd_of(id);
  return crowd.listed.empty() ? drawn(crowd, id) : at(crowd.listed, id - crowd.first_id);
}

kernels::Member Roster::member(int id) const {
  const auto [leader, size] = group(id);
  const std::optional<scene::Spread>& trip = crowd_of(id).trip;
  const double share = kernels::random_unit(seed_, kernels::Purpose::group, leader, 1);
  return {leader, size, arrival(id).top_speed,
          trip ? static_cast<int>(100 * (trip->low + share * (trip->high - trip->low)))
               : kernels::never};
}

kernels::Personality Roster::personality(int id) const {
  const Crowd& crowd = crowd_of(id);
  const kernels::Arrival who = arrival(id);
  const Traits traits = draw_traits(crowd.mindset, seed_, id);
  const bool leads = is_among(crowd.mindset.leaders, id - crowd.first_id);
  return {id,
          kernels::crowd_with(who.profile),
          who.leg,
          who.profile,
          who.top_speed,
          steps_in(traits.patience, time_step_),
          steps_in(traits.reaction, time_step_),
          leads ? 0 : static_cast<float>(traits.panic),
          static_cast<float>(traits.mobility),
          static_cast<float>(traits.talkative),
          dose_ ? static_cast<float>(draw(*dose_, seed_, id, Trait::dose)) : 0};
}

Order Roster::first_order(int id) const {
  const Crowd& crowd = crowd_of(id);
  const scene::Mindset& mindset = crowd.mindset;
  const std::int64_t k = id - crowd.first_id;
  // Primes above any count deal the members out in other orders, so that the shares are unrelated.
  const auto dealt = [&](std::int64_t prime) { return (k + 1) * prime % crowd.count; };
  const bool leads = is_among(mindset.leaders, k);
  return {
      Order::unborn,
      (mindset.state.value_or(-1) + 1) | Order::urgent | (leads ? Order::leader : 0) |
          (leads || is_among(mindset.knowledge, dealt(32'452'843)) ? Order::familiar : 0) |
          (is_among(mindset.carriers, dealt(49'979'687)) ? Order::caught | Order::contagious : 0)};
}

kernels::Mind Roster::first_mind(int id) const {
  return {.state = crowd_of(id).mindset.state.value_or(-1)};
}

float Roster::fastest(bool running) const {
  float fastest = 0;
  for (const Crowd& crowd : crowds_) {
    const auto& personality = crowd.mindset.personality;
    const double mobility = std::max(personality ? personality->mobility.high : 1, 1.0);
    kernels::Personality quickest{};
    quickest.mobility = static_cast<float>(mobility);
    quickest.pace = static_cast<float>(std::min(
        (crowd.speed.mean + most_deviations * crowd.speed.sd) * mobility, limits::max_speed));
    for (const kernels::Arrival& who : crowd.listed) {
      quickest.pace = std::max(quickest.pace, who.top_speed);
    }
    fastest =
        std::max(fastest, running ? kernels::minds::running_speed_of(quickest) : quickest.pace);
  }
  return fastest;
}

}  // namespace throng::bake
