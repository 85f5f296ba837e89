#include "import/svg_syntax.hpp"

#include <algorithm>
#include <charconv>
#include <numbers>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace throng::imports::svg {
namespace {

using world::Point;

struct Scanner {
  std::string_view rest;

  /// The next character that is no separator, or 0.
  char peek() {
    rest.remove_prefix(std::min(rest.find_first_not_of(" ,\t\n\r"), rest.size()));
    return rest.empty() ? '\0' : rest[0];
  }
  char take() {
    const char next = peek();
    rest.remove_prefix(rest.empty() ? 0 : 1);
    return next;
  }
  double number() {
    rest.remove_prefix(peek() == '+' ? 1 : 0);
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error != std::errc{} || !(std::abs(value) < 1e30)) {
      throw Flaw(rest.empty() ? "a number is missing at its end"
                              : "there should be a number at " + quote(rest.substr(0, 12)));
    }
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    return value;
  }
  /// A number and its unit, in user units or degrees.
  double quantity(double whole) {
    const double value = number();
    for (const auto& [unit, size] : {std::pair<std::string_view, double>{"px", 1},
                                     {"mm", 96 / 25.4},
                                     {"cm", 96 / 2.54},
                                     {"in", 96},
                                     {"pt", 96.0 / 72},
                                     {"pc", 16},
                                     {"em", 16},
                                     {"%", whole / 100},
                                     {"deg", 1},
                                     {"grad", 0.9},
                                     {"rad", 180 / std::numbers::pi},
                                     {"turn", 360}}) {
      if (rest.starts_with(unit)) {
        rest.remove_prefix(unit.size());
        return value * size;
      }
    }
    return value;
  }
  Point point() {
    const double x = number();
    return {x, number()};
  }
};

void add_curve(Point first, Point second, Point end, std::vector<Point>& line) {
  constexpr int pieces = 16;
  const Point start = line.back();
  for (int k = 1; k <= pieces; ++k) {
    const double t = 1.0 * k / pieces;
    const double u = 1 - t;
    line.push_back(start * (u * u * u) + first * (3 * u * u * t) + second * (3 * u * t * t) +
                   end * (t * t * t));
  }
}

/// The ellipse is stretched into a circle, whose radius grows if it cannot span the chord.
void add_elliptic_arc(Scanner& text, Point base, std::vector<Point>& line) {
  const Point radii = text.point();
  const double degrees = text.number();
  const bool is_large = text.take() == '1';
  const bool is_positive = text.take() == '1';
  const Point end = base + text.point();
  const Point start = line.back();
  const Point half = (Affine::scaled(1 / std::abs(radii.x), 1 / std::abs(radii.y)) *
                      Affine::turned(-degrees))((end - start) * 0.5);
  if (const double span = distance(half, {}); span > 0 && std::isfinite(span)) {
    const double sine = std::min(span, 1.0);
    const Point from_centre = half * -1 - left_of(half) * ((is_large == is_positive ? -1 : 1) *
                                                           std::sqrt(1 - sine * sine) / sine);
    const Affine shape =
        Affine::turned(degrees) * Affine::scaled(std::abs(radii.x), std::abs(radii.y));
    const double sweep = is_large ? 2 * (std::numbers::pi - std::asin(sine)) : 2 * std::asin(sine);
    add_arc({shape(from_centre), shape(left_of(from_centre)), start - shape(from_centre)}, 0,
            is_positive ? sweep : -sweep, line);
    line.pop_back();
  }
  line.push_back(end);
}

/// One function of a transform. `name` is in lower case.
Affine transform_of(const std::string& name, Scanner arguments, Point size) {
  const bool is_scale = name.starts_with("scale");
  std::vector<double> n;
  while (arguments.peek() != '\0') {
    n.push_back(
        arguments.quantity(is_scale ? 1 : (n.empty() && !name.ends_with('y') ? size.x : size.y)));
  }
  n.resize(16, is_scale && !n.empty() ? n[0] : 0);
  // A function of one axis leaves the other as it is.
  const double neutral = is_scale ? 1 : 0;
  const Point pair = name.ends_with('x')
                         ? Point{n[0], neutral}
                         : (name.ends_with('y') ? Point{neutral, n[0]} : Point{n[0], n[1]});
  const auto is = [&](const std::string& stem) {
    return name == stem || name == stem + 'x' || name == stem + 'y' || name == stem + "3d";
  };
  const auto slant = [](double degrees) { return std::tan(degrees * std::numbers::pi / 180); };
  if (name == "matrix") return {{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}};
  if (name == "matrix3d") return {{n[0], n[1]}, {n[4], n[5]}, {n[12], n[13]}};
  if (name == "translatez") return {};
  if (is("translate")) return Affine::moved(pair);
  if (is("scale")) return Affine::scaled(pair.x, pair.y);
  if (is("skew")) return {{1, slant(pair.y)}, {slant(pair.x), 1}, {}};
  if (name == "rotate" || name == "rotatez") {
    return Affine::moved({n[1], n[2]}) * Affine::turned(n[0]) * Affine::moved({-n[1], -n[2]});
  }
  throw Flaw(quote(name) + " is no transform");
}

}  // namespace

