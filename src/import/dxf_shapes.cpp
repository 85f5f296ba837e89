#include "import/dxf_shapes.hpp"

#include <numbers>

#include "import/edges.hpp"
#include "import/paths.hpp"

namespace throng::imports::dxf {
namespace {

using world::Point;
using Line = std::vector<Point>;

constexpr double turn = 2 * std::numbers::pi, radians_per_degree = turn / 360;

/// Anticlockwise, and a whole turn if the two are the same. Radians.
double sweep_between(double from, double to) {
  return turn - std::fmod(std::fmod(from - to + 1e-9, turn) + turn, turn);
}

/// With what it says of the stretch to the next.
struct Vertex {
  Point place;
  double bulge = 0;  ///< The tangent of a quarter of the arc.
  double start_width = 0, end_width = 0;
};

Vertex vertex_of(const Record& record, double start_width, double end_width) {
  return {record.point(10), record.number(42), record.number(40, start_width),
          record.number(41, end_width)};
}

std::vector<Vertex> vertices_of(const Record& record, double width) {
  std::vector<Vertex> vertices;
  for (const Record& part : record.split_at(10)) {
    vertices.push_back(vertex_of(part, width, width));
  }
  return vertices;
}

/// With bulges as straight stretches.
std::vector<Vertex> flattened(std::vector<Vertex> vertices, bool is_closed, const Record& record) {
  if (is_closed && !vertices.empty()) {
    vertices.push_back(vertices.front());
  }
  std::vector<Vertex> flat;
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    const auto [from, bulge, start_width, end_width] = vertices[k];
    if (k + 1 == vertices.size() || std::abs(bulge) <= 1e-6) {
      flat.push_back(vertices[k]);
      continue;
    }
    const Point chord = vertices[k + 1].place - from;
    const Point centre = from + chord * 0.5 + left_of(chord) * ((1 - bulge * bulge) / (4 * bulge));
    Line arc;
    add_arc({from - centre, left_of(from - centre), centre}, 0, 4 * std::atan(bulge), arc);
    const double growth = (end_width - start_width) / static_cast<double>(arc.size() - 1);
    for (std::size_t piece = 0; piece + 1 < arc.size(); ++piece) {
      const double width = start_width + growth * static_cast<double>(piece);
      flat.push_back({arc[piece], 0, width, width + growth});
    }
    record.file().check_vertices(flat.size(), record.line());
  }
  return flat;
}

Line line_through(const std::vector<Vertex>& vertices) {
  Line line;
  std::ranges::transform(vertices, std::back_inserter(line), &Vertex::place);
  return line;
}

/// What a line with widths covers: a quadrilateral for each stretch, and a mitre at each bend.
std::vector<Fill> bands_along(const std::vector<Vertex>& flat) {
  constexpr double sharpest_mitre = -0.8;  // A cosine.
  std::vector<Fill> bands;
  std::vector<std::pair<Edge, const Vertex*>> stretches;
  for (std::size_t k = 0; k + 1 < flat.size(); ++k) {
    for (const Edge& edge : edges_of(Line{flat[k].place, flat[k + 1].place})) {
      stretches.emplace_back(edge, &flat[k]);
    }
  }
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    const auto& [edge, vertex] = stretches[k];
    const Point side = left_of(edge.direction()) * 0.5;
    const Point start = side * vertex->start_width;
    const Point end = side * vertex->end_width;
    if (vertex->start_width > 0 || vertex->end_width > 0) {
      bands.push_back({{edge.from - start, edge.to - end, edge.to + end, edge.from + start}});
    }
    const auto& [next, its_vertex] = stretches[(k + 1) % stretches.size()];
    const double width = std::min(vertex->end_width, its_vertex->start_width);
    const double cosine = dot(edge.direction(), next.direction());
    if (width > 0 && cosine > sharpest_mitre && distance(edge.to, next.from) < 1e-3 * width) {
      const double outward = cross(edge.direction(), next.direction()) > 0 ? -width : width;
      const Point before = side * outward;
      const Point after = left_of(next.direction()) * (0.5 * outward);
      // It overlaps both stretches, so that rounding leaves no crack.
      const double overlap = std::min({width, edge.length(), next.length()}) / 2;
      bands.push_back(
          {{edge.to - edge.direction() * overlap, edge.to + before - edge.direction() * overlap,
            edge.to + (before + after) * (1 / (1 + cosine)),
            edge.to + after + next.direction() * overlap, edge.to + next.direction() * overlap,
            edge.to}});
    }
  }
  return bands;
}

