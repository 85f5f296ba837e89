#include "figure/skin.hpp"

#include <fmt/format.h>
#include <stb/stb_image.h>

#include <glm/gtc/type_ptr.hpp>
#include <map>
#include <memory>
#include <span>

#include "base/limits.hpp"

namespace throng::figure {
namespace {

constexpr double gamma = 2.2;

class Texture {
 public:
  Texture(const imports::GltfFile& gltf, int index) {
    const tinygltf::Model& model = gltf.model;
    const tinygltf::Image& image =
        gltf.item(model.images, gltf.item(model.textures, index, "texture").source, "image");
    std::span<const unsigned char> bytes = image.image;
    if (image.bufferView >= 0) {
      const tinygltf::BufferView& view = gltf.item(model.bufferViews, image.bufferView, "view");
      bytes = gltf.item(model.buffers, view.buffer, "buffer").data;
      bytes = bytes.subspan(std::min(view.byteOffset, bytes.size()));
      bytes = bytes.first(std::min(view.byteLength, bytes.size()));
    }
    const auto size = static_cast<int>(bytes.size());
    int channels = 0;
    if (stbi_info_from_memory(bytes.data(), size, &width_, &height_, &channels) != 0 &&
        std::int64_t{width_} * height_ <= limits::image_pixels) {
      pixels_.reset(stbi_load_from_memory(bytes.data(), size, &width_, &height_, &channels, 3));
    }
  }

  [[nodiscard]] bool is_read() const { return pixels_ && width_ > 0 && height_ > 0; }

  /// Linear. The picture repeats.
  [[nodiscard]] glm::dvec3 at(double u, double v) const {
    const auto index = [](double share, int size) {
      return std::min(static_cast<std::ptrdiff_t>((share - std::floor(share)) * size),
                      std::ptrdiff_t{size - 1});
    };
    const stbi_uc* const rgb = pixels_.get() + 3 * (index(v, height_) * width_ + index(u, width_));
    return glm::pow(glm::dvec3(rgb[0], rgb[1], rgb[2]) / 255.0, glm::dvec3(gamma));
  }

 private:
  int width_ = 0, height_ = 0;
  std::unique_ptr<stbi_uc, void (*)(void*)> pixels_{nullptr, stbi_image_free};
};

class Reader {
 public:
  Reader(const imports::GltfFile& gltf, const imports::PlanFile& file) : gltf_(gltf), file_(file) {}

  Skin read() && {
    std::vector<const tinygltf::Node*> skinned;
    bool has_rigid = false;
    gltf_.for_each_node([&](int index, int parent, const glm::dmat4& /*place*/) {
      skin_.tree.emplace_back(index, parent);
      const tinygltf::Node& node = gltf_.item(gltf_.model.nodes, index, "node");
      has_rigid = has_rigid || (node.mesh >= 0 && node.skin < 0);
      if (node.mesh >= 0 && node.skin >= 0) {
        skinned.push_back(&node);
      }
    });
    constexpr std::size_t most_meshes = 256;
    if (skinned.empty() || skinned.size() > most_meshes) {
      gltf_.fail(
          fmt::format("it has {} skinned meshes, and a character needs from 1 to {}: export "
                      "it with its skeleton and skin weights",
                      skinned.size(), most_meshes));
    }
    if (has_rigid) {
      file_.warnings.push_back(file_.where().say("its meshes without a skin are left out"));
    }
    list_joints(skinned);
    for (const tinygltf::Node* node : skinned) {
      const Binding binding = binding_of(*node);
      for (const auto& primitive : gltf_.item(gltf_.model.meshes, node->mesh, "mesh").primitives) {
        add(primitive, binding);
      }
    }
    if (skin_.figure.corners.empty()) {
      gltf_.fail("its skinned meshes have no triangles");
    }
    return std::move(skin_);
  }

 private:
  /// The nodes and inverse bind matrices of one of the file's skins.
  using Binding = std::vector<std::pair<int, glm::dmat4>>;

  [[nodiscard]] Binding binding_of(const tinygltf::Node& node) const {
    const tinygltf::Skin& skin = gltf_.item(gltf_.model.skins, node.skin, "skin");
    const auto matrices = skin.inverseBindMatrices < 0
                              ? std::vector<double>{}
                              : gltf_.numbers(skin.inverseBindMatrices, 16);
    Binding binding;
    for (const int joint : skin.joints) {
      const std::size_t first = 16 * binding.size();
      binding.emplace_back(
          joint, first < matrices.size() ? glm::make_mat4(&matrices[first]) : glm::dmat4(1));
      if (std::abs(glm::determinant(binding.back().second)) < 1e-20) {
        gltf_.fail(fmt::format("the bind matrix of node {} has no inverse", joint));
      }
    }
    return binding;
  }

  void list_joints(const std::vector<const tinygltf::Node*>& skinned) {
    std::map<int, glm::dmat4> bound;
    for (const tinygltf::Node* node : skinned) {
      const Binding binding = binding_of(*node);
      bound.insert(binding.begin(), binding.end());
    }
    std::map<int, int> nearest{{-1, -1}};  // By node: the joint at or above it.
    for (const auto& [node, parent] : skin_.tree) {
      nearest[node] = nearest.at(parent);
      if (bound.contains(node) && !joint_of_.contains(node)) {
        skin_.figure.joints.push_back(
            {gltf_.item(gltf_.model.nodes, node, "node").name, nearest[node]});
        nearest[node] = joint_of_[node] = static_cast<int>(skin_.nodes.size());
        skin_.nodes.push_back(node);
        skin_.into_joints.push_back(bound.at(node));
      }
    }
    if (bound.empty() || bound.size() != skin_.nodes.size() || bound.size() > limits::joints) {
      gltf_.fail(fmt::format("a character needs from 1 to {} joints, all of them in its scene",
                             limits::joints));
    }
  }