double read_length(std::string_view text, double whole) {
  Scanner scanner{text};
  if (scanner.peek() == '\0' || trim(text) == "auto") {
    return 0;
  }
  const double length = scanner.quantity(whole);
  if (scanner.peek() != '\0' && is_letter(scanner.peek())) {
    throw Flaw(quote(text) + " is no length");
  }
  return length;
}

Point read_origin(std::string_view text, Point size) {
  std::array<std::string_view, 2> words{"center", "center"};
  text = trim(text);
  for (std::size_t k = 0; k < 2 && !text.empty(); ++k) {
    words.at(k) = text.substr(0, text.find(' '));
    text = trim(text.substr(words.at(k).size()));
  }
  if (words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right") {
    std::swap(words[0], words[1]);
  }
  const auto along = [](std::string_view word, double whole) {
    if (word == "left" || word == "top") return 0.0;
    if (word == "right" || word == "bottom") return whole;
    return word == "center" ? whole / 2 : read_length(word, whole);
  };
  return {along(words[0], size.x), along(words[1], size.y)};
}

Affine fit_view(const world::Box& view, Point size, std::string_view aspect) {
  const auto says = [&](const char* word) { return aspect.find(word) != std::string::npos; };
  Point scale{size.x / view.width(), size.y / view.height()};
  if (!says("none")) {
    scale.x = scale.y = says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
  }
  const Point share{says("xMin") ? 0 : (says("xMax") ? 1 : 0.5),
                    says("YMin") ? 0 : (says("YMax") ? 1 : 0.5)};
  return Affine::moved({share.x * (size.x - scale.x * view.width()),
                        share.y * (size.y - scale.y * view.height())}) *
         Affine::scaled(scale.x, scale.y) * Affine::moved(view.low * -1);
}

std::vector<double> read_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (Scanner scanner{text}; scanner.peek() != '\0';) {
    numbers.push_back(scanner.number());
  }
  return numbers;
}

Affine read_transform(std::string_view text, Point size) {
  Affine all;
  for (Scanner scanner{text}; scanner.peek() != '\0' && scanner.rest != "none";) {
    const std::size_t open = scanner.rest.find('(');
    const std::size_t close = scanner.rest.find(')', open);
    if (close == std::string_view::npos) {
      throw Flaw("a bracket is missing");
    }
    all = all * transform_of(fold(scanner.rest.substr(0, open)),
                             {scanner.rest.substr(open + 1, close - open - 1)}, size);
    scanner.rest.remove_prefix(close + 1);
  }
  return all;
}

world::Lines read_path(std::string_view text) {
  world::Lines lines;
  Scanner scanner{text};
  Point control;  // The last, which a smooth curve mirrors.
  std::size_t finished = 0;
  for (char letter = 0, last = 0; scanner.peek() != '\0';) {
    const bool is_new = is_letter(scanner.peek());
    letter = is_new ? scanner.take() : (letter == 'M' ? 'L' : (letter == 'm' ? 'l' : letter));
    const auto kind = static_cast<char>(letter | 0x20);
    if ((lines.empty() && kind != 'm') || (kind == 'z' && !is_new)) {
      throw Flaw("there should be an M at " + quote(scanner.rest.substr(0, 12)));
    }
    const Point here = lines.empty() ? Point{} : lines.back().back();
    const Point base = letter == kind ? here : Point{};
    if (kind == 'm' || kind == 'z') {
      if (kind == 'z') {
        lines.back().push_back(lines.back().front());
      }
      finished += lines.empty() ? 0 : lines.back().size();
      lines.push_back({kind == 'z' ? lines.back().front() : base + scanner.point()});
    } else if (kind == 'l' || kind == 'h' || kind == 'v') {
      const double x = kind == 'v' ? here.x : base.x + scanner.number();
      lines.back().push_back({x, kind == 'h' ? here.y : base.y + scanner.number()});
    } else if (kind == 'c' || kind == 's') {
      const Point first = kind == 'c' ? base + scanner.point()
                                      : (last == 'c' || last == 's' ? here * 2 - control : here);
      control = base + scanner.point();
      add_curve(first, control, base + scanner.point(), lines.back());
    } else if (kind == 'q' || kind == 't') {
      control = kind == 'q' ? base + scanner.point()
                            : (last == 'q' || last == 't' ? here * 2 - control : here);
      const Point end = base + scanner.point();
      add_curve(here + (control - here) * (2.0 / 3), end + (control - end) * (2.0 / 3), end,
                lines.back());
    } else if (kind == 'a') {
      add_elliptic_arc(scanner, base, lines.back());
    } else {
      throw Flaw(quote({&letter, 1}) + " is no command of a path");
    }
    if (finished + lines.back().size() > limits::vertices) {
      throw Flaw("it has more than " + grouped(limits::vertices) + " vertices, which is the limit");
    }
    last = kind;
  }
  return lines;
}

}  // namespace throng::imports::svg
