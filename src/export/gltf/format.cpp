// Animated glTF: a skeleton for each person, with the set and the cameras. The format fixes the
// axes and the unit.

#include <fmt/core.h>

#include "base/people.hpp"
#include "export/formats.hpp"
#include "export/gltf/document.hpp"
#include "export/tracks.hpp"
#include "throng/error.hpp"

namespace throng::exports {
namespace {

using Path = GltfDocument::Path;
using Stream = GltfDocument::Stream;
using Key = Tracks::Key;

/// Gathers the numbers of one stream, and writes them a few thousand at a time.
class Channel {
 public:
  Channel(GltfDocument& document, Stream stream) : document_(&document), stream_(stream) {}

  void add(std::initializer_list<float> numbers) {
    constexpr std::size_t most = 4096;
    numbers_.insert(numbers_.end(), numbers);
    if (numbers_.size() > most) flush();
  }
  void add(glm::vec3 a) { add({a.x, a.y, a.z}); }
  void add(glm::quat a) { add({a.x, a.y, a.z, a.w}); }
  void flush() {
    document_->write(stream_, numbers_);
    numbers_.clear();
  }
  [[nodiscard]] const Stream& stream() const { return stream_; }

 private:
  GltfDocument* document_;
  Stream stream_;
  std::vector<float> numbers_;
};

template <bool as_binary>
class GltfWriter final : public cache::FrameWriter {
 public:
  GltfWriter(OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options)
      : file_(file),
        scene_(scene),
        fps_(options.fps),
        tracks_(file, scene, options, space_, cast_),
        document_(file) {}

  void write(std::int64_t number, const Frame& frame) override {
    if (number > staging_.first && time_of(number) == time_of(number - 1)) {
      throw InputError(fmt::format(
          "cannot write \"{}\": glTF's times are too coarse to tell frames apart at {:.6g} s; "
          "choose a lower --fps",
          file_.path().string(), frame.time));
    }
    tracks_.add(number, frame);
    staging_.observe(number, frame);
  }

  void finish(bool /*complete*/) override {
    const int root = document_.add_node({"Shot", -1, {space_.root()}});
    document_.add_sun(root, staging_.sun);
    for (const Prop& prop : staging_.cameras) add_prop(prop, root);
    for (const Prop& prop : staging_.set) add_prop(prop, root);
    for (const std::int32_t id : tracks_.ids()) add_person(id, root);
    document_.finish(as_binary);
  }

 private:
  [[nodiscard]] float time_of(std::int64_t frame) const {
    return static_cast<float>(static_cast<double>(frame) / fps_);
  }

  Channel add_times(std::int64_t count, std::int64_t first, std::int64_t last) {
    return {document_, document_.add_times(count, time_of(first), time_of(last))};
  }

  Channel animate(int node, Path path, const Channel& times, std::int64_t count,
                  bool in_steps = false) {
    return {document_, document_.animate(node, path, times.stream(), count, in_steps)};
  }

  /// glTF has no visibility, so what is hidden is scaled to next to nothing.
  void add_presence(int node, const std::vector<std::pair<std::int64_t, bool>>& shown, float size) {
    if (shown.empty()) return;
    Channel times = add_times(std::ssize(shown), shown.front().first, shown.back().first);
    Channel sizes = animate(node, Path::scale, times, std::ssize(shown), true);
    for (const auto& [frame, is_on] : shown) {
      times.add({time_of(frame)});
      sizes.add(glm::vec3(is_on ? size : 1e-5F));
    }
    times.flush();
    sizes.flush();
  }