  /// Empty if it is not there. Otherwise it has `count` elements.
  [[nodiscard]] std::vector<double> attribute(const tinygltf::Primitive& primitive,
                                              const std::string& name, std::size_t width,
                                              std::size_t count) const {
    const auto found = primitive.attributes.find(name);
    if (found == primitive.attributes.end()) {
      return {};
    }
    std::vector<double> values = gltf_.numbers(found->second, width);
    if (count > 0 && values.size() != count * width) {
      gltf_.fail(fmt::format("a mesh has {} vertices, and another number of {}", count, name));
    }
    return values;
  }

  void paint(const tinygltf::Primitive& primitive, std::span<RiggedCharacter::Vertex> vertices) {
    const auto look = primitive.material < 0
                          ? tinygltf::PbrMetallicRoughness()
                          : gltf_.item(gltf_.model.materials, primitive.material, "material")
                                .pbrMetallicRoughness;
    const int index = look.baseColorTexture.index;
    const Texture* texture = nullptr;
    if (index >= 0) {
      const auto [known, fresh] = textures_.try_emplace(index, gltf_, index);
      texture = known->second.is_read() ? &known->second : nullptr;
      if (fresh && texture == nullptr) {
        file_.warnings.push_back(file_.where().say(fmt::format(
            "texture {} is left out: it is missing, too large, or neither PNG nor JPEG", index)));
      }
    }
    const auto uv = attribute(primitive, fmt::format("TEXCOORD_{}", look.baseColorTexture.texCoord),
                              2, vertices.size());
    const auto own = attribute(primitive, "COLOR_0", 3, vertices.size());
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      glm::dvec3 colour = look.baseColorFactor.size() < 3
                              ? glm::dvec3(1)
                              : glm::make_vec3(look.baseColorFactor.data());
      colour *= own.empty() ? glm::dvec3(1) : glm::make_vec3(&own[3 * k]);
      colour *=
          texture == nullptr || uv.empty() ? glm::dvec3(1) : texture->at(uv[2 * k], uv[2 * k + 1]);
      const glm::u8vec3 encoded(
          glm::round(255.0 * glm::pow(glm::clamp(colour, 0.0, 1.0), glm::dvec3(1 / gamma))));
      vertices[k].colour = {encoded.r, encoded.g, encoded.b};
    }
  }

  /// A mesh with a skin of its own is moved to where the first skin would have it.
  [[nodiscard]] RiggedCharacter::Vertex vertex_of(glm::dvec3 point, const double* joints,
                                                  glm::dvec4 weights,
                                                  const Binding& binding) const {
    weights = glm::max(weights, 0.0);
    const double sum = weights.x + weights.y + weights.z + weights.w;
    weights = sum > 0 ? weights / sum : glm::dvec4(1, 0, 0, 0);
    RiggedCharacter::Vertex vertex;
    glm::dvec3 moved(0);
    for (int k = 0; k < 4; ++k) {
      if (weights[k] > 0) {
        const auto& [node, matrix] =
            gltf_.item(binding, static_cast<int>(std::clamp(joints[k], -1.0, 1e6)), "joint");
        const auto joint = static_cast<std::uint16_t>(joint_of_.at(node));
        vertex.joints[static_cast<std::size_t>(k)] = joint;
        vertex.weights[static_cast<std::size_t>(k)] = static_cast<float>(weights[k]);
        moved += weights[k] *
                 glm::dvec3(glm::inverse(skin_.into_joints[joint]) * matrix * glm::dvec4(point, 1));
      }
    }
    vertex.point = {static_cast<float>(moved.x), static_cast<float>(moved.y),
                    static_cast<float>(moved.z)};
    return vertex;
  }

  void add(const tinygltf::Primitive& primitive, const Binding& binding) {
    std::vector<RiggedCharacter::Vertex>& vertices = skin_.figure.vertices;
    const auto points = attribute(primitive, "POSITION", 3, 0);
    const std::size_t first = vertices.size();
    const std::size_t count = points.size() / 3;
    if (count == 0) {
      return;
    }
    if (first + count > limits::character_vertices) {
      gltf_.fail(fmt::format("it has more than {} vertices, which is the limit for a character",
                             grouped(limits::character_vertices)));
    }
    const auto joints = attribute(primitive, "JOINTS_0", 4, count);
    const auto weights = attribute(primitive, "WEIGHTS_0", 4, count);
    if (joints.empty() || weights.empty()) {
      gltf_.fail("a skinned mesh lacks JOINTS_0 or WEIGHTS_0: export it with its skin weights");
    }
    for (std::size_t k = 0; k < count; ++k) {
      vertices.push_back(vertex_of(glm::make_vec3(&points[3 * k]), &joints[4 * k],
                                   glm::make_vec4(&weights[4 * k]), binding));
    }
    paint(primitive, std::span(vertices).subspan(first));
    for (const std::uint32_t corner : gltf_.corners(primitive, count, false)) {
      skin_.figure.corners.push_back(static_cast<std::uint32_t>(first + corner));
    }
    file_.check_vertices(skin_.figure.corners.size());
  }

  const imports::GltfFile& gltf_;
  const imports::PlanFile& file_;
  Skin skin_;
  std::map<int, int> joint_of_;  ///< By node.
  std::map<int, Texture> textures_;
};

}  // namespace

Skin read_skin(const imports::GltfFile& gltf, const imports::PlanFile& file) {
  return Reader(gltf, file).read();
}

}  // namespace throng::figure
