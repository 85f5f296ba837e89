#include "sim/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <string>
#include <utility>

#include "sim/psyche.hpp"

namespace throng::sim {
namespace {

std::string name_of(reference::Node node) {
  return fmt::format("pressure node ({}, {})", node.second, node.first);
}

}  // namespace

void Comparison::check(const Subject& subject, const char* quantity, const char* part,
                       Tolerance tolerance, double got, double expected) {
  if (first_ || std::bit_cast<std::uint64_t>(got) == std::bit_cast<std::uint64_t>(expected)) {
    return;
  }
  double allowed = 0;
  if (coarse_) {
    allowed =
        tolerance.fixed + tolerance.coarse * *coarse_ + tolerance.relative * std::abs(expected);
    const double error = std::abs(got - expected);
    if (error <= allowed) {
      worst_ = subject.borderline || error == 0 ? worst_ : std::max(worst_, error / allowed);
      return;
    }
    if (subject.borderline && std::isfinite(got)) {
      excused_ = true;

      return;
    }
  }
  first_.emplace();
  first_->subject =
      subject.number < 0 ? subject.kind : fmt::format("{} {}", subject.kind, subject.number);
  first_->quantity = std::string(quantity) + part;
  first_->value = got;
  first_->expected = expected;
  first_->tolerance = allowed;
}

void Comparison::check(const Subject& subject, const char* quantity, const char* /*part*/,
                       Tolerance tolerance, reference::Vec got, reference::Vec expected) {
  check(subject, quantity, ".x", tolerance, got.x, expected.x);
  check(subject, quantity, ".y", tolerance, got.y, expected.y);
}

void Comparison::check_people(const reference::Crowd& got, const reference::Crowd& expected) {
  auto ours = got.agents.begin();
  auto theirs = expected.agents.begin();
  while (!first_ && (ours != got.agents.end() || theirs != expected.agents.end())) {
    const bool only_ours =
        theirs == expected.agents.end() || (ours != got.agents.end() && ours->id < theirs->id);
    const bool only_theirs = !only_ours && (ours == got.agents.end() || theirs->id < ours->id);
    if (only_ours || only_theirs) {
      const int id = (only_ours ? ours++ : theirs++)->id;
      check({"agent", id, expected.borderline}, "present", "", {}, only_ours, only_theirs);
    } else {
      for_each_quantity([&](const char* name, Tolerance tolerance, auto member) {
        check({"agent", ours->id, theirs->borderline}, name, "", tolerance, (*ours).*member,
              (*theirs).*member);
      });
      ++ours;
      ++theirs;
    }
    ++compared_;
    borderline_ += std::exchange(excused_, false) ? 1 : 0;
  }
}

std::optional<Difference> Comparison::compare(const reference::Crowd& got,
                                              const reference::Crowd& expected) {
  check_people(got, expected);
  const Subject run{"the run", -1, false};
  check(run, "steps", "", {}, got.step, expected.step);
  check({"the run", -1, expected.borderline}, "spawned", "", {}, got.spawned, expected.spawned);
  check(run, "exited", "", {}, got.exited, expected.exited);
  check({"the run", -1, std::ranges::any_of(expected.agents, &reference::Agent::borderline)},
        "settled", "", {}, got.settled, expected.settled);
  check(run, "agent_steps", "", {}, static_cast<double>(got.agent_steps),
        static_cast<double>(expected.agent_steps));
  for (std::size_t queue = 0; queue < got.heads.size(); ++queue) {
    check({"queue", static_cast<std::int64_t>(queue), expected.borderline}, "head", "", {},
          got.heads[queue], expected.heads[queue]);
  }
  excused_ = false;
  return std::exchange(first_, std::nullopt);
}

std::optional<Difference> Comparison::compare(const bake::Psyche& got, const bake::Psyche& expected,
                                              const reference::Crowd& doubtful) {
  using kernels::Mind;
  const std::size_t people = std::max(got.minds.size(), got.walks.size());
  std::vector<bool> is_borderline(people);
  bool any = doubtful.borderline;
  for (const reference::Agent& agent : doubtful.agents) {
    any = any || agent.borderline;
    if (people > 0) {
      is_borderline[static_cast<std::size_t>(agent.id)] = agent.borderline;
    }
  }
  bake::for_each_part_of_psyche([&](const char* name, auto member) {
    const std::span<const int> ours = words_of(got.*member);
    const std::span<const int> theirs = words_of(expected.*member);
    const bool is_mind = std::string_view(name) == "minds";
    const bool is_walk = std::string_view(name) == "walks";
    const bool is_personal = is_mind || is_walk || std::string_view(name) == "orders" ||
                             std::string_view(name) == "known";
    for (std::size_t k = 0; k < ours.size(); ++k) {
      if (ours[k] == theirs[k]) {
        continue;
      }
      const std::size_t each = is_personal ? ours.size() / people : 1;
      const std::size_t id = k / each;
      const Subject subject{
          is_personal ? "agent" : "entry", static_cast<std::int64_t>(id),
          is_personal ? is_borderline[id] || (any && is_mind && got.minds[id].place >= 0) : any};
      const std::string word = is_personal ? fmt::format(", word {}", k % each) : "";
      if ((is_mind || is_walk) &&
          k % each * sizeof(int) >=
              (is_mind ? offsetof(Mind, aim) : offsetof(kernels::Walk, aim))) {
        check(subject, name, word.c_str(), {1e-3, 10, 1e-6}, std::bit_cast<float>(ours[k]),
              std::bit_cast<float>(theirs[k]));
      } else {
        check(subject, name, word.c_str(), {}, ours[k], theirs[k]);
      }
    }
  });
  excused_ = false;
  return std::exchange(first_, std::nullopt);
}

std::optional<Difference> Comparison::compare(const reference::Jams& got,
                                              const reference::Jams& expected) {
  const auto at = [](std::size_t node, char borderline) {
    return Subject{"route node", static_cast<std::int64_t>(node), borderline != 0};
  };
  for (std::size_t index = 0; index < got.graphs.size(); ++index) {
    const reference::Jams::Graph& ours = got.graphs[index];
    const reference::Jams::Graph& theirs = expected.graphs[index];
    for (std::size_t node = 0; node < ours.held_up.size(); ++node) {
      const Subject subject = at(node, theirs.borderline[node]);
      // Each person counted is cut to a thousandth.
      check(subject, "held_up", "", {0.02}, ours.held_up[node], theirs.held_up[node]);
      check(subject, "load", "", {0.05}, ours.load[0][node], theirs.load[0][node]);
      check(subject, "load", "", {0.05}, ours.load[1][node], theirs.load[1][node]);
    }
  }
  for (std::size_t index = 0; index < got.fields.size(); ++index) {
    const reference::Jams::Field& ours = got.fields[index];
    const reference::Jams::Field& theirs = expected.fields[index];
    for (std::size_t node = 0; node < ours.direction.size(); ++node) {
      using Doubt = reference::Jams::Field::Doubt;
      const Doubt doubt = theirs.doubt[node];
      for (std::size_t round = 0; round < 2; ++round) {
        check(at(node, doubt == Doubt::distance), "distance", "", {1e-4, 0, 1e-6},
              ours.distance[round][node], theirs.distance[round][node]);
      }
      check(at(node, doubt != Doubt::none), "direction", "", {5e-3}, ours.direction[node],
            theirs.direction[node]);
    }
  }
  excused_ = false;
  return std::exchange(first_, std::nullopt);
}

void Comparison::check_field(const char* quantity, const reference::PressureField& got,
                             const reference::PressureField& expected) {
  for (const reference::PressureField* field : {&got, &expected}) {
    for (const auto& [node, unused] : *field) {
      const auto value = [at = node](const reference::PressureField& in) {
        return in.contains(at) ? in.at(at) : 0;
      };
      if (value(got) != value(expected)) {
        check({name_of(node).c_str(), -1, false}, quantity, "", {}, value(got), value(expected));
      }
    }
  }
}

std::optional<Difference> Comparison::compare(const reference::Pressures& got,
                                              const reference::Pressures& expected) {
  check_field("inner pressure", got.inner, expected.inner);
  check_field("pressure", got.outer, expected.outer);
  check({"the run", -1, false}, "iterations", "", {}, static_cast<double>(got.totals.iterations),
        static_cast<double>(expected.totals.iterations));
  return std::exchange(first_, std::nullopt);
}

std::optional<Difference> Comparison::compare_residual(const reference::Pressures& judged,
                                                       double claimed, double urgency) {
  check({name_of(judged.worst_node).c_str(), -1, false}, "residual", "", {1e-4 + 4e-5 * urgency, 2},
        std::max(judged.worst_residual, claimed), claimed);
  return std::exchange(first_, std::nullopt);
}

}  // namespace throng::sim