  void add_prop(const Prop& prop, int root) {
    const int node = document_.add_node(
        {prop.name, root, prop.at(time_of(staging_.first)), 1,
         prop.mesh.points.empty() ? std::nullopt : std::optional(document_.add_mesh(prop.mesh))});
    add_presence(node, prop.shown, 1);
    if (!prop.moves) return;
    const std::int64_t count = staging_.last - staging_.first + 1;
    Channel times = add_times(count, staging_.first, staging_.last);
    Channel places = animate(node, Path::translation, times, count);
    Channel turns = animate(node, Path::rotation, times, count);
    staging_.follow(prop, fps_, [&](std::int64_t frame, const Placement& at) {
      times.add({time_of(frame)});
      places.add(glm::vec3(at.place));
      turns.add(at.turn);
    });
    for (Channel* channel : {&times, &places, &turns}) channel->flush();
  }

  /// Returns the nodes of the joints.
  std::vector<int> add_body(std::int32_t id, int person) {
    const RiggedCharacter& character = cast_.character();
    const figure::Pose rest = cast_.rest();
    std::vector<int> nodes;
    std::vector<glm::vec3> places;
    for (const RiggedCharacter::Joint& joint : character.joints) {
      const int parent = joint.parent < 0 ? person : nodes[static_cast<std::size_t>(joint.parent)];
      nodes.push_back(document_.add_node({joint.name, parent, {rest[nodes.size()].move}}));
      places.emplace_back(space_.length(figure::to_vector(joint.point)));
    }
    const auto [mesh, is_new] = meshes_.try_emplace(cast_.look_of(id));
    if (is_new) mesh->second = document_.add_mesh(cast_.mesh(mesh->first), &character);
    document_.add_node({fmt::format("skin_{}", id),
                        person,
                        {},
                        1,
                        mesh->second,
                        document_.add_skin(nodes, places)});
    return nodes;
  }

  void add_person(std::int32_t id, int root) {
    const Tracks::Track& track = tracks_.of(id);
    Key first{-1, {}, {}, {}};
    std::int64_t last = 0;
    tracks_.read(id, false, [&](const std::vector<Key>& keys) {
      if (first.frame < 0) first = keys.front();
      last = keys.back().frame;
    });
    const int person = document_.add_node(
        {fmt::format("person_{}", id), root, {first.place, first.turn}, cast_.size_of(id)});
    document_.note(person, "crowd", scene_.crowds[crowd_of(scene_, id)].name);
    const std::vector<int> joints = add_body(id, person);
    add_presence(person, track.shown, cast_.size_of(id));

    Channel times = add_times(track.keys, first.frame, last);
    // The person's own come last.
    std::vector<Channel> turns;
    std::vector<std::optional<Channel>> moves(joints.size() + 1);
    for (std::size_t k = 0; k <= joints.size(); ++k) {
      const int node = k < joints.size() ? joints[k] : person;
      turns.push_back(animate(node, Path::rotation, times, track.keys));
      if (node == person || cast_.slides(k))
        moves[k] = animate(node, Path::translation, times, track.keys);
    }
    tracks_.read(id, true, [&](const std::vector<Key>& keys) {
      for (const Key& key : keys) {
        times.add({time_of(key.frame)});
        for (std::size_t k = 0; k <= joints.size(); ++k) {
          const figure::Rigid own =
              k < joints.size() ? key.pose[k] : figure::Rigid{key.place, key.turn};
          turns[k].add(own.turn);
          if (moves[k]) moves[k]->add(own.move);
        }
      }
    });
    times.flush();
    for (std::size_t k = 0; k <= joints.size(); ++k) {
      turns[k].flush();
      if (moves[k]) moves[k]->flush();
    }
  }

  const OutputFile& file_;
  const SceneInfo& scene_;
  double fps_;
  Space space_{scene_, {.y_is_up = true}};
  Cast cast_{scene_, space_};
  Staging staging_{scene_, space_};
  Tracks tracks_;
  GltfDocument document_;
  std::map<Cast::Look, int> meshes_;
};

}  // namespace

const cache::Format glb_format{".glb", "glTF", cache::about<250>, cache::open_as<GltfWriter<true>>};
const cache::Format gltf_format{".gltf", "glTF", cache::about<340>,
                                cache::open_as<GltfWriter<false>>};

}  // namespace throng::exports