Figures polyline(std::vector<Vertex> vertices, const Record& record) {
  const std::vector<Vertex> flat = flattened(std::move(vertices), record.has_flag(1), record);
  return {{line_through(flat)}, {}, bands_along(flat)};
}

Line points_of(const Record& record, int code) {
  Line points;
  for (const Record& part : record.split_at(code)) {
    points.push_back(part.point(code));
  }
  return points;
}

/// By de Boor's algorithm. One without sound knots goes through its fit points.
Line spline(const Record& record, int degree_code, int weight_code) {
  const Line controls = points_of(record, 10);
  std::vector<double> knots;
  std::vector<double> weights;
  for (const Group& group : record.groups()) {
    if (group.code == 40 || group.code == weight_code) {
      (group.code == 40 ? knots : weights).push_back(record.number(group));
    }
  }
  const auto degree = static_cast<std::size_t>(std::clamp(record.number(degree_code, 3), 1.0, 9.0));
  if (controls.size() <= degree || knots.size() != controls.size() + degree + 1 ||
      !std::ranges::is_sorted(knots)) {
    Line fit = points_of(record, 11);
    if (record.has_flag(1) && !fit.empty()) fit.push_back(fit.front());
    return fit;
  }
  weights.resize(controls.size(), 1);
  constexpr int pieces = 12;
  Line line;
  for (std::size_t span = degree; span < controls.size(); ++span) {
    for (int piece = 0; piece <= pieces && knots[span] < knots[span + 1]; ++piece) {
      const double t = knots[span] + (knots[span + 1] - knots[span]) * piece / pieces;
      std::vector<std::pair<Point, double>> blend;
      for (std::size_t k = span - degree; k <= span; ++k) {
        blend.emplace_back(controls[k] * weights[k], weights[k]);
      }
      for (std::size_t round = 1; round <= degree; ++round) {
        for (std::size_t k = degree; k >= round; --k) {
          const double share = (t - knots[span - degree + k]) /
                               (knots[span + 1 + k - round] - knots[span - degree + k]);
          blend[k] = {blend[k - 1].first * (1 - share) + blend[k].first * share,
                      blend[k - 1].second * (1 - share) + blend[k].second * share};
        }
      }
      line.push_back(blend[degree].first * (1 / blend[degree].second));
      record.file().check_vertices(line.size(), record.line());
    }
  }
  return line;
}

Line arc(Point centre, Point major, double ratio, double start, double end) {
  Line line;
  add_arc({major, left_of(major) * ratio, centre}, start, sweep_between(start, end), line);
  return line;
}

/// The angles of a clockwise arc are measured clockwise. Those of an ellipse are true angles, and
/// not its parameter as in the entity.
Line edge_of_hatch(const Record& edge) {
  constexpr int straight = 1, circular = 2, elliptic = 3;
  const double kind = edge.number(72);
  if (kind == straight) {
    return {edge.point(10), edge.point(11)};
  }
  if (kind != circular && kind != elliptic) {
    return spline(edge, 94, 42);
  }
  const double ratio = kind == circular ? 1 : edge.number(40);
  const auto parameter = [&](int code) {
    const double angle = edge.number(code) * radians_per_degree;
    return std::atan2(std::sin(angle), ratio * std::cos(angle));
  };
  return arc(edge.point(10), kind == circular ? Point{edge.number(40), 0} : edge.point(11),
             edge.number(73, 1) == 0 ? -ratio : ratio, parameter(50), parameter(51));
}

