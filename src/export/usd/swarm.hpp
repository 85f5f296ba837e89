#pragma once

#include <deque>
#include <functional>

#include "base/spool.hpp"
#include "export/usd/library.hpp"

namespace throng::exports::usd {

/// The time samples of a PointInstancer or of Points. A sample holds only those who are present,
/// with the rates that take each to their place in the next frame.
class Swarm {
 public:
  Swarm(const OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options,
        const Space& space, const Cast& cast, Library& library);

  /// `next` is the frame after, or null for the last.
  void add(std::int64_t number, const Frame& frame, const Frame* next);

  /// Adds a sample of the same people, an instant before the next frame. It serves readers that
  /// ignore rates, wherever they cannot blend towards that frame.
  void hold();

  /// The attributes with no values.
  void declare(Text& out) const;
  /// The samples since the last call.
  void drain(Text& out);

 private:
  struct Row {
    const Person* person;
    const Frame* frame;  ///< Which holds `person`.
    glm::dvec3 place, velocity;
    double heading, turning;  ///< Radians, and radians a second.
  };
  using PutValue = std::function<void(Text&, const Row&)>;
  struct Column {
    Column(const OutputFile& file, std::string_view of, PutValue value, std::string_view in)
        : declaration(of), unit(in), put_value(std::move(value)), samples(file) {}

    std::string declaration, unit;
    PutValue put_value;  ///< Empty for the extent.
    Spool samples;
  };

  void put_sample(double time);

  const Space& space_;
  double fps_;
  double margin_;  ///< From a place to the furthest part of the person there.
  std::deque<Column> columns_;
  std::vector<Row> rows_;                                  ///< They point into the last frame.
  std::optional<std::int64_t> holdable_;                   ///< Its number, until it has been held.
  std::vector<std::pair<std::int32_t, double>> headings_;  ///< Of the last frame, by id.
};

}  // namespace throng::exports::usd
