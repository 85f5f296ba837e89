#include "scene/import/svg_syntax.hpp"

#include <charconv>
#include <numbers>

#include "scene/limits.hpp"
#include "scene/text.hpp"
#include "scene/wording.hpp"

namespace throng::scene::svg {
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

}  // namespace

std::vector<double> read_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (Scanner scanner{text}; scanner.peek() != '\0';) {
    numbers.push_back(scanner.number());
  }
  return numbers;
}

Affine read_transform(std::string_view text) {
  Affine all;
  for (Scanner scanner{text}; scanner.peek() != '\0' && scanner.rest != "none";) {
    const std::size_t open = scanner.rest.find('(');
    const std::size_t close = scanner.rest.find(')', open);
    if (close == std::string_view::npos) {
      throw Flaw("a bracket is missing");
    }
    const std::string_view name = trim(scanner.rest.substr(0, open));
    std::vector<double> n = read_numbers(scanner.rest.substr(open + 1, close - open - 1));
    n.resize(6, name == "scale" && !n.empty() ? n[0] : 0);
    const double slant = std::tan(n[0] * std::numbers::pi / 180);
    if (name == "matrix") {
      all = all * Affine{{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}};
    } else if (name == "translate") {
      all = all * Affine::moved({n[0], n[1]});
    } else if (name == "scale") {
      all = all * Affine::scaled(n[0], n[1]);
    } else if (name == "rotate") {
      all =
          all * Affine::moved({n[1], n[2]}) * Affine::turned(n[0]) * Affine::moved({-n[1], -n[2]});
    } else if (name == "skewX" || name == "skewY") {
      all = all * Affine{{1, name == "skewY" ? slant : 0}, {name == "skewX" ? slant : 0, 1}, {}};
    } else {
      throw Flaw(quote(name) + " is no transform");
    }
    scanner.rest.remove_prefix(close + 1);
  }
  return all;
}

overlay::Lines read_path(std::string_view text) {
  overlay::Lines lines;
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

}  // namespace throng::scene::svg
