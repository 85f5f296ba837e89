#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bake/basics.hpp"
#include "kernels/state/city_tables.hpp"
#include "kernels/state/mind_tables.hpp"

namespace throng::bake {

/// The legs on which people set out.
struct FirstLegs {
  std::vector<int> of_crowds;             ///< -1 if all its rows have destinations of their own.
  std::vector<std::vector<int>> of_rows;  ///< By crowd.
};

/// Who everyone is. All is drawn from their id when it is asked for, so that a stream takes no
/// memory for those who are yet to come, or have left.
class Roster {
 public:
  Roster() = default;
  Roster(const Crowds& crowds, const FirstLegs& first_legs,
         const std::optional<scene::Contagion>& contagion, const Basics& basics);

  [[nodiscard]] int crowd_number(int id) const {
    return static_cast<int>(&crowd_of(id) - crowds_.data());
  }
  /// Those of a reserve are due `never`.
  [[nodiscard]] int due(int id) const;
  [[nodiscard]] kernels::Arrival arrival(int id) const;
  /// The id of their group's leader, and the group's size.
  [[nodiscard]] std::pair<int, int> group(int id) const;
  [[nodiscard]] kernels::Member member(int id) const;
  [[nodiscard]] kernels::Personality personality(int id) const;
  [[nodiscard]] kernels::Order first_order(int id) const;
  [[nodiscard]] kernels::Mind first_mind(int id) const;

  /// Nobody's own speed is higher; with `running`, nor that at which they run. Metres a second.
  [[nodiscard]] float fastest(bool running) const;

 private:
  struct Crowd {
    int first_id = 0, count = 0;
    double start = 0;
    double rate = 0;  ///< 0 if all are due at once.
    bool is_reserve = false;
    scene::Speed speed;
    double pushers = 0;
    scene::Mindset mindset;
    std::optional<scene::Spread> trip;
    int first_leg = 0;
    std::vector<bool> follows = {};             ///< By member, if they walk in groups.
    std::vector<kernels::Arrival> listed = {};  ///< If they come from a file.
  };

  [[nodiscard]] const Crowd& crowd_of(int id) const;
  [[nodiscard]] static int leader_of(const Crowd& crowd, int id);
  [[nodiscard]] int due(const Crowd& crowd, int id) const;
  [[nodiscard]] kernels::Arrival drawn(const Crowd& crowd, int id) const;

  std::vector<Crowd> crowds_;
  std::uint64_t seed_ = 0;
  double time_step_ = 0;
  std::optional<scene::Spread> dose_;
};

}  // namespace throng::bake
