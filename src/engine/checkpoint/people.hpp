#pragma once

// Who is present, and on which leg and with which profile: baking numbers both.

#include <vector>

#include "engine/checkpoint/run.hpp"

namespace throng::engine {

void put_people(CheckpointWriter& file, const bake::Baked& scene,
                const std::vector<Progress>& people);
/// Fills in the ids, legs, profiles and headways.
void get_people(const CheckpointReader& file, const bake::Baked& scene,
                const Attendance& attendance, Resumption& resumption);

/// Refuses a body that the person cannot have.
void check_body(const CheckpointReader& file, const bake::Baked& scene, int id,
                kernels::Float2 position, double radius, double top_speed);

/// The part that has a column, if there is one. In format 1 a model's column is in that of another.
std::optional<std::string> part_with(const CheckpointReader& file, const bake::Column& column);

}  // namespace throng::engine
