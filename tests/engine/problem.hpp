#pragma once

// The complementarity problem that a step has solved, read out of the cpu back end.

#include <map>
#include <memory>
#include <vector>

#include "api/baked_scene.hpp"
#include "engine/device_scene.hpp"

namespace throng::test {

/// `room = slack + matrix * pressure`, for every node of the occupied strips that has a face.
struct Problem {
  std::vector<std::map<std::size_t, double>> matrix;
  std::vector<double> slack, pressure;

  /// Of `pressure`: the most by which a room is negative, or is not zero under pressure.
  [[nodiscard]] double residual() const;
  /// By Murty's principal pivoting and Gaussian elimination: there is no iteration to converge.
  [[nodiscard]] std::vector<double> exact_solution() const;
};

class Stepper {
 public:
  explicit Stepper(const Scene& scene);

  /// Takes steps, and returns the outer problem of the last.
  Problem advance(int steps);

 private:
  Scene scene_;
  std::unique_ptr<kernels::Device> device_;
  engine::DeviceScene held_;
  int turn_ = 0;
};

}  // namespace throng::test
