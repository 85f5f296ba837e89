#include "export/gltf/document.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "throng/error.hpp"

namespace throng::exports {
namespace {

using nlohmann::json;

constexpr int unsigned_short = 5123, unsigned_int = 5125, single_float = 5126;
constexpr int vertex_buffer = 34962, index_buffer = 34963;

template <class Item>
std::string_view bytes_of(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

json to_json(glm::dvec3 a) { return {a.x, a.y, a.z}; }

/// glTF lets a joint weigh on a vertex only once, and wants joint 0 where there is no weight.
RiggedCharacter::Vertex with_distinct_joints(RiggedCharacter::Vertex vertex) {
  for (std::size_t k = 0; k < vertex.joints.size(); ++k) {
    for (std::size_t later = k + 1; later < vertex.joints.size(); ++later) {
      if (vertex.weights[k] > 0 && vertex.joints[later] == vertex.joints[k])
        vertex.weights[k] += std::exchange(vertex.weights[later], 0.0F);
    }
    if (vertex.weights[k] == 0) vertex.joints[k] = 0;
  }
  return vertex;
}

/// glTF's normals are of unit length, even on a triangle with no area.
std::vector<glm::vec3> of_unit_length(std::vector<glm::vec3> normals) {
  for (glm::vec3& normal : normals)
    normal = glm::length(normal) > 0 ? glm::normalize(normal) : glm::vec3(0, 1, 0);
  return normals;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view three = bytes.substr(first, 3);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < three.size(); ++k)
      bits |= std::uint32_t{static_cast<unsigned char>(three[k])} << (16 - 8 * k);
    for (std::size_t k = 0; k < 4; ++k)
      text += k <= three.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

}  // namespace

struct GltfDocument::State {
  explicit State(OutputFile& output) : file(output), numbers(output) {}

  int append(const char* list, json entry) {
    top[list].push_back(std::move(entry));
    return static_cast<int>(top[list].size()) - 1;
  }

  /// Keys that follow each other share a view, which keeps the JSON short.
  Stream reserve(std::int64_t count, std::int64_t floats, const char* type) {
    const std::int64_t offset = numbers.reserve(count * floats * 4);
    if (!open_view) open_view = append("bufferViews", {{"buffer", 0}, {"byteOffset", offset}});
    json& view = top["bufferViews"][static_cast<std::size_t>(*open_view)];
    const std::int64_t start = view["byteOffset"];
    view["byteLength"] = numbers.size() - start;
    return {append("accessors", {{"bufferView", *open_view},
                                 {"byteOffset", offset - start},
                                 {"componentType", single_float},
                                 {"count", count},
                                 {"type", type}}),
            offset};
  }

  /// In a view of their own, since a view may hold only one kind of data.
  template <class Item>
  int store(const std::vector<Item>& items, const char* type, int component = single_float,
            std::optional<int> target = vertex_buffer) {
    open_view.reset();
    const int view = append("bufferViews", {{"buffer", 0},
                                            {"byteOffset", numbers.append(bytes_of(items))},
                                            {"byteLength", bytes_of(items).size()}});
    if (target) top["bufferViews"].back()["target"] = *target;
    return append("accessors", {{"bufferView", view},
                                {"componentType", component},
                                {"count", items.size()},
                                {"type", type}});
  }

  json shape_of(const Mesh& mesh, const RiggedCharacter* skin) {
    json attributes{{"POSITION", store(mesh.points, "VEC3")}};
    glm::vec3 low(INFINITY);
    glm::vec3 high(-INFINITY);
    for (const glm::vec3 point : mesh.points) {
      low = glm::min(low, point);
      high = glm::max(high, point);
    }
    top["accessors"].back().update({{"min", to_json(low)}, {"max", to_json(high)}});
    attributes["NORMAL"] = store(of_unit_length(mesh.normals), "VEC3");
    if (skin == nullptr) return attributes;
    std::vector<std::array<std::uint16_t, 4>> joints;
    std::vector<std::array<float, 4>> weights;
    for (const RiggedCharacter::Vertex& given : skin->vertices) {
      const RiggedCharacter::Vertex vertex = with_distinct_joints(given);
      joints.push_back(vertex.joints);
      weights.push_back(vertex.weights);
    }
    attributes["JOINTS_0"] = store(joints, "VEC4", unsigned_short);
    attributes["WEIGHTS_0"] = store(weights, "VEC4");
    return attributes;
  }