/// Edges should run head to tail, but some programs write them either way round.
Line loop_of_edges(const Record& path) {
  Line loop;
  const std::vector<Record> edges = path.split_at(72);
  for (std::size_t k = 0; k < edges.size(); ++k) {
    Line edge = edge_of_hatch(edges[k]);
    if (!edge.empty() && !loop.empty()) {
      const auto gap_to = [&](Point end) {
        return std::min(distance(end, edge.front()), distance(end, edge.back()));
      };
      if (k == 1 && gap_to(loop.front()) < gap_to(loop.back())) std::ranges::reverse(loop);
      if (distance(loop.back(), edge.back()) < distance(loop.back(), edge.front())) {
        std::ranges::reverse(edge);
      }
    }
    loop.insert(loop.end(), edge.begin(), edge.end());
    path.file().check_vertices(loop.size(), path.line());
  }
  return loop;
}

Figures hatch(const Record& record) {
  constexpr int external = 1, is_polyline = 2, text_box = 8, outermost = 16;
  // After the style come the pattern and the seed points, whose codes are those of vertices.
  const std::span<const Group> groups = record.groups();
  const Record boundary({groups.begin(), std::ranges::find(groups, 75, &Group::code)},
                        record.file());
  std::vector<Record> paths = boundary.split_at(92);
  const double style = record.number(75);
  const auto is_external = [](const Record& path) { return path.has_flag(external, 92); };
  if (style != 0 && std::ranges::any_of(paths, is_external)) {
    std::erase_if(paths, [&](const Record& path) {
      return !is_external(path) && !(style == 1 && path.has_flag(outermost, 92));
    });
  }
  Fill fill;
  std::size_t vertices = 0;
  for (const Record& path : paths) {
    Line loop = path.has_flag(is_polyline, 92)
                    ? line_through(flattened(vertices_of(path, 0), true, path))
                    : loop_of_edges(path);
    record.file().check_vertices(vertices += loop.size(), record.line());
    if (loop.size() > 2 && !path.has_flag(text_box, 92)) {
      loop.push_back(loop.front());
      fill.push_back(std::move(loop));
    }
  }
  return fill.empty() ? Figures{} : Figures{{}, {std::move(fill)}};
}

std::optional<Line> line_of(const Record& record) {
  const std::string_view type = record.type();
  if (type == "LINE") {
    return Line{record.point(10), record.point(11)};
  }
  if (type == "CIRCLE" || type == "ARC") {
    return arc(record.point(10), {record.number(40), 0}, 1, record.number(50) * radians_per_degree,
               record.number(51) * radians_per_degree);
  }
  if (type == "ELLIPSE") {
    return arc(record.point(10), record.point(11),
               record.number(230, 1) < 0 ? -record.number(40) : record.number(40),
               record.number(41), record.number(42));
  }
  if (type == "SPLINE") {
    return spline(record, 71, 41);
  }
  if (type == "SOLID" || type == "TRACE") {
    return Line{record.point(10), record.point(11), record.point(record.text(13).empty() ? 12 : 13),
                record.point(12), record.point(10)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Figures> figures_of(std::span<const Record> entities) {
  constexpr int is_mesh = 16, is_polyface = 64, is_spline_frame = 16;
  const Record& record = entities[0];
  std::optional<Figures> figures;
  if (record.type() == "HATCH") {
    figures = hatch(record);
  } else if (record.type() == "LWPOLYLINE") {
    std::vector<Vertex> vertices = vertices_of(record, 0);
    if (const double width = record.number(43); width > 0) {
      for (Vertex& vertex : vertices) vertex.start_width = vertex.end_width = width;
    }
    figures = polyline(std::move(vertices), record);
  } else if (record.type() == "POLYLINE" && !record.has_flag(is_mesh) &&
             !record.has_flag(is_polyface)) {
    std::vector<Vertex> vertices;
    for (std::size_t k = 1; k < entities.size() && entities[k].type() == "VERTEX"; ++k) {
      if (!entities[k].has_flag(is_spline_frame)) {
        vertices.push_back(vertex_of(entities[k], record.number(40), record.number(41)));
      }
    }
    figures = polyline(std::move(vertices), record);
  } else if (auto line = line_of(record)) {
    figures = Figures{{*std::move(line)}};
  }
  if (figures) {
    std::erase_if(figures->lines, [](const Line& line) { return line.size() < 2; });
  }
  return figures;
}

}  // namespace throng::imports::dxf
