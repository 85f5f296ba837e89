#include "figure/set/triangulate.hpp"

#include <GL/glu.h>

#include <deque>
#include <memory>
#include <new>

namespace throng::figure {
namespace {

struct Work {
  std::deque<glm::dvec3> points;  ///< GLU keeps their addresses.
  std::vector<glm::vec2> corners;
};

void on_vertex(void* point, void* work) {
  static_cast<Work*>(work)->corners.emplace_back(*static_cast<glm::dvec3*>(point));
}

void on_crossing(const GLdouble* place, void** /*ends*/, const GLfloat* /*weights*/, void** point,
                 void* work) {
  *point = &static_cast<Work*>(work)->points.emplace_back(place[0], place[1], 0);
}

/// Having this callback makes GLU give triangles, and no fans or strips.
void on_edge(GLboolean /*is_outer*/) {}

}  // namespace

std::vector<glm::vec2> triangulate(const std::vector<Outline>& rings) {
  const std::unique_ptr<GLUtesselator, void (*)(GLUtesselator*)> owner(gluNewTess(), gluDeleteTess);
  GLUtesselator* const tess = owner.get();
  if (tess == nullptr) throw std::bad_alloc();
  gluTessCallback(tess, GLU_TESS_VERTEX_DATA, reinterpret_cast<_GLUfuncptr>(on_vertex));
  gluTessCallback(tess, GLU_TESS_COMBINE_DATA, reinterpret_cast<_GLUfuncptr>(on_crossing));
  gluTessCallback(tess, GLU_TESS_EDGE_FLAG, reinterpret_cast<_GLUfuncptr>(on_edge));
  gluTessNormal(tess, 0, 0, 1);
  Work work;
  gluTessBeginPolygon(tess, &work);
  for (const Outline& ring : rings) {
    gluTessBeginContour(tess);
    for (const glm::vec2 corner : ring) {
      glm::dvec3& point = work.points.emplace_back(corner, 0);
      gluTessVertex(tess, &point.x, &point);
    }
    gluTessEndContour(tess);
  }
  gluTessEndPolygon(tess);
  return std::move(work.corners);
}

}  // namespace throng::figure
