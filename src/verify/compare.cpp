#include "verify/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <string>
#include <utility>

#include "engine/checkpoint_file.hpp"
#include "verify/leeway.hpp"

namespace throng::verification {
namespace {

using bake::is_personal;
using reference::Agent;
using reference::Crowd;
using reference::Jams;

std::string name_of(reference::Node node) {
  return fmt::format("pressure node ({}, {})", node.second, node.first);
}

/// The words of a person's record in that table are floats from this one on.
std::size_t first_float(std::string_view table) {
  if (table == "minds") {
    return offsetof(kernels::Mind, aim) / sizeof(int);
  }
  return table == "walks" ? offsetof(kernels::Walk, aim) / sizeof(int) : SIZE_MAX;
}

}  // namespace

double Comparison::allowed(Tolerance tolerance, double expected) const {
  return coarse_ ? tolerance.fixed + tolerance.coarse * *coarse_ +
                       tolerance.relative * std::abs(expected)
                 : 0;
}

void Comparison::check(const Subject& subject, const char* quantity, const char* part,
                       Tolerance tolerance, const Versions<double>& value) {
  const auto& [before, got, expected, possible] = value;
  changed_ = changed_ || got != before || expected != before;
  if (first_ || std::bit_cast<std::uint64_t>(got) == std::bit_cast<std::uint64_t>(expected)) {
    return;
  }
  const double most = allowed(tolerance, expected);
  if (const double error = std::abs(got - expected); coarse_ && error <= most) {
    worst_ = possible != expected || error == 0 ? worst_ : std::max(worst_, error / most);
    return;
  }
  if (coarse_ && std::abs(got - possible) <= most) {
    excused_ = true;
    return;
  }
  first_.emplace();
  first_->subject =
      subject.number < 0 ? subject.name : fmt::format("{} {}", subject.name, subject.number);
  first_->quantity = std::string(quantity) + part;
  first_->value = got;
  first_->expected = expected;
  first_->tolerance = most;
}

void Comparison::check(const Subject& subject, const char* quantity, const char* /*part*/,
                       Tolerance tolerance, const Versions<reference::Vec>& value) {
  check(subject, quantity, ".x", tolerance, value.of(&reference::Vec::x));
  check(subject, quantity, ".y", tolerance, value.of(&reference::Vec::y));
}

template <std::integral Whole>
void Comparison::check(const Subject& subject, const char* quantity, const char* part,
                       Tolerance tolerance, const Versions<Whole>& value) {
  check(subject, quantity, part, tolerance,
        Versions<double>{static_cast<double>(value.before), static_cast<double>(value.got),
                         static_cast<double>(value.expected), static_cast<double>(value.possible)});
}

void Comparison::count(Kind kind) {
  ResultCount& count = counts_.at(static_cast<std::size_t>(kind));
  count.compared += std::exchange(changed_, false) ? 1 : 0;
  count.borderline += std::exchange(excused_, false) ? 1 : 0;
}

void Comparison::check_people(const Versions<Crowd>& crowd) {
  const auto check_person = [&](int id, const Agent* got, const Agent* expected) {
    const Agent* const possible = find_agent(crowd.possible, id);
    check({"agent", id}, "present", "", {},
          Versions<bool>{false, got != nullptr, expected != nullptr, possible != nullptr});
    if (got != nullptr && possible != nullptr) {
      const Agent& reference = expected != nullptr ? *expected : *possible;
      const Versions<Agent> agent{reference, *got, reference, *possible};
      for_each_quantity([&](const char* name, Tolerance tolerance, auto member) {
        check({"agent", id}, name, "", tolerance, agent.of(member));
      });
      for (std::size_t k = 0; k < got->own.size(); ++k) {
        check({"agent", id}, "the model's column", std::array{" 0", " 1", " 2", " 3"}.at(k),
              own_tolerance, agent.of(&Agent::own)[k]);
      }
    }
    count(Kind::agents);
  };
  auto ours = crowd.got.agents.begin();
  auto theirs = crowd.expected.agents.begin();
  const auto our_end = crowd.got.agents.end();
  const auto their_end = crowd.expected.agents.end();
  while (!first_ && (ours != our_end || theirs != their_end)) {
    const bool in_ours = theirs == their_end || (ours != our_end && ours->id <= theirs->id);
    const bool in_theirs = ours == our_end || (theirs != their_end && theirs->id <= ours->id);
    const int id = in_ours ? ours->id : theirs->id;
    check_person(id, in_ours ? &*ours++ : nullptr, in_theirs ? &*theirs++ : nullptr);
  }
}

std::optional<Difference> Comparison::compare(const Versions<Crowd>& crowd) {
  check_people(crowd);
  const auto check_counter = [&](const Subject& subject, const char* name, const auto& value) {
    check(subject, name, "", {}, value);
    count(Kind::counters);
  };
  check_counter({"the run"}, "steps", crowd.of(&Crowd::step));
  check_counter({"the run"}, "spawned", crowd.of(&Crowd::spawned));
  check_counter({"the run"}, "exited", crowd.of(&Crowd::exited));
  check_counter({"the run"}, "settled", crowd.of(&Crowd::settled));
  check_counter({"the run"}, "agent_steps", crowd.of(&Crowd::agent_steps));
  for (std::size_t queue = 0; queue < crowd.got.heads.size(); ++queue) {
    check_counter({"queue", static_cast<std::int64_t>(queue)}, "head",
                  crowd.of(&Crowd::heads)[queue]);
  }
  return std::exchange(first_, std::nullopt);
}

void Comparison::check_words(const Subject& subject, const char* table,
                             const Versions<std::span<const int>>& words, std::size_t first,
                             std::size_t size) {
  for (std::size_t k = 0; k < size; ++k) {
    const Versions<int> word = words[first + k];
    changed_ = changed_ || word.got != word.before;
    if (word.got == word.expected) {
      continue;
    }
    const std::string part = is_personal(table) ? fmt::format(", word {}", k) : "";
    if (k < first_float(table)) {
      check(subject, table, part.c_str(), {}, word);
    } else {
      const auto real = [](int bits) { return double{std::bit_cast<float>(bits)}; };
      check(subject, table, part.c_str(), {1e-3, 10, 1e-6},
            Versions<double>{real(word.before), real(word.got), real(word.expected),
                             real(word.possible)});
    }
  }
}

std::optional<Difference> Comparison::compare(const Versions<bake::FeatureState>& features) {
  const auto for_each_table = [&](bool personal, auto visit) {
    bake::for_each_table(
        [&](const char* name, const auto&... table) {
          if (is_personal(name) == personal) {
            visit(name, Versions<std::span<const int>>{engine::words_of(table)...});
          }
        },
        features.before, features.got, features.expected, features.possible);
  };
  const std::size_t people =
      std::max(features.got.mind_state.minds.size(), features.got.walks.size());
  for (std::size_t id = 0; id < people; ++id) {
    for_each_table(true, [&](const char* name, const auto& words) {
      const std::size_t each = words.got.size() / people;
      check_words({"agent", static_cast<std::int64_t>(id)}, name, words, id * each, each);
    });
    count(Kind::minds);
  }
  for_each_table(false, [&](const char* name, const auto& words) {
    for (std::size_t k = 0; k < words.got.size(); ++k) {
      if (words.got[k] != words.before[k] || words.got[k] != words.expected[k]) {
        check_words({"entry", static_cast<std::int64_t>(k)}, name, words, k, 1);
        count(Kind::shared_tables);
      }
    }
  });
  return std::exchange(first_, std::nullopt);
}

std::optional<Difference> Comparison::compare(const Versions<Jams>& jams) {
  for (std::size_t index = 0; index < jams.got.graphs.size(); ++index) {
    const Versions<Jams::Graph> graph = jams.of(&Jams::graphs)[index];
    for (std::size_t node = 0; node < graph.got.held_up.size(); ++node) {
      const Subject subject{"route node", static_cast<std::int64_t>(node)};
      // Each person counted is cut to a thousandth.
      check(subject, "held_up", "", {0.02}, graph.of(&Jams::Graph::held_up)[node]);
      check(subject, "load", "", {0.05}, graph.of(&Jams::Graph::load)[0][node]);
      check(subject, "load", "", {0.05}, graph.of(&Jams::Graph::load)[1][node]);
      count(Kind::route_nodes);
    }
  }
  for (std::size_t index = 0; index < jams.got.fields.size(); ++index) {
    const Versions<Jams::Field> field = jams.of(&Jams::fields)[index];
    for (std::size_t node = 0; node < field.got.direction.size(); ++node) {
      const Subject subject{"route node", static_cast<std::int64_t>(node)};
      for (std::size_t round = 0; round < 2; ++round) {
        check(subject, "distance", "", {1e-4, 0, 1e-6},
              field.of(&Jams::Field::distance)[round][node]);
      }
      check(subject, "direction", "", {5e-3}, field.of(&Jams::Field::direction)[node]);
      count(Kind::route_nodes);
    }
  }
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
        check({name_of(node).c_str()}, quantity, "", {}, exactly(value(got), value(expected)));
      }
    }
  }
}

std::optional<Difference> Comparison::compare(const reference::Pressures& got,
                                              const reference::Pressures& expected) {
  check_field("inner pressure", got.inner, expected.inner);
  check_field("pressure", got.outer, expected.outer);
  check({"the run"}, "iterations", "", {},
        exactly(got.totals.iterations, expected.totals.iterations));
  return std::exchange(first_, std::nullopt);
}

std::optional<Difference> Comparison::compare_residual(const reference::Pressures& judged,
                                                       double claimed, double urgency) {
  const Tolerance tolerance{1e-4 + 4e-5 * urgency, 2};
  check({name_of(judged.worst_node).c_str()}, "residual", "", tolerance,
        exactly(std::max(judged.worst_residual, claimed), claimed));
  changed_ = false;
  ResultCount& count = counts_.at(static_cast<std::size_t>(Kind::pressure_nodes));
  count.compared += judged.residuals;
  count.borderline += std::ranges::count_if(judged.borderline, [&](const auto& at) {
    return at.second > claimed + allowed(tolerance, claimed);
  });
  return std::exchange(first_, std::nullopt);
}

}  // namespace throng::verification
