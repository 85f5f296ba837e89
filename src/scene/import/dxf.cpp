// ASCII DXF: the lines of model space, seen from above. Debian's dxflib is under the GPL, and gives
// no line numbers.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>
#include <set>
#include <span>

#include "scene/decode.hpp"
#include "scene/import/drawing.hpp"
#include "scene/import/paths.hpp"
#include "scene/limits.hpp"
#include "scene/text.hpp"

namespace throng::scene {
namespace {

using world::Point;
using Line = std::vector<Point>;

constexpr double turn = 2 * std::numbers::pi;

struct Group {
  int code;
  std::string_view value;
  int line;
};

/// A group of code 0, and those up to the next.
using Record = std::span<const Group>;

std::vector<Group> groups_of(std::string_view text, const PlanFile& file) {
  std::vector<Group> groups;
  const auto next_line = [&] {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return trim(line);
  };
  for (int line = 1; groups.empty() || groups.back().code != 0 || groups.back().value != "EOF";
       line += 2) {
    if (text.empty()) {
      file.where(line).fail("the drawing is cut short: it has no EOF");
    }
    const std::string_view word = next_line();
    const double code = to_number(word).value_or(-1);
    if (code < 0 || code > 2000) {
      file.where(line).fail(fmt::format("{} should be a group code of DXF", quote(word)));
    }
    groups.push_back({static_cast<int>(code), next_line(), line + 1});
  }
  return groups;
}

class Reader {
 public:
  Reader(const PlanFile& file, std::string_view text)
      : file_(file), groups_(groups_of(text, file)) {}

  Drawing read() && {
    std::string_view section;
    std::vector<Record> entities;
    std::vector<Record>* block = nullptr;
    for (auto first = groups_.begin(); first != groups_.end();) {
      const auto end = std::find_if(first + 1, groups_.end(),
                                    [](const Group& group) { return group.code == 0; });
      const Record record(first, end);
      const std::string_view type = record[0].value;
      section = type == "SECTION" ? text(record, 2) : section;
      block =
          type == "BLOCK" ? &blocks_[fold(text(record, 2))] : (type == "ENDBLK" ? nullptr : block);
      if (type == "SECTION") {
        read_units(record);
      } else if (type == "LAYER" && (number(record, 62) < 0 || has_flag(record, 1))) {
        drawing_.hidden.emplace_back(text(record, 2));
      } else if (block != nullptr || section == "ENTITIES") {
        (block != nullptr ? *block : entities).push_back(record);
      }
      first = end;
    }
    draw(entities, {}, "0", 0);
    if (!skipped_.empty()) {
      file_.warnings.push_back(file_.where().say(
          fmt::format("entities of these kinds are not read: {}; if they are walls, explode them "
                      "into lines",
                      fmt::join(skipped_, ", "))));
    }
    return std::move(drawing_);
  }

 private:
  static std::string_view text(Record record, int code) {
    const auto found = std::ranges::find(record, code, &Group::code);
    return found == record.end() ? "" : found->value;
  }
  [[nodiscard]] double number(const Group& group) const {
    const auto value = to_number(group.value);
    if (!value || std::abs(*value) > 1e30) {
      file_.where(group.line)
          .fail(fmt::format("{} should be a number, for group code {}", quote(group.value),
                            group.code));
    }
    return *value;
  }
  [[nodiscard]] double number(Record record, int code, double otherwise = 0) const {
    const auto found = std::ranges::find(record, code, &Group::code);
    return found == record.end() ? otherwise : number(*found);
  }
  [[nodiscard]] Point point(Record record, int code) const {
    return {number(record, code), number(record, code + 10)};
  }
  [[nodiscard]] bool has_flag(Record record, int flag) const {
    return std::fmod(number(record, 70), 2 * flag) >= flag;
  }

  void read_units(Record header) {
    const std::map<double, double> metres{{1, 0.0254},  {2, 0.3048}, {4, 0.001},
                                          {5, 0.01},    {6, 1},      {7, 1000},
                                          {10, 0.9144}, {14, 0.1},   {21, 1200.0 / 3937}};
    const auto name = std::ranges::find(header, "$INSUNITS", &Group::value);
    if (name != header.end() && name + 1 != header.end() && metres.contains(number(name[1]))) {
      drawing_.unit = metres.at(number(name[1]));
    }
  }

