#include "export/usd/text.hpp"

#include <cctype>

namespace throng::exports::usd {

std::string string_of(std::string_view text) {
  std::string escaped = "\"";
  for (const char letter : text) {
    if (const auto code = static_cast<unsigned char>(letter); code < ' ' || code == 127) {
      escaped += fmt::format("\\{:03o}", code);
    } else {
      escaped += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
  }
  return escaped + '"';
}

std::string identifier(std::string_view name) {
  std::string safe(name);
  for (char& letter : safe) {
    const auto code = static_cast<unsigned char>(letter);
    letter = code < 128 && std::isalnum(code) != 0 ? letter : '_';
  }
  return safe;
}

void put(Text& out, glm::dvec3 vector, int decimals) {
  for (int k = 0; k < 3; ++k) (out << (k == 0 ? "(" : ",")).number(vector[k], decimals);
  out << ")";
}

void put(Text& out, glm::quat turn, int decimals) {
  (out << "(").number(turn.w, decimals);
  for (const float part : {turn.x, turn.y, turn.z}) (out << ",").number(part, decimals);
  out << ")";
}

void put_extent(Text& out, glm::dvec3 low, glm::dvec3 high, const Space& space) {
  put_list(out, std::array{low, high},
           [&](glm::dvec3 corner) { put(out, corner, space.decimals()); });
}

void put_shape(Text& out, const Mesh& mesh, const Space& space) {
  glm::vec3 low(INFINITY);
  glm::vec3 high(-INFINITY);
  put_list(out << "point3f[] points = ", mesh.points, [&](glm::vec3 point) {
    put(out, point, space.decimals());
    low = glm::min(low, point);
    high = glm::max(high, point);
  });
  put_list(out << "\nnormal3f[] normals = ", mesh.normals,
           [&](glm::vec3 normal) { put(out, normal, 2); });
  put_extent(out << " (interpolation = \"vertex\")\nfloat3[] extent = ", low, high, space);
  out << "\n";
}

void put_surface(Text& out, const Mesh& mesh) {
  const auto put_number = [&](std::uint32_t number) { out.number(number); };
  put_list(out << "int[] faceVertexCounts = ",
           std::vector<std::uint32_t>(mesh.corners.size() / 3, 3), put_number);
  put_list(out << "\nint[] faceVertexIndices = ", mesh.corners, put_number);
  put_list(out << "\ncolor3f[] primvars:displayColor = ", mesh.colours,
           [&](glm::vec3 colour) { put(out, colour, 3); });
  out << " (interpolation = \"vertex\")\nuniform token subdivisionScheme = \"none\"\n";
}

void put_presence(Text& out, const std::vector<std::pair<std::int64_t, bool>>& shown, float size) {
  out << "token visibility.timeSamples = {\n";
  for (const auto& [frame, is_on] : shown)
    out.print("{}: \"{}\",\n", frame, is_on ? "inherited" : "invisible");
  out << "}\nfloat3 xformOp:scale.timeSamples = {\n";
  const auto key = [&](double time, bool is_on) {
    put(out.number(time, 3) << ": ", glm::dvec3(is_on ? size : 1e-5), 5);
    out << ",\n";
  };
  for (const auto& [frame, is_on] : shown) {
    if (frame != shown.front().first) key(static_cast<double>(frame) - instant, !is_on);
    key(static_cast<double>(frame), is_on);
  }
  out << "}\n";
}

}  // namespace throng::exports::usd
