#include "figure/clip.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace throng::figure {
namespace {

const tinygltf::Animation& choose(const imports::GltfFile& gltf,
                                  const std::optional<std::string>& name) {
  const std::vector<tinygltf::Animation>& all = gltf.model.animations;
  if (all.empty()) {
    gltf.fail("it has no animation: export the character with a walk");
  }
  Names names;
  for (const tinygltf::Animation& animation : all) {
    if (name ? animation.name == *name : fold(animation.name).find("walk") != std::string::npos) {
      return animation;
    }
    names.push_back(animation.name);
  }
  if (name) {
    gltf.fail(fmt::format("it has no clip {}: {}", quote(*name), suggest(*name, names)));
  }
  return all[0];
}

}  // namespace

Clip::Clip(const imports::GltfFile& gltf, const std::optional<std::string>& name) : gltf_(gltf) {
  constexpr std::size_t most_numbers = 20'000'000;
  std::size_t numbers = 0;
  const tinygltf::Animation& animation = choose(gltf, name);
  for (const tinygltf::AnimationChannel& channel : animation.channels) {
    if (channel.target_path == "weights" || channel.target_node < 0) {
      continue;
    }
    const auto& sampler = gltf.item(animation.samplers, channel.sampler, "sampler");
    const std::size_t width = channel.target_path == "rotation" ? 4 : 3;
    std::vector<double> times = gltf.numbers(sampler.input, 1);
    std::vector<double> values = gltf.numbers(sampler.output, width);
    // A spline has a tangent on either side of each value. Walks are keyed densely enough without.
    if (sampler.interpolation == "CUBICSPLINE") {
      for (std::size_t k = 0; k < values.size() / (3 * width) * width; ++k) {
        values[k] = values[(k / width * 3 + 1) * width + k % width];
      }
      values.resize(values.size() / 3);
    }
    if (times.empty() || !std::ranges::is_sorted(times) || values.size() != times.size() * width ||
        (numbers += values.size()) > most_numbers || channels_.size() > 8 * limits::joints) {
      gltf.fail(fmt::format("the keys of node {} are out of order, too few or too many",
                            channel.target_node));
    }
    start_ = std::min(start_, times.front());
    end_ = std::max(end_, times.back());
    channels_.push_back({channel.target_node, channel.target_path, std::move(times),
                         std::move(values), width, sampler.interpolation == "STEP"});
  }
  if (!(start_ < end_)) {
    gltf.fail("its clip moves no joint: name a walk with clip in [character]");
  }
}

std::vector<double> Clip::Channel::at(double time) const {
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
  const std::size_t before = std::max<std::size_t>(next, 1) - 1;
  const std::size_t after = std::min(next, times.size() - 1);
  const double share =
      holds || before == after ? 0 : (time - times[before]) / (times[after] - times[before]);
  const double* const a = &values[before * width];
  const double* const b = &values[after * width];
  const bool is_turn = width == 4;
  const double sign = is_turn && std::inner_product(a, a + width, b, 0.0) < 0 ? -1 : 1;
  std::vector<double> value(width);
  for (std::size_t k = 0; k < width; ++k) {
    value[k] = std::lerp(a[k], sign * b[k], share);
  }
  const double length =
      std::sqrt(std::inner_product(value.begin(), value.end(), value.begin(), 0.0));
  for (double& part : value) {
    part /= is_turn && length > 0 ? length : 1;
  }
  return value;
}

std::vector<glm::dmat4> Clip::matrices(const Skin& skin, double share) const {
  std::map<int, tinygltf::Node> moved;
  for (const Channel& channel : channels_) {
    tinygltf::Node& node =
        moved.try_emplace(channel.node, gltf_.item(gltf_.model.nodes, channel.node, "node"))
            .first->second;
    (channel.width == 4 ? node.rotation
                        : (channel.path == "scale" ? node.scale : node.translation)) =
        channel.at(std::lerp(start_, end_, share));
  }
  std::vector<glm::dmat4> places(gltf_.model.nodes.size());
  const auto place_of = [&](int node) -> glm::dmat4& {
    return places[static_cast<std::size_t>(node)];
  };
  for (const auto& [node, parent] : skin.tree) {
    const auto found = moved.find(node);
    place_of(node) =
        (parent < 0 ? glm::dmat4(1) : place_of(parent)) *
        imports::transform_of(found != moved.end() ? found->second
                                                   : gltf_.item(gltf_.model.nodes, node, "node"));
  }
  std::vector<glm::dmat4> all;
  for (std::size_t joint = 0; joint < skin.nodes.size(); ++joint) {
    all.push_back(place_of(skin.nodes[joint]) * skin.into_joints[joint]);
  }
  return all;
}

}  // namespace throng::figure