  struct Vertex {
    Point place;
    double bulge = 0;  ///< The tangent of a quarter of the arc to the next.
  };

  /// From the groups of that code and the tenth after it.
  [[nodiscard]] std::vector<Vertex> vertices_of(Record record, int code) const {
    std::vector<Vertex> vertices;
    for (const Group& group : record) {
      if (group.code == code) {
        vertices.push_back({{number(group), 0}});
      } else if (!vertices.empty() &&
                 (group.code == code + 10 || (group.code == 42 && record[0].value != "SPLINE"))) {
        (group.code == 42 ? vertices.back().bulge : vertices.back().place.y) = number(group);
      }
    }
    return vertices;
  }

  [[nodiscard]] Line polyline(std::vector<Vertex> vertices, bool is_closed) const {
    if (is_closed && !vertices.empty()) {
      vertices.push_back(vertices.front());
    }
    Line line;
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      const auto [from, bulge] = vertices[k];
      line.push_back(from);
      if (k + 1 < vertices.size() && std::abs(bulge) > 1e-6) {
        const Point chord = vertices[k + 1].place - from;
        const Point centre =
            from + chord * 0.5 + left_of(chord) * ((1 - bulge * bulge) / (4 * bulge));
        add_arc({from - centre, left_of(from - centre), centre}, 0, 4 * std::atan(bulge), line);
        line.pop_back();
        file_.check_vertices(line.size());
      }
    }
    return line;
  }

