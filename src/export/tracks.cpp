#include "export/tracks.hpp"

#include <fmt/core.h>

#include "throng/error.hpp"

namespace throng::exports {

namespace {
constexpr std::size_t block_samples = 128;
}

Tracks::Tracks(const OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options,
               const Space& space, const Cast& cast)
    : file_(file),
      space_(space),
      cast_(cast),
      attribute_count_(scene.attributes.size()),
      spool_(file) {
  if (options.has_everyone) check_count(scene.people);
}

void Tracks::check_count(std::int64_t people) const {
  if (people <= most_people) return;
  throw InputError(
      fmt::format("cannot write \"{}\": a skeleton each is for at most {} people; choose fewer "
                  "with --region or "
                  "--frames, or write USD's instancer, which takes any number",
                  file_.path().string(), most_people));
}

void Tracks::add(std::int64_t number, const Frame& frame) {
  first_ = first_.value_or(number);
  for (std::size_t row = 0; row < frame.people.size(); ++row) {
    const Person& person = frame.people[row];
    Stored& own = stored_[person.id];
    check_count(std::ssize(stored_));
    if (own.latest.size() == block_samples) {
      own.blocks.push_back(spool_.append(
          {reinterpret_cast<const char*>(own.latest.data()), block_samples * sizeof(Sample)}));
      spool_.append({reinterpret_cast<const char*>(own.attributes.data()),
                     own.attributes.size() * sizeof(float)});
      own.latest.clear();
      own.attributes.clear();
    }
    own.latest.push_back({number, person});
    for (const std::vector<float>& values : frame.attributes) own.attributes.push_back(values[row]);
    ++own.track.keys;
  }
  for (auto& [id, own] : stored_) {
    auto& shown = own.track.shown;
    const bool is_present = own.latest.back().frame == number;
    if (shown.empty() && number > *first_) shown.emplace_back(*first_, false);
    if (shown.empty() || shown.back().second != is_present) shown.emplace_back(number, is_present);
  }
}

std::vector<std::int32_t> Tracks::ids() const {
  std::vector<std::int32_t> ids;
  for (const auto& entry : stored_) ids.push_back(entry.first);
  return ids;
}

void Tracks::read(std::int32_t id, bool with_poses,
                  const std::function<void(const std::vector<Key>&)>& take) const {
  const Stored& own = stored_.at(id);
  double heading = 0;
  figure::Pose before;
  std::vector<Sample> samples(block_samples);
  std::vector<float> attributes(block_samples * attribute_count_);
  for (std::size_t block = 0; block <= own.blocks.size(); ++block) {
    if (block < own.blocks.size()) {
      constexpr std::int64_t bytes = block_samples * sizeof(Sample);
      spool_.read_at(own.blocks[block], samples.data(), bytes);
      spool_.read_at(own.blocks[block] + bytes, attributes.data(),
                     attributes.size() * sizeof(float));
    } else {
      samples = own.latest;
      attributes = own.attributes;
    }
    std::vector<Key> keys;
    for (const auto& [frame, person] : samples) {
      heading = heading_of(person, heading);
      figure::Pose pose = with_poses ? cast_.pose_of(person) : figure::Pose{};
      for (std::size_t k = 0; k < before.size(); ++k) {
        if (glm::dot(pose[k].turn, before[k].turn) < 0) pose[k].turn = -pose[k].turn;
      }
      before = pose;
      keys.push_back({frame, space_.place(person), space_.heading(heading), std::move(pose)});
      const float* const values = attributes.data() + (keys.size() - 1) * attribute_count_;
      keys.back().attributes.assign(values, values + attribute_count_);
    }
    take(keys);
  }
}

}  // namespace throng::exports
