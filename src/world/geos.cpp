#include "world/geos.hpp"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <new>
#include <utility>

#include "world/rings.hpp"

namespace throng::world::geos {
namespace {

constexpr double whole_numbers = 1;

template <class T>
struct Destroyer {
  GEOSContextHandle_t handle = nullptr;
  void (*destroy)(GEOSContextHandle_t, T*) = nullptr;
  void operator()(T* object) const { destroy(handle, object); }
};

template <class T>
using Owned = std::unique_ptr<T, Destroyer<T>>;
using Geometry = Owned<GEOSGeometry>;

/// A GEOS context. It must outlive all that is made with it.
class Context {
 public:
  Context() : handle_(GEOS_init_r()) {
    if (handle_ == nullptr) {
      throw std::bad_alloc();
    }
    GEOSContext_setErrorMessageHandler_r(
        handle_, [](const char* text, void* error) { *static_cast<std::string*>(error) = text; },
        &error_);
  }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() { GEOS_finish_r(handle_); }

  [[nodiscard]] GEOSContextHandle_t handle() const { return handle_; }

  template <class T>
  T* check(T* result) const {
    if (result == nullptr) {
      throw Failure(error_);
    }
    return result;
  }

  /// A predicate answers 0 or 1, and 2 if it fails.
  [[nodiscard]] bool answer(char result) const {
    if (result == 2) {
      throw Failure(error_);
    }
    return result == 1;
  }

  template <class T>
  Owned<T> own(T* object, void (*destroy)(GEOSContextHandle_t, T*)) const {
    return {check(object), {handle_, destroy}};
  }

  Geometry own(GEOSGeometry* geometry) const { return own(geometry, GEOSGeom_destroy_r); }

  [[nodiscard]] Geometry make(const Ring& ring) const {
    std::vector<double> xy;
    xy.reserve(2 * ring.size() + 2);
    for (const Point& point : ring) {
      xy.insert(xy.end(), {point.x, point.y});
    }
    xy.insert(xy.end(), {ring.front().x, ring.front().y});
    const auto size = static_cast<unsigned>(ring.size() + 1);
    return own(GEOSGeom_createLinearRing_r(
        handle_, check(GEOSCoordSeq_copyFromBuffer_r(handle_, xy.data(), size, 0, 0))));
  }

  [[nodiscard]] Geometry make(const Polygon& polygon) const {
    std::vector<GEOSGeometry*> rings = make_parts(polygon.rings);
    return own(GEOSGeom_createPolygon_r(handle_, rings[0], rings.data() + 1,
                                        static_cast<unsigned>(rings.size() - 1)));
  }

  [[nodiscard]] Geometry make(const Polygons& polygons) const {
    std::vector<GEOSGeometry*> parts = make_parts(polygons);
    return own(GEOSGeom_createCollection_r(handle_, GEOS_MULTIPOLYGON, parts.data(),
                                           static_cast<unsigned>(parts.size())));
  }

  /// The polygons and points of a geometry; the lines that overlays leave behind are dropped.
  [[nodiscard]] Shape shape(const Geometry& geometry) const {
    Shape result;
    std::vector<const GEOSGeometry*> pending{geometry.get()};
    while (!pending.empty()) {
      const GEOSGeometry* next = pending.back();
      pending.pop_back();
      const int type = GEOSGeomTypeId_r(handle_, next);
      if (type >= GEOS_MULTIPOINT) {
        for (int i = GEOSGetNumGeometries_r(handle_, next); i-- > 0;) {
          pending.push_back(check(GEOSGetGeometryN_r(handle_, next, i)));
        }
      } else if (answer(GEOSisEmpty_r(handle_, next))) {
        continue;
      } else if (type == GEOS_POINT) {
        result.points.push_back(points(next)[0]);
      } else if (type == GEOS_POLYGON) {
        result.polygons.push_back(polygon(next));
      }
    }
    return result;
  }

