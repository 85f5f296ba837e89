// The triangles of a glTF's scene, at rest.

#include <fmt/format.h>
#include <tiny_gltf.h>

#include <cstring>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "scene/files.hpp"
#include "scene/import/markup.hpp"
#include "scene/import/mesh.hpp"
#include "scene/limits.hpp"
#include "scene/text.hpp"

namespace throng::scene {
namespace {

tinygltf::Model parse(const PlanFile& file) {
  const bool is_binary = file.bytes.starts_with("glTF");
  constexpr std::size_t header = 20;
  std::uint32_t text_size = 0;
  if (is_binary && file.bytes.size() >= header) {
    std::memcpy(&text_size, file.bytes.data() + 12, sizeof text_size);
  }
  check_json_size(
      file,
      is_binary
          ? std::string_view(file.bytes).substr(std::min(header, file.bytes.size()), text_size)
          : file.bytes);
  tinygltf::TinyGLTF loader;
  loader.SetImageLoader([](auto...) { return true; }, nullptr);
  // Buffers are read as the scene's other files are: only regular ones, and up to a limit.
  loader.SetFsCallbacks(
      {tinygltf::FileExists, [](const std::string& path, void*) { return path; },
       [](std::vector<unsigned char>* out, std::string*, const std::string& path, void* source) {
         const std::string bytes =
             read_bytes(path, limits::people_bytes, static_cast<const PlanFile*>(source)->where());
         out->assign(bytes.begin(), bytes.end());
         return true;
       },
       nullptr, const_cast<PlanFile*>(&file)});
  tinygltf::Model model;
  std::string error;
  std::string warning;
  const auto size = static_cast<unsigned>(file.bytes.size());
  const std::string folder = file.path.parent_path().string();
  if (!(is_binary ? loader.LoadBinaryFromMemory(
                        &model, &error, &warning,
                        reinterpret_cast<const unsigned char*>(file.bytes.data()), size, folder)
                  : loader.LoadASCIIFromString(&model, &error, &warning, file.bytes.data(), size,
                                               folder))) {
    file.where().fail("this is not glTF 2: " + excerpt(trim(error), 200));
  }
  for (const std::string& extension : model.extensionsRequired) {
    if (extension.find("mesh") != std::string::npos) {
      file.where().fail(
          fmt::format("its meshes need {}: export it without compression", quote(extension)));
    }
  }
  return model;
}

glm::dmat4 transform_of(const tinygltf::Node& node) {
  if (node.matrix.size() == 16) {
    return glm::make_mat4(node.matrix.data());
  }
  glm::dmat4 matrix(1);
  if (node.translation.size() == 3) {
    matrix = glm::translate(matrix, glm::make_vec3(node.translation.data()));
  }
  if (const std::vector<double>& q = node.rotation; q.size() == 4) {
    matrix *= glm::mat4_cast(glm::dquat(q[3], q[0], q[1], q[2]));
  }
  return node.scale.size() == 3 ? glm::scale(matrix, glm::make_vec3(node.scale.data())) : matrix;
}

class Reader {
 public:
  explicit Reader(const PlanFile& file) : file_(file), model_(parse(file)) {}

  Mesh read() && {
    for (const int node : item(model_.scenes, std::max(model_.defaultScene, 0), "scene").nodes) {
      add(node, glm::dmat4(1), 0);
    }
    return std::move(mesh_);
  }

 private:
  template <class T>
  const T& item(const std::vector<T>& items, int index, const char* kind) const {
    if (index < 0 || index >= std::ssize(items)) {
      file_.where().fail(fmt::format("it has no {} number {}", kind, index));
    }
    return items[static_cast<std::size_t>(index)];
  }