  /// By de Boor's algorithm. One without sound knots goes through its fit points.
  [[nodiscard]] Line spline(Record record) const {
    const std::vector<Vertex> controls = vertices_of(record, 10);
    std::vector<double> knots;
    std::vector<double> weights;
    for (const Group& group : record) {
      if (group.code == 40 || group.code == 41) {
        (group.code == 40 ? knots : weights).push_back(number(group));
      }
    }
    const auto degree = static_cast<std::size_t>(std::clamp(number(record, 71, 3), 1.0, 9.0));
    if (controls.size() <= degree || knots.size() != controls.size() + degree + 1 ||
        !std::ranges::is_sorted(knots)) {
      return polyline(vertices_of(record, 11), has_flag(record, 1));
    }
    weights.resize(controls.size(), 1);
    constexpr int pieces = 12;
    Line line;
    for (std::size_t span = degree; span < controls.size(); ++span) {
      for (int piece = 0; piece <= pieces && knots[span] < knots[span + 1]; ++piece) {
        const double t = knots[span] + (knots[span + 1] - knots[span]) * piece / pieces;
        std::vector<std::pair<Point, double>> blend;
        for (std::size_t k = span - degree; k <= span; ++k) {
          blend.emplace_back(controls[k].place * weights[k], weights[k]);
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
        file_.check_vertices(line.size(), record[0].line);
      }
    }
    return line;
  }

  /// `rest` starts with the entity. Empty for one that is no line.
  [[nodiscard]] Line line_of(std::span<const Record> rest) const {
    const Record record = rest[0];
    const std::string_view type = record[0].value;
    const auto sweep = [](double from, double to) {
      return turn - std::fmod(std::fmod(from - to, turn) + turn, turn);
    };
    Line line;
    if (type == "LINE") {
      line = {point(record, 10), point(record, 11)};
    } else if (type == "LWPOLYLINE") {
      line = polyline(vertices_of(record, 10), has_flag(record, 1));
    } else if (type == "POLYLINE" && !has_flag(record, 16) && !has_flag(record, 64)) {
      std::vector<Vertex> vertices;
      for (std::size_t k = 1; k < rest.size() && rest[k][0].value == "VERTEX"; ++k) {
        if (!has_flag(rest[k], 16)) {
          vertices.push_back({point(rest[k], 10), number(rest[k], 42)});
        }
      }
      line = polyline(std::move(vertices), has_flag(record, 1));
    } else if (type == "CIRCLE" || type == "ARC") {
      const double start = number(record, 50) * turn / 360;
      add_arc({{number(record, 40), 0}, {0, number(record, 40)}, point(record, 10)}, start,
              sweep(start, number(record, 51) * turn / 360), line);
    } else if (type == "ELLIPSE") {
      const Point major = point(record, 11);
      const double ratio = number(record, 230, 1) < 0 ? -number(record, 40) : number(record, 40);
      add_arc({major, left_of(major) * ratio, point(record, 10)}, number(record, 41),
              sweep(number(record, 41), number(record, 42) - 1e-9), line);
    } else if (type == "SPLINE") {
      line = spline(record);
    } else if (type == "SOLID" || type == "TRACE") {
      const int last = text(record, 13).empty() ? 12 : 13;
      line = {point(record, 10), point(record, 11), point(record, last), point(record, 12),
              point(record, 10)};
    }
    return line;
  }

  /// What is on layer "0" of a block is on the layer of its insertion.
  void draw(std::span<const Record> entities, const Affine& outer, std::string_view outer_layer,
            int depth) {
    for (std::size_t k = 0; k < entities.size(); ++k) {
      const Record record = entities[k];
      const std::string_view type = record[0].value;
      file_.check_vertices((work_ += record.size()) / 20, record[0].line);
      if (number(record, 67) == 1 || number(record, 60) == 1) {
        continue;
      }
      // A hidden insertion hides all of its block.
      const bool inherits = text(record, 8) == "0" || text(record, 8).empty() ||
                            (depth > 0 && std::ranges::count(drawing_.hidden, outer_layer) > 0);
      const std::string_view layer = inherits ? outer_layer : text(record, 8);
      // The others have coordinates of their own, which a mirror leaves facing down.
      const bool is_in_world = type == "LINE" || type == "ELLIPSE" || type == "SPLINE";
      const Affine place =
          !is_in_world && number(record, 230, 1) < 0 ? outer * Affine::scaled(-1, 1) : outer;
      if (type == "INSERT") {
        insert(record, place, layer, depth);
      } else if (type == "MLINE" || type == "HATCH" || type == "REGION" || type == "3DFACE" ||
                 type == "3DSOLID" || type == "ACAD_PROXY_ENTITY") {
        skipped_.insert(type);
      } else if (Line line = line_of(entities.subspan(k)); line.size() > 1) {
        file_.check_vertices(vertices_ += line.size(), record[0].line);
        std::ranges::transform(line, line.begin(), place);
        drawing_.lines[{std::string(layer)}].push_back(std::move(line));
      }
    }
  }

  void insert(Record record, const Affine& outer, std::string_view layer, int depth) {
    const auto block = blocks_.find(fold(text(record, 2)));
    if (block == blocks_.end() || depth == limits::nesting) {
      file_.where(record[0].line)
          .fail(fmt::format("block {} {}", quote(text(record, 2)),
                            block == blocks_.end()
                                ? "is not in the drawing"
                                : "holds itself, or blocks are nested too deep"));
    }
    const Affine placed =
        outer * Affine::moved(point(record, 10)) * Affine::turned(number(record, 50));
    const Affine own = Affine::scaled(number(record, 41, 1), number(record, 42, 1)) *
                       Affine::moved(point(block->second[0], 10) * -1);
    for (int column = 0; column < std::max(number(record, 70), 1.0); ++column) {
      for (int row = 0; row < std::max(number(record, 71), 1.0); ++row) {
        draw(block->second,
             placed * Affine::moved({column * number(record, 44), row * number(record, 45)}) * own,
             layer, depth + 1);
      }
    }
  }

  const PlanFile& file_;
  std::vector<Group> groups_;
  std::map<std::string, std::vector<Record>> blocks_;  ///< Each starts with its BLOCK.
  Drawing drawing_;
  std::set<std::string_view> skipped_;
  std::size_t vertices_ = 0, work_ = 0;
};

}  // namespace

Plan read_dxf(const PlanFile& file) {
  if (file.bytes.starts_with("AutoCAD Binary DXF")) {
    file.where().fail("this DXF is binary: save it as ASCII DXF");
  }
  const std::string text = decode(file.bytes, file.path.string(), file.warnings);
  return plan_of(Reader(file, text).read(), file);
}

}  // namespace throng::scene