  [[nodiscard]] std::vector<Point> points(const GEOSGeometry* geometry) const {
    const GEOSCoordSequence* sequence = check(GEOSGeom_getCoordSeq_r(handle_, check(geometry)));
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(handle_, sequence, &size);
    std::vector<Point> result(size);
    for (unsigned i = 0; i < size; ++i) {
      GEOSCoordSeq_getXY_r(handle_, sequence, i, &result[i].x, &result[i].y);
    }
    return result;
  }

 private:
  /// For a constructor of GEOS, which takes ownership.
  template <class Part>
  [[nodiscard]] std::vector<GEOSGeometry*> make_parts(const std::vector<Part>& parts) const {
    std::vector<Geometry> owned;
    owned.reserve(parts.size());
    for (const Part& part : parts) {
      owned.push_back(make(part));
    }
    std::vector<GEOSGeometry*> released;
    released.reserve(owned.size());
    for (Geometry& part : owned) {
      released.push_back(part.release());
    }
    return released;
  }

  [[nodiscard]] Polygon polygon(const GEOSGeometry* geometry) const {
    Polygon result{{points(GEOSGetExteriorRing_r(handle_, geometry))}};
    for (int i = 0; i < GEOSGetNumInteriorRings_r(handle_, geometry); ++i) {
      result.rings.push_back(points(GEOSGetInteriorRingN_r(handle_, geometry, i)));
    }
    std::erase_if(result.rings, [](const Ring& ring) { return ring.empty(); });
    for (Ring& ring : result.rings) {
      ring.pop_back();
    }
    return result;
  }

