#include "problem.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/cpu_device.hpp"

namespace throng::test {
namespace {

std::vector<double> rooms(const Problem& problem, const std::vector<double>& pressure) {
  std::vector<double> room = problem.slack;
  for (std::size_t row = 0; row < room.size(); ++row) {
    for (const auto& [column, entry] : problem.matrix[row]) {
      room[row] += entry * pressure[column];
    }
  }
  return room;
}

/// The pressure that leaves no room at the `full` nodes, and is zero at the others.
std::vector<double> fill(const Problem& problem, const std::vector<char>& full) {
  const std::size_t size = full.size();
  std::vector<std::vector<double>> rows(size, std::vector<double>(size + 1));
  for (std::size_t row = 0; row < size; ++row) {
    for (const auto& [column, entry] : problem.matrix[row]) {
      rows[row][column] = full[row] != 0 ? entry : static_cast<double>(column == row);
    }
    rows[row][size] = full[row] != 0 ? -problem.slack[row] : 0;
  }
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    for (std::size_t row = 0; row < size; ++row) {
      const double factor = rows[row][pivot] / rows[pivot][pivot];
      for (std::size_t column = pivot; row != pivot && factor != 0 && column <= size; ++column) {
        rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
  std::vector<double> pressure;
  for (std::size_t row = 0; row < size; ++row) {
    pressure.push_back(rows[row][size] / rows[row][row]);
  }
  return pressure;
}

}  // namespace

double Problem::residual() const {
  const std::vector<double> room = rooms(*this, pressure);
  double worst = 0;
  for (std::size_t row = 0; row < room.size(); ++row) {
    const double error =
        pressure[row] > 0 ? std::abs(room[row]) : std::max(-room[row], -pressure[row]);
    worst = std::isfinite(error) ? std::max(worst, error) : HUGE_VAL;
  }
  return worst;
}

std::vector<double> Problem::exact_solution() const {
  std::vector<char> full(slack.size());
  for (;;) {
    std::vector<double> solution = fill(*this, full);
    const std::vector<double> room = rooms(*this, solution);
    std::size_t wrong = 0;
    while (wrong < full.size() && (full[wrong] != 0 ? solution : room)[wrong] > -1e-12) {
      ++wrong;
    }
    if (wrong == full.size()) {
      return solution;
    }
    full[wrong] ^= 1;
  }
}

Stepper::Stepper(const Scene& scene)
    : scene_(scene),
      device_(kernels::make_cpu_device(0, "")),
      held_(*api::BakedScene::of(scene), *device_) {
  device_->run_stage(kernels::Stage::bin, turn_);
}

Problem Stepper::advance(int steps) {
  for (int step = 0; step < steps; ++step) {
    device_->queue_step(turn_ = 1 - turn_);
  }
  const kernels::pressure::Space& space = held_.steps()[0].pressure;
  const auto links_of = [&](int node) {
    const kernels::pressure::Faces& links = space.matrix.links;
    return std::map<int, double>{{node - 1, links.west[node]},
                                 {node + 1, links.east[node]},
                                 {node - space.stride(), links.south[node]},
                                 {node + space.stride(), links.north[node]}};
  };
  std::map<int, std::size_t> rows;
  for (int at = 0; at < *space.occupied.count * kernels::strip_nodes; ++at) {
    const int node = space.occupied.strips[at / kernels::strip_nodes] * kernels::strip_nodes +
                     at % kernels::strip_nodes;
    if (std::ranges::any_of(links_of(node), [](const auto& link) { return link.second > 0; })) {
      rows.emplace(node, rows.size());
    }
  }
  Problem problem{std::vector<std::map<std::size_t, double>>(rows.size()),
                  std::vector<double>(rows.size()), std::vector<double>(rows.size())};
  for (const auto& [node, row] : rows) {
    problem.slack[row] = space.slack[node];
    problem.pressure[row] = space.pressure[kernels::pressure::outer][node];
    problem.matrix[row][row] = space.matrix.ground[node];
    for (const auto& [other, link] : links_of(node)) {
      if (link > 0) {
        problem.matrix[row][row] += link;
        problem.matrix[row][rows.at(other)] = -link;
      }
    }
  }
  return problem;
}

}  // namespace throng::test
