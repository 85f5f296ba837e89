#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/spool.hpp"
#include "export/mesh.hpp"
#include "export/staging.hpp"

namespace throng::exports {

/// A glTF file in the making. Its numbers wait on the disk. Things are named by their indices.
class GltfDocument {
 public:
  struct Node {
    std::string name;
    int parent = -1;
    Placement placement = {};
    float size = 1;
    std::optional<int> mesh = {}, skin = {};
  };
  enum class Path { translation, rotation, scale };
  /// Numbers that are yet to be written, in order.
  struct Stream {
    int accessor;
    std::int64_t offset;
  };

  explicit GltfDocument(OutputFile& file);
  GltfDocument(const GltfDocument&) = delete;
  GltfDocument& operator=(const GltfDocument&) = delete;
  ~GltfDocument();

  /// A placement with a focal length makes a camera.
  int add_node(const Node& node);
  void add_sun(int parent, glm::quat turn);
  void note(int node, const std::string& key, const std::string& text);
  /// Skinned meshes all have the points of the first, and share them.
  int add_mesh(const Mesh& mesh, const RiggedCharacter* skin = nullptr);
  /// `places` are where the joints are bound. Skins all have those of the first.
  int add_skin(const std::vector<int>& joints, const std::vector<glm::vec3>& places);

  Stream add_times(std::int64_t count, float first, float last);
  Stream animate(int node, Path path, const Stream& times, std::int64_t count,
                 bool in_steps = false);
  void write(Stream& stream, const std::vector<float>& numbers);

  /// Throws `Error` for a binary file past the 4 GB that the format allows.
  void finish(bool as_binary);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace throng::exports
