#pragma once

#include <functional>
#include <map>
#include <vector>

#include "base/spool.hpp"
#include "export/cast.hpp"

namespace throng::exports {

/// Turns frames into one track for each person, by way of the disk.
class Tracks {
 public:
  /// A skeleton each is slow to load beyond this.
  static constexpr std::int64_t most_people = 2000;

  struct Key {
    std::int64_t frame;
    glm::dvec3 place;
    glm::quat turn;
    figure::Pose pose;  ///< Only if it was asked for. Turns keep their sign from key to key.
    std::vector<float> attributes = {};
  };

  struct Track {
    std::int64_t keys = 0;
    /// The frames from which they are present, or absent again.
    std::vector<std::pair<std::int64_t, bool>> shown;
  };

  /// This and `add` throw `InputError` for too many people.
  Tracks(const OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options,
         const Space& space, const Cast& cast);

  void add(std::int64_t number, const Frame& frame);

  [[nodiscard]] std::vector<std::int32_t> ids() const;
  [[nodiscard]] const Track& of(std::int32_t id) const { return stored_.at(id).track; }
  /// Calls `take` with a few keys at a time.
  void read(std::int32_t id, bool with_poses,
            const std::function<void(const std::vector<Key>&)>& take) const;

 private:
  struct Sample {
    std::int64_t frame;
    Person person;
  };
  struct Stored {
    Track track;
    std::vector<std::int64_t> blocks;  ///< Offsets in the spool.
    std::vector<Sample> latest;
    std::vector<float> attributes;  ///< Of each of `latest` in turn. In a block they follow those.
  };

  void check_count(std::int64_t people) const;

  const OutputFile& file_;
  const Space& space_;
  const Cast& cast_;
  std::size_t attribute_count_;
  Spool spool_;
  std::map<std::int32_t, Stored> stored_;
  std::optional<std::int64_t> first_;
};

}  // namespace throng::exports