  /// Each element goes into the first bytes of a `T`.
  template <class T>
  std::vector<T> values_of(int index, bool are_places) const {
    const tinygltf::Accessor& accessor = item(model_.accessors, index, "accessor");
    const tinygltf::BufferView& view = item(model_.bufferViews, accessor.bufferView, "buffer view");
    const std::vector<unsigned char>& bytes = item(model_.buffers, view.buffer, "buffer").data;
    const auto size = static_cast<std::size_t>(tinygltf::GetComponentSizeInBytes(
                          static_cast<std::uint32_t>(accessor.componentType))) *
                      (are_places ? 3 : 1);
    const std::size_t stride = view.byteStride > 0 ? view.byteStride : size;
    const bool is_plain = (accessor.componentType == TINYGLTF_COMPONENT_TYPE_FLOAT) == are_places &&
                          size <= sizeof(T) && !accessor.sparse.isSparse &&
                          accessor.type == (are_places ? TINYGLTF_TYPE_VEC3 : TINYGLTF_TYPE_SCALAR);
    if (!is_plain ||
        std::max({view.byteOffset, accessor.byteOffset, accessor.count, stride}) > bytes.size() ||
        view.byteOffset + accessor.byteOffset + accessor.count * stride + size >
            bytes.size() + stride) {
      file_.where().fail(fmt::format(
          "accessor {} is sparse, is of the wrong type, or runs past its buffer", index));
    }
    std::vector<T> values(accessor.count);
    for (std::size_t k = 0; k < values.size(); ++k) {
      std::memcpy(&values[k], bytes.data() + view.byteOffset + accessor.byteOffset + k * stride,
                  size);
    }
    return values;
  }

  void add(const tinygltf::Primitive& primitive, const glm::dmat4& place) {
    const auto position = primitive.attributes.find("POSITION");
    if (position == primitive.attributes.end() || primitive.mode < TINYGLTF_MODE_TRIANGLES) {
      return;
    }
    const std::size_t first = mesh_.vertices.size();
    for (const auto& [x, y, z] : values_of<std::array<float, 3>>(position->second, true)) {
      const glm::dvec4 point = place * glm::dvec4(x, y, z, 1);
      mesh_.vertices.push_back({point.x, point.y, point.z});
    }
    const std::size_t count = mesh_.vertices.size() - first;
    const auto indices = primitive.indices >= 0 ? values_of<std::uint32_t>(primitive.indices, false)
                                                : std::vector<std::uint32_t>{};
    const auto corner = [&](std::size_t k) {
      return indices.empty() ? static_cast<int>(first + k)
                             : (indices[k] < count ? static_cast<int>(first + indices[k]) : -1);
    };
    const bool is_list = primitive.mode == TINYGLTF_MODE_TRIANGLES;
    const bool is_strip = primitive.mode == TINYGLTF_MODE_TRIANGLE_STRIP;
    for (std::size_t k = 0; k + 2 < (indices.empty() ? count : indices.size());
         k += is_list ? 3 : 1) {
      const bool is_flipped = (glm::determinant(place) < 0) != (is_strip && k % 2 == 1);
      mesh_.corners.insert(mesh_.corners.end(),
                           {corner(is_list || is_strip ? k : 0), corner(k + (is_flipped ? 2 : 1)),
                            corner(k + (is_flipped ? 1 : 2))});
    }
    file_.check_vertices(std::max(mesh_.vertices.size(), mesh_.corners.size() / 3));
  }

  void add(int index, const glm::dmat4& outer, int depth) {
    if (depth > 2 * limits::nesting || ++nodes_ > limits::vertices) {
      file_.where().fail(fmt::format(
          "node {} is its own ancestor, or nodes are too many or nested too deep", index));
    }
    const tinygltf::Node& node = item(model_.nodes, index, "node");
    const glm::dmat4 place = outer * transform_of(node);
    if (node.mesh >= 0) {
      for (const tinygltf::Primitive& primitive :
           item(model_.meshes, node.mesh, "mesh").primitives) {
        add(primitive, place);
      }
    }
    for (const int child : node.children) {
      add(child, place, depth + 1);
    }
  }

  const PlanFile& file_;
  tinygltf::Model model_;
  Mesh mesh_;
  std::int64_t nodes_ = 0;
};

}  // namespace

Plan read_gltf(const PlanFile& file) { return plan_of(Reader(file).read(), file); }

}  // namespace throng::scene
