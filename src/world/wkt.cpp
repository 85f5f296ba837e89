#include "world/wkt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"
#include "world/geos.hpp"

namespace throng::world {
namespace {

constexpr std::string_view example = "as in POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))";

bool is_punctuation(char c) { return c == '(' || c == ')' || c == ','; }

/// In upper case, and without the Z or M that PostGIS joins to it.
std::string keyword(std::string_view word) {
  std::string name(word.substr(0, limits::name_bytes));
  for (char& c : name) {
    c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }
  for (const char dimension : {'M', 'Z'}) {
    if (name.ends_with(dimension)) {
      name.pop_back();
    }
  }
  return name;
}

}  // namespace

/// Goes through the text before GEOS does, whose reader recurses without limit, ignores what
/// follows the geometry, takes NaN for a number and cannot say where a fault is.
class Wkt::Screen {
 public:
  explicit Screen(Wkt& wkt) : wkt_(wkt), rest_(wkt.text_) {}

  /// The same geometry in plain two-dimensional WKT.
  std::string run() {
    skip_reference_system();
    for (std::string_view token = next(); !token.empty(); token = next()) {
      if (ended_) {
        fail(
            fmt::format("{} follows the end of the geometry: remove it, or put several shapes "
                        "in one GEOMETRYCOLLECTION (...)",
                        quote(wkt_.text_.substr(offset_))));
      }
      if (type_.empty() && !is_letter(token[0])) {
        fail(fmt::format("{} is not WKT, and no other format is read: write it {}",
                         quote(wkt_.text_.substr(offset_)), example));
      }
      if (is_punctuation(token[0])) {
        punctuation(token[0]);
      } else if (is_letter(token[0]) && numbers_ == 0 && !in_points()) {
        word(token);
      } else {
        number(token);
      }
    }
    if (type_.empty()) {
      fail(fmt::format("the text is empty: write WKT, {}", example));
    }
    if (!ended_) {
      fail(depth_ > 0 ? fmt::format("the text ends early: {} \")\" missing", depth_)
                      : fmt::format("the coordinates are missing: write them {}", example));
    }
    return std::move(plain_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    wkt_.at_offset(offset_).fail(fmt::format("{}: {}", wkt_.subject_, cause));
  }

  /// PostGIS writes "SRID=25832;" first.
  void skip_reference_system() {
    const std::string_view text = trim(rest_);
    const std::size_t end = text.find_first_not_of("0123456789", 5);
    if (fold(text.substr(0, 5)) == "srid=" && end != std::string_view::npos && text[end] == ';') {
      rest_.remove_prefix(rest_.find(';') + 1);
    }
  }

  std::string_view next() {
    while (const std::size_t space = leading_space(rest_)) {
      rest_.remove_prefix(space);
    }
    if (rest_.empty()) {
      return {};
    }
    offset_ = wkt_.text_.size() - rest_.size();
    std::size_t length = 1;
    while (!is_punctuation(rest_[0]) && length < rest_.size() && !is_punctuation(rest_[length]) &&
           leading_space(rest_.substr(length)) == 0) {
      ++length;
    }
    const std::string_view token = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return token;
  }

  [[nodiscard]] bool in_points() const { return wkt_.vertices_.size() > list_start_; }

  void word(std::string_view token) {
    static const Names types{"POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "POINT",
                             "MULTIPOINT"};
    const std::string name = keyword(token);
    if (name == "EMPTY" && !type_.empty()) {
      plain_ += " EMPTY";
      ended_ = depth_ == 0;
    } else if (std::ranges::find(types, name) != types.end()) {
      type_ = name;
      dimensions_ = 0;
      plain_ += ' ' + name;
    } else if (name == "NAN" || name.starts_with("INF")) {
      number(token);
    } else if (name.ends_with("LINESTRING") || name == "LINEARRING") {
      fail(fmt::format("a {} has no area: draw it as a POLYGON, and walls as its holes", name));
    } else if (!name.empty() || type_.empty()) {
      fail(fmt::format("{} is not a WKT shape that Throng reads: {}", quote(token),
                       suggest(token, types)));
    }
    count_item();
  }

  void number(std::string_view token) {
    constexpr std::size_t longest_number = 1000;
    auto value = to_number(token);
    if (!value && token.size() < longest_number) {
      value = to_number(plain(token));
    }
    // Heights and measures are dropped, and GIS programs write unknown ones as NaN.
    const bool unknown_height = numbers_ >= 2 && keyword(token) == "NAN";
    if (!value && !unknown_height) {
      fail(fmt::format("{} is not a finite number: write points {}", quote(token), example));
    }
    if (numbers_ < 2) {
      if (std::abs(*value) > limits::coordinate) {
        fail(
            fmt::format("the coordinate {} is past the limit of {} either side of zero: move "
                        "the geometry nearer to zero",
                        *value, limits::coordinate));
      }
      if (numbers_ == 0) {
        vertex_.offset = offset_;
      }
      (numbers_ == 0 ? vertex_.place.x : vertex_.place.y) = *value;
      fmt::format_to(std::back_inserter(plain_), " {}", *value);
    }
    if (++numbers_ > 4) {
      end_point();
    }
  }

  void end_point() {
    if (numbers_ < 2 || numbers_ > 4 || (dimensions_ != 0 && numbers_ != dimensions_)) {
      fail(
          fmt::format("the point {} has {} number{}: write x and y with a decimal point, a space "
                      "between them and a comma between points",
                      quote(trim(wkt_.text_.substr(vertex_.offset, offset_ - vertex_.offset))),
                      numbers_, numbers_ == 1 ? "" : "s"));
    }
    dimensions_ = std::exchange(numbers_, 0);
    wkt_.vertices_.push_back(vertex_);
    count_item();
  }

  void count_item() {
    if (std::ssize(wkt_.vertices_) > limits::vertices || ++items_ > 3 * limits::vertices) {
      fail(
          fmt::format("there are more than {} vertices or parts, which is the limit: simplify "
                      "the geometry",
                      grouped(limits::vertices)));
    }
  }

  void end_ring() {
    const Point first = wkt_.vertices_[list_start_].place;
    const Point last = wkt_.vertices_.back().place;
    if (first.x != last.x || first.y != last.y) {
      fail(
          fmt::format("a ring starts at ({} {}) and ends at ({} {}): repeat its first point at "
                      "the end to close it",
                      first.x, first.y, last.x, last.y));
    }
    if (wkt_.vertices_.size() - list_start_ < 4) {
      fail(fmt::format("the ring at ({} {}) has no area: give it at least three corners", first.x,
                       first.y));
    }
  }

  void punctuation(char mark) {
    if (numbers_ > 0) {
      end_point();
    } else if (mark == '(' ? plain_.back() == ')' : plain_.back() == '(' || plain_.back() == ',') {
      fail(fmt::format("something is missing before {}: write it {}",
                       quote(wkt_.text_.substr(offset_)), example));
    }
    if (mark == ')' && in_points() && type_.ends_with("POLYGON")) {
      end_ring();
    }
    if (mark != ',') {
      list_start_ = wkt_.vertices_.size();
      depth_ += mark == '(' ? 1 : -1;
    }
    if (depth_ > limits::nesting) {
      fail(
          fmt::format("brackets are nested more than {} deep, which is the limit: list the shapes "
                      "in one GEOMETRYCOLLECTION",
                      limits::nesting));
    }
    ended_ = depth_ <= 0;
    plain_ += mark;
  }

  Wkt& wkt_;
  std::string_view rest_;
  std::size_t offset_ = 0;  ///< Of the latest token.
  std::string plain_;

  std::string type_;    ///< The latest keyword.
  int dimensions_ = 0;  ///< Of its points; 0 before the first.
  int depth_ = 0;
  bool ended_ = false;
  std::int64_t items_ = 0;      ///< Words and vertices.
  std::size_t list_start_ = 0;  ///< The first vertex since the latest bracket.
  Vertex vertex_;
  int numbers_ = 0;  ///< Read so far of `vertex_`.
};

Wkt::Wkt(std::string_view text, Location start, int last_line, std::string subject)
    : text_(text), start_(std::move(start)), last_line_(last_line), subject_(std::move(subject)) {
  try {
    shape_ = geos::read_wkt(Screen(*this).run());
  } catch (const geos::Failure& failure) {
    start_.fail(fmt::format("{}: the WKT is malformed ({}): check its brackets and commas, {}",
                            subject_, excerpt(failure.what(), 120), example));
  }
  if (shape_.polygons.empty() && shape_.points.empty()) {
    start_.fail(fmt::format("{} is EMPTY: give it a shape, {}", subject_, example));
  }
}

Location Wkt::where(Point place) const {
  const auto distance = [&](const Vertex& vertex) {
    return std::abs(vertex.place.x - place.x) + std::abs(vertex.place.y - place.y);
  };
  return vertices_.empty() ? start_
                           : at_offset(std::ranges::min_element(vertices_, {}, distance)->offset);
}

Location Wkt::at_offset(std::size_t offset) const {
  // Counted from the end, because TOML drops a line break that follows the opening quotes.
  return {start_.file, std::max(start_.line, last_line_ - count_line_breaks(text_.substr(offset)))};
}

}  // namespace throng::world
