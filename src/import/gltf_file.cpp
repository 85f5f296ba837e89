#include "import/gltf_file.hpp"

#include <fmt/format.h>

#include <cstring>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <limits>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/markup.hpp"

namespace throng::imports {
namespace {

tinygltf::Model parse(const PlanFile& file, bool keeps_images) {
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
  loader.SetImageLoader(
      [](tinygltf::Image* image, int, std::string*, std::string*, int, int,
         const unsigned char* bytes, int size, void* keeps) {
        if (*static_cast<bool*>(keeps) && image->bufferView < 0) {
          image->image.assign(bytes, bytes + size);
        }
        return true;
      },
      &keeps_images);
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
    error = "this is not glTF 2: " + excerpt(trim(error), 200);
  } else {
    error.clear();
  }
  // This comes first, since compression can be why the loader gave up.
  for (const std::string& extension : model.extensionsRequired) {
    if (extension.find("mesh") != std::string::npos) {
      file.where().fail(
          fmt::format("its meshes need {}: export it without compression", quote(extension)));
    }
  }
  if (!error.empty()) {
    file.where().fail(error);
  }
  return model;
}

template <class T>
double number_at(const unsigned char* bytes, bool is_normalised) {
  T value{};
  std::memcpy(&value, bytes, sizeof value);
  const bool is_share = is_normalised && std::is_integral_v<T>;
  return is_share ? static_cast<double>(value) / std::numeric_limits<T>::max() : value;
}

/// Null for a type that glTF does not have.
auto reader_of(int type) -> double (*)(const unsigned char*, bool) {
  switch (type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return number_at<std::int8_t>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return number_at<std::uint8_t>;
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return number_at<std::int16_t>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return number_at<std::uint16_t>;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return number_at<std::uint32_t>;
    case TINYGLTF_COMPONENT_TYPE_FLOAT:
      return number_at<float>;
    default:
      return nullptr;
  }
}

}  // namespace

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

GltfFile::GltfFile(const PlanFile& file, bool keeps_images)
    : model(parse(file, keeps_images)), file_(file) {}

std::vector<double> GltfFile::numbers(int accessor, std::size_t width) const {
  const tinygltf::Accessor& layout = item(model.accessors, accessor, "accessor");
  const tinygltf::BufferView& view = item(model.bufferViews, layout.bufferView, "buffer view");
  const std::vector<unsigned char>& bytes = item(model.buffers, view.buffer, "buffer").data;
  const auto read = reader_of(layout.componentType);
  const int parts = tinygltf::GetNumComponentsInType(static_cast<std::uint32_t>(layout.type));
  const auto each = static_cast<std::size_t>(
      tinygltf::GetComponentSizeInBytes(static_cast<std::uint32_t>(layout.componentType)));
  const std::size_t size = each * static_cast<std::size_t>(parts);
  const std::size_t stride = std::max(view.byteStride, size);
  if (read == nullptr || parts < static_cast<int>(width) || layout.sparse.isSparse ||
      std::max({view.byteOffset, layout.byteOffset, layout.count, stride}) > bytes.size() ||
      view.byteOffset + layout.byteOffset + layout.count * stride + size > bytes.size() + stride) {
    fail(fmt::format("accessor {} is sparse, is of the wrong type, or runs past its buffer",
                     accessor));
  }
  file_.check_vertices(layout.count / 3);
  std::vector<double> values(layout.count * width);
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] =
        read(&bytes[view.byteOffset + layout.byteOffset + k / width * stride + k % width * each],
             layout.normalized);
    if (!std::isfinite(values[k])) {
      fail(fmt::format("accessor {} holds what is no number", accessor));
    }
  }
  return values;
}

std::vector<std::uint32_t> GltfFile::corners(const tinygltf::Primitive& primitive,
                                             std::size_t vertices, bool is_mirrored) const {
  const auto indices =
      primitive.indices >= 0 ? numbers(primitive.indices, 1) : std::vector<double>{};
  const auto corner = [&](std::size_t k) {
    const double index = indices.empty() ? static_cast<double>(k) : indices[k];
    if (index < 0 || index >= static_cast<double>(vertices)) {
      fail("a face names a vertex that is not there");
    }
    return static_cast<std::uint32_t>(index);
  };
  const bool is_list = primitive.mode == TINYGLTF_MODE_TRIANGLES;
  const bool is_strip = primitive.mode == TINYGLTF_MODE_TRIANGLE_STRIP;
  const std::size_t count =
      primitive.mode < TINYGLTF_MODE_TRIANGLES ? 0 : (indices.empty() ? vertices : indices.size());
  std::vector<std::uint32_t> all;
  for (std::size_t k = 0; k + 2 < count; k += is_list ? 3 : 1) {
    const bool is_flipped = is_mirrored != (is_strip && k % 2 == 1);
    all.insert(all.end(), {corner(is_list || is_strip ? k : 0), corner(k + (is_flipped ? 2 : 1)),
                           corner(k + (is_flipped ? 1 : 2))});
  }
  return all;
}

void GltfFile::for_each_node(const Visit& visit) const {
  std::int64_t visits = 0;
  for (const int node : item(model.scenes, std::max(model.defaultScene, 0), "scene").nodes) {
    descend(node, -1, glm::dmat4(1), 0, visits, visit);
  }
}

void GltfFile::descend(int node, int parent, const glm::dmat4& outer, int depth,
                       std::int64_t& visits, const Visit& visit) const {
  if (depth > 2 * limits::nesting || ++visits > limits::vertices) {
    fail(
        fmt::format("node {} is its own ancestor, or nodes are too many or nested too deep", node));
  }
  const glm::dmat4 place = outer * transform_of(item(model.nodes, node, "node"));
  visit(node, parent, place);
  for (const int child : item(model.nodes, node, "node").children) {
    descend(child, node, place, depth + 1, visits, visit);
  }
}

}  // namespace throng::imports
