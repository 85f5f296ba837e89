// The built-in character is a few tubes, each a stack of ellipses. Coarser levels have fewer sides,
// and leave out ellipses and whole tubes.
#include "figure/mannequin_mesh.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace throng::figure {
namespace {

using enum Material;

struct Ring {
  int coarsest;  ///< The last level that has it.
  float z, x, half_depth, half_width;
  Material material;  ///< Of the tube below it.
  float bend = 0;
  float tilt = 0;  ///< Its rise for each metre forward.
};

struct Tube {
  Part part;
  float y;                             ///< If this is not 0, there is one on either side.
  std::array<int, mesh_levels> sides;  ///< 0 leaves it out.
  std::vector<Ring> rings;             ///< From the bottom.
};

std::vector<Tube> body() {
  return {{Part::trunk,
           0,
           {14, 8, 5},
           {{1, 0.82F, 0, 0.06F, 0.09F, trousers},
            {2, 0.90F, -0.010F, 0.116F, 0.166F, trousers},
            {0, 0.975F, -0.006F, 0.110F, 0.162F, trousers},
            {1, 0.98F, -0.004F, 0.120F, 0.172F, trousers},
            {0, 1.12F, 0.004F, 0.106F, 0.150F, top},
            {1, 1.29F, 0.010F, 0.122F, 0.168F, top},
            {2, 1.41F, 0, 0.102F, 0.190F, top},
            {0, 1.465F, -0.008F, 0.076F, 0.178F, top},
            {2, 1.51F, -0.008F, 0.052F, 0.060F, top}}},
          {Part::head,
           0,
           {12, 6, 4},
           {{1, 1.48F, -0.006F, 0.048F, 0.048F, skin},
            {0, 1.545F, 0, 0.046F, 0.045F, skin, 0, -0.2F},
            {2, 1.56F, 0.016F, 0.070F, 0.056F, skin, 0, -0.35F},
            {0, 1.60F, 0.012F, 0.088F, 0.070F, skin, 0, -0.1F},
            {1, 1.655F, 0.005F, 0.094F, 0.076F, skin},
            {2, 1.71F, 0, 0.084F, 0.068F, skin}}},
          {Part::head,
           0,
           {12, 6, 4},
           {{2, 1.632F, -0.004F, 0.096F, 0.080F, hair, 0, 0.72F},
            {1, 1.705F, -0.003F, 0.099F, 0.080F, hair, 0, 0.2F},
            {0, 1.745F, -0.003F, 0.074F, 0.061F, hair, 0, 0.05F},
            {2, 1.762F, -0.003F, 0.040F, 0.034F, hair}}},
          {Part::arm,
           0.192F,
           {8, 5, 3},
           {{0, 0.745F, 0.004F, 0.018F, 0.009F, skin, 1},
            {2, 0.785F, 0.004F, 0.038F, 0.017F, skin, 1},
            {0, 0.845F, 0.004F, 0.040F, 0.021F, skin, 1},
            {1, 0.885F, 0, 0.027F, 0.024F, skin, 1},
            {0, 1.07F, 0, 0.043F, 0.040F, sleeve, 1},
            {2, 1.14F, 0, 0.043F, 0.040F, sleeve, 0.5F},
            {1, 1.25F, 0, 0.050F, 0.045F, sleeve},
            {0, 1.40F, 0, 0.058F, 0.050F, top},
            {2, 1.448F, 0, 0.040F, 0.028F, top}}},
          {Part::leg,
           0.088F,
           {10, 5, 4},
           {{2, 0.075F, 0, 0.043F, 0.038F, trouser_leg, 1},
            {0, 0.20F, -0.002F, 0.047F, 0.043F, trouser_leg, 1},
            {1, 0.38F, -0.010F, 0.064F, 0.057F, trouser_leg, 1},
            {2, 0.50F, 0, 0.062F, 0.056F, trouser_leg, 0.5F},
            {0, 0.58F, 0.002F, 0.068F, 0.063F, trouser_leg},
            {1, 0.82F, 0, 0.094F, 0.083F, trousers},
            {2, 0.95F, -0.004F, 0.084F, 0.072F, trousers}}},
          {Part::foot,
           0.088F,
           {10, 6, 0},
           {{1, 0, 0.052F, 0.130F, 0.048F, shoe},
            {1, 0.04F, 0.052F, 0.130F, 0.049F, shoe, 0, -0.08F},
            {0, 0.07F, 0.018F, 0.084F, 0.044F, shoe},
            {1, 0.10F, 0, 0.050F, 0.040F, shoe}}}};
}

std::vector<Tube> details() {
  return {// The nose and the eyes.
          {Part::head,
           0,
           {4, 0, 0},
           {{0, 1.607F, 0.098F, 0.019F, 0.016F, skin}, {0, 1.66F, 0.090F, 0.009F, 0.007F, skin}}},
          {Part::head,
           0.031F,
           {4, 0, 0},
           {{0, 1.649F, 0.087F, 0.007F, 0.013F, dark}, {0, 1.659F, 0.087F, 0.007F, 0.014F, dark}}},
          {Part::head,
           0,
           {8, 5, 0},
           {{1, 1.43F, -0.085F, 0.034F, 0.075F, long_hair},
            {0, 1.55F, -0.050F, 0.066F, 0.094F, long_hair},
            {1, 1.68F, -0.030F, 0.078F, 0.087F, long_hair}}},
          {Part::head,
           0,
           {8, 4, 0},
           {{1, 1.692F, 0.090F, 0.080F, 0.070F, peak, 0, -0.1F},
            {1, 1.708F, 0.075F, 0.070F, 0.066F, peak, 0, -0.1F}}},
          {Part::hem,
           0,
           {14, 8, 5},
           {{2, 0.56F, 0, 0.150F, 0.205F, skirt, 1},
            {1, 0.86F, -0.008F, 0.138F, 0.192F, skirt, 0.25F},
            {2, 1.01F, -0.004F, 0.118F, 0.168F, skirt}}},
          {Part::trunk,
           0,
           {8, 6, 4},
           {{2, 1.03F, -0.150F, 0.060F, 0.115F, bag},
            {1, 1.10F, -0.165F, 0.085F, 0.140F, bag},
            {0, 1.33F, -0.160F, 0.080F, 0.135F, bag},
            {2, 1.43F, -0.125F, 0.045F, 0.095F, bag}}}};
}

/// Its ends are closed.
void add_tube(const Tube& tube, int level, float side, MannequinMesh& mesh) {
  const int sides = tube.sides.at(static_cast<std::size_t>(level));
  const auto first = static_cast<int>(mesh.vertices.size());
  const auto triangle = [&](int a, int b, int c) {
    for (const int corner : {a, b, c})
      mesh.indices.push_back(static_cast<std::uint16_t>(first + corner));
  };
  // A polygon with the area of its ellipse keeps a coarse figure as stout as a fine one.
  const float turn = 2 * std::numbers::pi_v<float> / static_cast<float>(sides);
  const float swell = std::sqrt(turn / std::sin(turn));
  int rings = 0;
  for (const Ring& ring : tube.rings) {
    if (ring.coarsest < level) continue;
    for (int k = 0; k < sides; ++k) {
      const float x = swell * ring.half_depth * std::cos(turn * static_cast<float>(k));
      const float y = swell * ring.half_width * std::sin(turn * static_cast<float>(k));
      mesh.vertices.push_back({{ring.x + x, side * tube.y + y, ring.z + ring.tilt * x},
                               ring.bend,
                               {},
                               side,
                               tube.part,
                               ring.material});
      const int here = rings * sides + k;
      const int next = rings * sides + (k + 1) % sides;
      if (rings > 0) {
        triangle(here - sides, next - sides, next);
        triangle(here - sides, next, here);
      }
    }
    ++rings;
  }
  const int last = (rings - 1) * sides;
  for (int k = 1; k + 1 < sides; ++k) {
    triangle(0, k + 1, k);
    triangle(last, last + k, last + k + 1);
  }
}

/// Each face counts by its angle at the vertex, and the ends of tubes count little.
void find_normals(MannequinMesh& mesh) {
  for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner) {
    const auto vertex = [&](std::size_t on) -> MannequinVertex& {
      return mesh.vertices[mesh.indices[corner / 3 * 3 + (corner + on) % 3]];
    };
    const glm::vec3 a = glm::normalize(vertex(1).point - vertex(0).point);
    const glm::vec3 b = glm::normalize(vertex(2).point - vertex(0).point);
    const float weight = std::abs(glm::normalize(glm::cross(a, b)).z) > 0.97F ? 0.3F : 1.0F;
    vertex(0).normal += weight * std::acos(glm::dot(a, b)) * glm::normalize(glm::cross(a, b));
  }
  for (MannequinVertex& vertex : mesh.vertices) vertex.normal = glm::normalize(vertex.normal);
}

}  // namespace

MannequinMesh mannequin_mesh(int level) {
  MannequinMesh mesh;
  for (const std::vector<Tube>& tubes : {body(), details()}) {
    for (const Tube& tube : tubes) {
      if (tube.sides.at(static_cast<std::size_t>(level)) == 0) continue;
      add_tube(tube, level, 1, mesh);
      if (tube.y != 0) add_tube(tube, level, -1, mesh);
    }
  }
  find_normals(mesh);
  return mesh;
}

}  // namespace throng::figure
