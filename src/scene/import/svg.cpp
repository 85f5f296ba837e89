// The outlines of an SVG's shapes. Styles are not read, but for what hides an element.

#include <fmt/format.h>

#include <numbers>
#include <sstream>

#include "scene/import/drawing.hpp"
#include "scene/import/markup.hpp"
#include "scene/import/svg_syntax.hpp"
#include "scene/limits.hpp"
#include "scene/text.hpp"

namespace throng::scene {
namespace {

using world::Point;

/// In user units, of which there are 96 to the inch. A percentage counts as nothing.
double length_in(std::string_view text) {
  text = trim(text);
  for (const auto& [unit, size] : {std::pair{"px", 1.0},
                                   {"mm", 96 / 25.4},
                                   {"cm", 96 / 2.54},
                                   {"in", 96.0},
                                   {"pt", 96.0 / 72},
                                   {"pc", 16.0},
                                   {"%", 0.0},
                                   {"", 1.0}}) {
    if (text.ends_with(unit)) {
      const std::vector<double> numbers =
          svg::read_numbers(text.substr(0, text.size() - std::string_view(unit).size()));
      return numbers.empty() ? 0 : numbers[0] * size;
    }
  }
  return 0;
}

overlay::Lines outline_of(const pugi::xml_node& node) {
  const auto get = [&](const char* name) { return length_in(node.attribute(name).value()); };
  const std::string_view kind = name_of(node);
  std::vector<Point> line;
  if (kind == "path") {
    return svg::read_path(node.attribute("d").value());
  }
  if (kind == "line") {
    line = {{get("x1"), get("y1")}, {get("x2"), get("y2")}};
  } else if (kind == "rect" && get("width") > 0 && get("height") > 0) {
    line = overlay::rectangle(
               {{get("x"), get("y")}, {get("x") + get("width"), get("y") + get("height")}})[0]
               .rings[0];
  } else if (kind == "circle" || kind == "ellipse") {
    add_arc({{get(kind == "circle" ? "r" : "rx"), 0},
             {0, get(kind == "circle" ? "r" : "ry")},
             {get("cx"), get("cy")}},
            0, 2 * std::numbers::pi, line);
  } else if (kind == "polyline" || kind == "polygon") {
    const std::vector<double> numbers = svg::read_numbers(node.attribute("points").value());
    for (std::size_t k = 0; k + 1 < numbers.size(); k += 2) {
      line.push_back({numbers[k], numbers[k + 1]});
    }
  }
  if ((kind == "rect" || kind == "polygon") && !line.empty()) {
    line.push_back(line.front());
  }
  return {line};
}

bool is_hidden(const pugi::xml_node& node) {
  std::string style = node.attribute("style").value();
  std::erase(style, ' ');
  return std::string_view(node.attribute("display").value()) == "none" ||
         std::string_view(node.attribute("visibility").value()) == "hidden" ||
         style.find("display:none") != std::string::npos ||
         style.find("visibility:hidden") != std::string::npos;
}

/// Of an `svg` within another. Its view box is fitted and centred, as is the default.
Affine viewport_of(const pugi::xml_node& node) {
  const auto get = [&](const char* name) { return length_in(node.attribute(name).value()); };
  const Point corner{get("x"), get("y")};
  const std::vector<double> view = svg::read_numbers(node.attribute("viewBox").value());
  if (view.size() != 4 || std::min({view[2], view[3], get("width"), get("height")}) <= 0) {
    return Affine::moved(corner);
  }
  const double scale = std::min(get("width") / view[2], get("height") / view[3]);
  return Affine::moved(corner + Point{get("width"), get("height")} * 0.5) *
         Affine::scaled(scale, scale) *
         Affine::moved({-view[0] - view[2] / 2, -view[1] - view[3] / 2});
}

class Reader {
 public:
  explicit Reader(const PlanFile& file) : file_(file), top_(parse_xml(file, "svg", document_)) {
    top_.find_node([&](const pugi::xml_node& node) {
      if (!node.attribute("id").empty()) {
        by_id_.emplace(node.attribute("id").value(), node);
      }
      return false;
    });
  }

  Drawing read() && {
    draw(top_, Affine::scaled(1, -1), {}, 0);
    if (fold(file_.bytes).find("inches") != std::string::npos) {
      drawing_.hinted_unit = 0.0254;
    }
    return std::move(drawing_);
  }

 private:
  /// The width is that of the paper. Only one that no paper has can be that of the plan.
  void read_unit() {
    constexpr double widest_paper = 2, metres_per_pixel = 0.0254 / 96;
    const std::string_view text = top_.attribute("width").value();
    const double width = length_in(text) * metres_per_pixel;
    const std::vector<double> view = svg::read_numbers(top_.attribute("viewBox").value());
    if (width > widest_paper && (text.ends_with("m") || text.ends_with("in"))) {
      drawing_.unit = view.size() == 4 && view[2] > 0 ? width / view[2] : metres_per_pixel;
    }
  }

  void draw(const pugi::xml_node& node, Affine place, Names names, int depth) try {
    const std::string_view kind = name_of(node);
    file_.check_vertices(vertices_ += 1 + names.size() / 8);
    if (depth > 2 * limits::nesting) {
      where_is(file_, node)
          .fail(fmt::format("elements are nested more than {} deep, or use themselves",
                            2 * limits::nesting));
    }
    if (is_hidden(node)) {
      return;
    }
    if (depth == 0) {
      read_unit();
    }
    place = place * svg::read_transform(node.attribute("transform").value());
    if (kind == "svg" && depth > 0) {
      place = place * viewport_of(node);
    }
    for (const char* key : {"id", "inkscape:label"}) {
      if (depth > 0 && !node.attribute(key).empty()) {
        names.emplace_back(node.attribute(key).value());
      }
    }
    std::istringstream classes(node.attribute("class").value());
    for (std::string name; classes >> name;) {
      names.push_back(name);
    }
    if (kind == "use") {
      const std::string_view link =
          node.attribute(node.attribute("href").empty() ? "xlink:href" : "href").value();
      if (const auto used = by_id_.find(link.substr(link.empty() ? 0 : 1)); used != by_id_.end()) {
        draw(used->second,
             place * Affine::moved({length_in(node.attribute("x").value()),
                                    length_in(node.attribute("y").value())}),
             names, depth + 1);
      }
    } else if (kind == "svg" || kind == "g" || kind == "a" || kind == "switch" ||
               kind == "symbol") {
      for (const pugi::xml_node& child : node.children()) {
        if (name_of(child) != "symbol") {
          draw(child, place, names, depth + 1);
        }
      }
    } else {
      for (std::vector<Point>& line : outline_of(node)) {
        file_.check_vertices(vertices_ += line.size());
        std::ranges::transform(line, line.begin(), place);
        if (line.size() > 1) {
          drawing_.lines[names].push_back(std::move(line));
        }
      }
    }
  } catch (const svg::Flaw& flaw) {
    where_is(file_, node)
        .fail(fmt::format("an attribute of this {} is malformed: {}", excerpt(node.name()),
                          flaw.what()));
  }

  const PlanFile& file_;
  pugi::xml_document document_;
  pugi::xml_node top_;
  std::map<std::string_view, pugi::xml_node> by_id_;
  Drawing drawing_;
  std::size_t vertices_ = 0;
};

}  // namespace

Plan read_svg(const PlanFile& file) { return plan_of(Reader(file).read(), file); }

}  // namespace throng::scene