  GEOSContextHandle_t handle_;
  mutable std::string error_;  ///< Written by GEOS.
};

/// The result of an overlay in whole numbers, unless rounding makes it invalid. GEOS's overlays of
/// fixed precision always succeed, but take ten times as long on a plan with many holes.
std::optional<Polygons> rounded(const Context& geos, const Geometry& overlay) {
  Polygons polygons = geos.shape(overlay).polygons;
  bool moved = false;
  for_each_vertex(polygons, [&](Point& point) {
    const Point whole{round_steadily(point.x), round_steadily(point.y)};
    moved = moved || whole.x != point.x || whole.y != point.y;
    point = whole;
  });
  if (moved && !geos.answer(GEOSisValid_r(geos.handle(), geos.make(polygons).get()))) {
    return std::nullopt;
  }
  return polygons;
}

Polygons snapped(const Context& geos, const Geometry& result) {
  if (auto polygons = rounded(geos, result)) {
    return *std::move(polygons);
  }
  return geos
      .shape(geos.own(GEOSGeom_setPrecision_r(geos.handle(), result.get(), whole_numbers, 0)))
      .polygons;
}

Polygons buffered(const Context& geos, const Geometry& shape, double distance) {
  constexpr double longest_mitre = 2;
  return snapped(
      geos, geos.own(GEOSBufferWithStyle_r(geos.handle(), shape.get(), distance, 2,
                                           GEOSBUF_CAP_SQUARE, GEOSBUF_JOIN_MITRE, longest_mitre)));
}

}  // namespace

Shape read_wkt(const std::string& text) {
  const Context geos;
  const auto reader = geos.own(GEOSWKTReader_create_r(geos.handle()), GEOSWKTReader_destroy_r);
  return geos.shape(geos.own(GEOSWKTReader_read_r(geos.handle(), reader.get(), text.c_str())));
}

std::optional<Flaw> find_flaw(const Polygon& polygon) {
  const Context geos;
  char* reason = nullptr;
  GEOSGeometry* place = nullptr;
  if (geos.answer(
          GEOSisValidDetail_r(geos.handle(), geos.make(polygon).get(), 0, &reason, &place))) {
    return std::nullopt;
  }
  const auto owned_reason = geos.own<void>(reason, GEOSFree_r);
  return Flaw{reason, geos.points(geos.own(place).get()).at(0)};
}

Polygons repair(const Polygon& polygon) {
  const Context geos;
  const auto options =
      geos.own(GEOSMakeValidParams_create_r(geos.handle()), GEOSMakeValidParams_destroy_r);
  GEOSMakeValidParams_setMethod_r(geos.handle(), options.get(), GEOS_MAKE_VALID_STRUCTURE);
  GEOSMakeValidParams_setKeepCollapsed_r(geos.handle(), options.get(), 0);
  const Geometry valid =
      geos.own(GEOSMakeValidWithParams_r(geos.handle(), geos.make(polygon).get(), options.get()));
  return geos.shape(geos.own(GEOSGeom_setPrecision_r(geos.handle(), valid.get(), whole_numbers, 0)))
      .polygons;
}

Polygons unite(const Polygons& polygons) {
  if (polygons.size() < 2) {
    return polygons;
  }
  const Context geos;
  const Geometry parts = geos.make(polygons);
  if (auto result = rounded(geos, geos.own(GEOSUnaryUnion_r(geos.handle(), parts.get())))) {
    return *std::move(result);
  }
  return geos.shape(geos.own(GEOSUnaryUnionPrec_r(geos.handle(), parts.get(), whole_numbers)))
      .polygons;
}

Polygons subtract(const Polygons& whole, const Polygons& cut) {
  const Context geos;
  return snapped(geos, geos.own(GEOSDifference_r(geos.handle(), geos.make(whole).get(),
                                                 geos.make(cut).get())));
}

Polygons offset(const Polygons& polygons, double distance) {
  const Context geos;
  return buffered(geos, geos.make(polygons), distance);
}

Polygons simplify(const Polygons& polygons, double tolerance) {
  const Context geos;
  return geos
      .shape(geos.own(
          GEOSTopologyPreserveSimplify_r(geos.handle(), geos.make(polygons).get(), tolerance)))
      .polygons;
}

Polygons thicken(const std::vector<Point>& line, double distance) {
  static_assert(sizeof(Point) == 2 * sizeof(double));
  const Context geos;
  GEOSCoordSequence* const points = GEOSCoordSeq_copyFromBuffer_r(
      geos.handle(), &line[0].x, static_cast<unsigned>(line.size()), 0, 0);
  return buffered(geos, geos.own(GEOSGeom_createLineString_r(geos.handle(), geos.check(points))),
                  distance);
}

struct Region::State {
  Context geos;
  Geometry geometry;
  Owned<const GEOSPreparedGeometry> index;
};

Region::Region(const Polygons& polygons) : state_(std::make_unique<State>()) {
  const Context& geos = state_->geos;
  state_->geometry = geos.make(polygons);
  state_->index =
      geos.own(GEOSPrepare_r(geos.handle(), state_->geometry.get()), GEOSPreparedGeom_destroy_r);
}

Region::~Region() = default;

bool Region::covers(Point point) const {
  const Context& geos = state_->geos;
  const Geometry probe = geos.own(GEOSGeom_createPointFromXY_r(geos.handle(), point.x, point.y));
  return geos.answer(GEOSPreparedIntersects_r(geos.handle(), state_->index.get(), probe.get()));
}

Polygons Region::clip(const Polygons& polygons) const {
  const Context& geos = state_->geos;
  const Geometry other = geos.make(polygons);
  if (geos.answer(
          GEOSPreparedContainsProperly_r(geos.handle(), state_->index.get(), other.get()))) {
    return polygons;
  }
  const GEOSGeometry* region = state_->geometry.get();
  if (auto result =
          rounded(geos, geos.own(GEOSIntersection_r(geos.handle(), region, other.get())))) {
    return *std::move(result);
  }
  return geos
      .shape(geos.own(GEOSIntersectionPrec_r(geos.handle(), region, other.get(), whole_numbers)))
      .polygons;
}

}  // namespace throng::world::geos
