// The outlines of an SVG's shapes. Of styles, only what hides or moves a shape counts.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/drawing.hpp"
#include "import/svg_style.hpp"
#include "import/svg_syntax.hpp"

namespace throng::imports {
namespace {

using world::Point;

/// A percentage is of the viewport's width, its height, or the root of their mean square.
double length_of(const pugi::xml_node& node, const std::string& name, Point viewport) {
  const double whole =
      name == "r"
          ? distance(viewport, {}) / std::numbers::sqrt2
          : (name == "width" || name.find('x') != std::string::npos ? viewport.x : viewport.y);
  return svg::read_length(node.attribute(name.c_str()).value(), whole);
}

world::Lines outline_of(const pugi::xml_node& node, Point viewport) {
  const auto get = [&](const char* name) { return length_of(node, name, viewport); };
  const std::string_view kind = name_of(node);
  std::vector<Point> line;
  if (kind == "path") {
    return svg::read_path(node.attribute("d").value());
  }
  const auto is_whole = [&](const char* name) {
    return trim(node.attribute(name).value()) == "100%";
  };
  if (kind == "rect" && is_whole("width") && is_whole("height")) {
    return {};  // A background.
  }
  if (kind == "line") {
    line = {{get("x1"), get("y1")}, {get("x2"), get("y2")}};
  } else if (kind == "rect" && get("width") > 0 && get("height") > 0) {
    line = world::rectangle(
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

std::optional<world::Box> view_box_of(const pugi::xml_node& node) {
  const std::vector<double> n = svg::read_numbers(node.attribute("viewBox").value());
  return n.size() == 4 && n[2] > 0 && n[3] > 0
             ? std::optional<world::Box>({{n[0], n[1]}, {n[0] + n[2], n[1] + n[3]}})
             : std::nullopt;
}

bool is_shape(std::string_view kind) {
  return is_one_of(kind, {"path", "line", "rect", "circle", "ellipse", "polyline", "polygon"});
}

bool is_group(std::string_view kind) { return is_one_of(kind, {"g", "a", "switch", "svg"}); }

/// The child of a `switch` that a viewer with no extensions shows to a reader of English.
pugi::xml_node choice_of(const pugi::xml_node& node) {
  return node.find_child([](const pugi::xml_node& child) {
    const std::string_view kind = name_of(child);
    const std::string languages = fold(child.attribute("systemLanguage").as_string("en"));
    return (is_shape(kind) || is_group(kind) || is_one_of(kind, {"use", "text", "image"})) &&
           child.attribute("requiredExtensions").empty() &&
           (languages.starts_with("en") || languages.find(",en") != std::string::npos ||
            languages.find(" en") != std::string::npos);
  });
}

/// What an element takes from those round it.
struct Context {
  Affine place;
  Point viewport;  ///< Its size, in user units.
  Names names = {};
  svg::Style inherited = {
      {"fill", "black"}, {"stroke", "none"}, {"visibility", "visible"}, {"opacity", "1"}};
  int depth = 0;
  world::Lines* sketch = nullptr;  ///< Takes the lines, in place of the drawing.
};

class Reader {
 public:
  explicit Reader(const PlanFile& file)
      : file_(file), top_(parse_xml(file, "svg", document_)), sheet_(file) {
    top_.find_node([&](const pugi::xml_node& node) {
      if (!node.attribute("id").empty()) {
        by_id_.emplace(node.attribute("id").value(), node);
      }
      if (name_of(node) == "style") {
        std::string text;
        for (const pugi::xml_node& part : node.children()) text += part.value();
        sheet_.add(text, skipped_);
      }
      return false;
    });
  }

  Drawing read() && {
    draw(top_, {Affine::scaled(1, -1), {}});
    drawing_.is_page = true;
    if (fold(file_.bytes).find("inches") != std::string::npos) {
      drawing_.hinted_unit = 0.0254;
    }
    if (file_.bytes.find("<?xml-stylesheet") != std::string::npos) {
      skipped_.insert("a style sheet in another file");
    }
    if (!skipped_.empty()) {
      file_.warnings.push_back(file_.where().say(
          fmt::format("not read: {}; if walls are missing or out of place, save it as plain SVG "
                      "with only shapes",
                      excerpt(fmt::format("{}", fmt::join(skipped_, ", ")), 300))));
    }
    return std::move(drawing_);
  }

 private:
  /// The width is that of the paper. Only one that no paper has can be that of the plan.
  void read_page() {
    constexpr double widest_paper = 2, metres_per_pixel = 0.0254 / 96;
    const std::string_view text = trim(top_.attribute("width").value());
    const double width = svg::read_length(text, 0) * metres_per_pixel;
    const std::optional<world::Box> view = view_box_of(top_);
    page_ = view ? *view
                 : world::Box{{}, {length_of(top_, "width", {}), length_of(top_, "height", {})}};
    if (width > 0 && (text.ends_with("m") || text.ends_with("in") || text.ends_with("pt"))) {
      (width > widest_paper && !text.ends_with("pt") ? drawing_.unit : drawing_.unit_on_paper) =
          view ? width / view->width() : metres_per_pixel;
    }
  }

  /// `user` is the `use` that stands for the element, if any does.
  void draw(const pugi::xml_node& node, Context context, const pugi::xml_node& user = {}) try {
    const std::string_view kind = name_of(node);
    file_.check_vertices(vertices_ += 1 + context.names.size() / 8);
    if (context.depth++ > 2 * limits::nesting) {
      where_is(file_, node)
          .fail(fmt::format("elements are nested more than {} deep, or use themselves",
                            2 * limits::nesting));
    }
    if (!is_shape(kind) && !is_group(kind) && !is_one_of(kind, {"use", "image"}) &&
        (kind != "symbol" || user.empty())) {
      return;
    }
    svg::Style style = sheet_.style_of(node);
    if (style["display"] == "none" && kind != "symbol") {
      return;
    }
    for (auto& [property, value] : context.inherited) {
      if (!is_one_of(style[property], {"", "inherit"})) value = style[property];
    }
    if (node == top_) {
      read_page();
      context.viewport = page_.high - page_.low;
      style.erase("transform");  // It would place the page on a screen.
    }
    context.place = context.place * transform_of(node, style, context);
    for (const char* key : {"id", "inkscape:label"}) {
      if (node != top_ && !node.attribute(key).empty()) {
        context.names.emplace_back(node.attribute(key).value());
      }
    }
    std::ranges::move(svg::classes_of(node), std::back_inserter(context.names));
    if ((kind == "svg" && node != top_) || kind == "symbol") {
      enter_viewport(node, user, context);
    }
    draw_content(node, context);
  } catch (const svg::Flaw& flaw) {
    where_is(file_, node)
        .fail(fmt::format("an attribute of this {} is malformed: {}", excerpt(node.name()),
                          flaw.what()));
  }

  /// CSS overrules the attribute, unless it is not understood.
  Affine transform_of(const pugi::xml_node& node, svg::Style& style, const Context& context) {
    const Affine attribute = svg::read_transform(node.attribute("transform").value(), {});
    const std::string& text = style["transform"];
    if (text.empty() && node.attribute("transform").empty()) {
      return {};
    }
    world::Box box{{}, context.viewport};
    if (is_one_of(style["transform-box"],
                  {"fill-box", "content-box", "stroke-box", "border-box"})) {
      world::Lines lines;
      draw_content(node, {{}, context.viewport, {}, context.inherited, context.depth, &lines});
      box = lines.empty() ? box : world::box_of(lines);
    }
    try {
      const Point size = box.high - box.low;
      const std::string& words = style["transform-origin"];
      const Point origin = box.low + (words.empty() ? Point{} : svg::read_origin(words, size));
      return Affine::moved(origin) * (text.empty() ? attribute : svg::read_transform(text, size)) *
             Affine::moved(origin * -1);
    } catch (const svg::Flaw& flaw) {
      skipped_.insert(fmt::format("a transform in CSS, since {}", flaw.what()));
      return attribute;
    }
  }

  /// Of a `symbol`, or of an `svg` within another. It fills the viewport round it, unless it or its
  /// `use` gives a size.
  static void enter_viewport(const pugi::xml_node& node, const pugi::xml_node& user,
                             Context& context) {
    const auto side = [&](const char* name, double whole) {
      const double length =
          length_of(user.attribute(name).empty() ? node : user, name, context.viewport);
      return length > 0 ? length : whole;
    };
    const Point size{side("width", context.viewport.x), side("height", context.viewport.y)};
    context.place = context.place * shift_of(node, context);
    context.viewport = size;
    if (const auto view = view_box_of(node); view && size.x > 0 && size.y > 0) {
      context.place =
          context.place * svg::fit_view(*view, size, node.attribute("preserveAspectRatio").value());
      context.viewport = view->high - view->low;
    }
  }

  static Affine shift_of(const pugi::xml_node& node, const Context& context) {
    return Affine::moved(
        {length_of(node, "x", context.viewport), length_of(node, "y", context.viewport)});
  }

  void draw_content(const pugi::xml_node& node, Context context) {
    const std::string_view kind = name_of(node);
    if (kind == "use") {
      const std::string_view link =
          node.attribute(node.attribute("href").empty() ? "xlink:href" : "href").value();
      if (const auto used = by_id_.find(link.substr(link.empty() ? 0 : 1)); used != by_id_.end()) {
        context.place = context.place * shift_of(node, context);
        draw(used->second, std::move(context), node);
      } else {
        skipped_.insert(fmt::format("a use of {}, which is not in the file", quote(link)));
      }
    } else if (kind == "switch") {
      draw(choice_of(node), std::move(context));
    } else if (kind == "image") {
      skipped_.insert("images");
    } else if (!is_shape(kind)) {
      for (const pugi::xml_node& child : node.children()) {
        draw(child, context);
      }
    } else if (!is_one_of(context.inherited["visibility"], {"hidden", "collapse"})) {
      world::Lines lines = outline_of(node, context.viewport);
      add(std::move(lines), std::move(context));
    }
  }

  void add(world::Lines lines, Context context) {
    for (std::vector<Point>& line : lines) {
      file_.check_vertices(vertices_ += line.size());
      std::ranges::transform(line, line.begin(), context.place);
    }
    std::erase_if(lines, [](const std::vector<Point>& line) { return line.size() < 2; });
    if (lines.empty()) {
      return;
    }
    const auto lacks = [&](const char* paint) {
      return is_one_of(context.inherited[paint], {"none", "transparent"});
    };
    if (to_number(context.inherited["opacity"]) == 0 || (lacks("stroke") && lacks("fill"))) {
      context.names.insert(context.names.begin(), Drawing::unpainted);
    } else if (drawing_.layers.empty() && lacks("stroke") && is_the_page(lines)) {
      context.names.insert(context.names.begin(), Drawing::paper);
    }
    std::ranges::move(lines, std::back_inserter(context.sketch != nullptr
                                                    ? *context.sketch
                                                    : drawing_.layers[context.names].lines));
  }

  [[nodiscard]] bool is_the_page(const world::Lines& lines) const {
    const double area = page_.width() * page_.height();
    return lines.size() == 1 && area > 0 && std::abs(world::signed_area(lines[0])) > 0.98 * area;
  }

  const PlanFile& file_;
  pugi::xml_document document_;
  pugi::xml_node top_;
  svg::StyleSheet sheet_;
  std::map<std::string_view, pugi::xml_node> by_id_;
  world::Box page_;
  Drawing drawing_;
  std::set<std::string> skipped_;
  std::size_t vertices_ = 0;
};

}  // namespace

Plan read_svg(const PlanFile& file) { return plan_of(Reader(file).read(), file); }

}  // namespace throng::imports