  OutputFile& file;
  Spool numbers;
  json top = json::parse(R"({
    "asset": {"version": "2.0", "generator": "Throng"}, "scene": 0, "scenes": [{"nodes": []}],
    "materials": [{"name": "Paint", "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.85}}],
    "extensionsUsed": ["KHR_lights_punctual"],
    "extensions": {"KHR_lights_punctual": {"lights": [{"type": "directional", "intensity": 2000}]}}
  })");
  json channels = json::array(), samplers = json::array(), skinned_shape;
  std::optional<int> open_view, binding;
};

GltfDocument::GltfDocument(OutputFile& file) : state_(std::make_unique<State>(file)) {}
GltfDocument::~GltfDocument() = default;

int GltfDocument::add_node(const Node& node) {
  const auto& [place, turn, focal_length] = node.placement;
  json entry{{"name", node.name}};
  if (place != glm::dvec3(0)) entry["translation"] = to_json(place);
  if (turn != glm::quat(1, 0, 0, 0)) entry["rotation"] = {turn.x, turn.y, turn.z, turn.w};
  if (node.size != 1) entry["scale"] = to_json(glm::dvec3(node.size));
  if (node.mesh) entry["mesh"] = *node.mesh;
  if (node.skin) entry["skin"] = *node.skin;
  if (focal_length > 0) {
    const json lens{{"aspectRatio", 16.0 / 9},
                    {"yfov", 2 * std::atan(10.125 / focal_length)},
                    {"znear", 0.1},
                    {"zfar", 50'000}};
    entry["camera"] = state_->append(
        "cameras", {{"name", node.name}, {"type", "perspective"}, {"perspective", lens}});
  }
  const int index = state_->append("nodes", std::move(entry));
  json& top = state_->top;
  (node.parent < 0 ? top["scenes"][0]["nodes"]
                   : top["nodes"][static_cast<std::size_t>(node.parent)]["children"])
      .push_back(index);
  return index;
}

void GltfDocument::add_sun(int parent, glm::quat turn) {
  add_node({"Sun", parent, {.turn = turn}});
  state_->top["nodes"].back()["extensions"]["KHR_lights_punctual"]["light"] = 0;
}

void GltfDocument::note(int node, const std::string& key, const std::string& text) {
  state_->top["nodes"][static_cast<std::size_t>(node)]["extras"][key] = text;
}

int GltfDocument::add_mesh(const Mesh& mesh, const RiggedCharacter* skin) {
  State& state = *state_;
  if (skin != nullptr && state.skinned_shape.is_null())
    state.skinned_shape = state.shape_of(mesh, skin);
  json attributes = skin != nullptr ? state.skinned_shape : state.shape_of(mesh, nullptr);
  attributes["COLOR_0"] = state.store(mesh.colours, "VEC3");
  const json primitive{
      {"attributes", attributes},
      {"material", 0},
      {"indices", state.store(mesh.corners, "SCALAR", unsigned_int, index_buffer)}};
  return state.append("meshes", {{"primitives", json::array({primitive})}});
}

int GltfDocument::add_skin(const std::vector<int>& joints, const std::vector<glm::vec3>& places) {
  if (!state_->binding) {
    std::vector<std::array<float, 16>> matrices;
    for (const glm::vec3 p : places)
      matrices.push_back({1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -p.x, -p.y, -p.z, 1});
    state_->binding = state_->store(matrices, "MAT4", single_float, std::nullopt);
  }
  return state_->append("skins", {{"joints", joints}, {"inverseBindMatrices", *state_->binding}});
}

GltfDocument::Stream GltfDocument::add_times(std::int64_t count, float first, float last) {
  const Stream stream = state_->reserve(count, 1, "SCALAR");
  state_->top["accessors"].back().update(
      {{"min", json::array({first})}, {"max", json::array({last})}});
  return stream;
}

GltfDocument::Stream GltfDocument::animate(int node, Path path, const Stream& times,
                                           std::int64_t count, bool in_steps) {
  const Stream stream = path == Path::rotation ? state_->reserve(count, 4, "VEC4")
                                               : state_->reserve(count, 3, "VEC3");
  const char* const name =
      std::array{"translation", "rotation", "scale"}.at(static_cast<std::size_t>(path));
  state_->channels.push_back(
      {{"sampler", state_->samplers.size()}, {"target", {{"node", node}, {"path", name}}}});
  state_->samplers.push_back({{"input", times.accessor}, {"output", stream.accessor}});
  if (in_steps) state_->samplers.back()["interpolation"] = "STEP";
  return stream;
}

void GltfDocument::write(Stream& stream, const std::vector<float>& numbers) {
  state_->numbers.write_at(stream.offset, bytes_of(numbers));
  stream.offset += std::ssize(bytes_of(numbers));
}

void GltfDocument::finish(bool as_binary) {
  State& state = *state_;
  if (!state.channels.empty())
    state.append("animations", {{"name", "Shot"},
                                {"channels", std::move(state.channels)},
                                {"samplers", std::move(state.samplers)}});
  std::string text = state.top.dump(-1, ' ', false, json::error_handler_t::replace);
  const std::int64_t size = state.numbers.size();
  text.pop_back();
  text += fmt::format(R"(,"buffers":[{{"byteLength":{})", size);
  if (!as_binary) {
    state.file.write(text + R"(,"uri":"data:application/octet-stream;base64,)");
    state.numbers.drain([&](std::string_view bytes) { state.file.write(base64(bytes)); });
    state.file.write("\"}]}\n");
    return;
  }
  text += "}]}";
  text.resize((text.size() + 3) / 4 * 4, ' ');
  const std::int64_t whole = 28 + std::ssize(text) + size;
  if (whole > UINT32_MAX) {
    throw Error(fmt::format(
        "cannot write \"{}\": a .glb holds at most 4 GB; choose fewer --frames, or a lower --fps",
        state.file.path().string()));
  }
  const auto word = [](std::int64_t value) {
    return std::string(bytes_of(std::vector{static_cast<std::uint32_t>(value)}));
  };
  state.file.write("glTF" + word(2) + word(whole) + word(std::ssize(text)) + "JSON" + text +
                   word(size) + std::string("BIN\0", 4));
  state.numbers.drain([&](std::string_view bytes) { state.file.write(bytes); });
}

}  // namespace throng::exports
