#include "viewer/plot/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "throng/error.hpp"
#include "viewer/palette.hpp"

namespace throng::viewer {
namespace {

const glm::vec3 ink(0.13F), paper(1), solid(0.8F), built(0.58F, 0.54F, 0.5F),
    goal_green(0.1F, 0.6F, 0.3F);

}  // namespace

double round_number_from(double value) {
  const double decade = std::pow(10, std::floor(std::log10(value)));
  for (const double digit : {1, 2, 5}) {
    if (digit * decade >= value) return digit * decade;
  }
  return 10 * decade;
}

Sheet::Sheet(const SceneInfo& scene, Size size)
    : scene_(scene),
      size_(size),
      em_(std::min(size.width / 85.0, size.height / 48.0)),
      surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, size.width, size.height),
               cairo_surface_destroy),
      pen_(cairo_create(surface_.get()), cairo_destroy) {
  const glm::dvec2 room_low(6.5 * em_, 3.5 * em_);
  const glm::dvec2 room = glm::dvec2(size.width - 14 * em_, size.height - 6 * em_) - room_low;
  const glm::dvec2 world(scene.max_x - scene.min_x, scene.max_y - scene.min_y);
  scale_ = std::min(room.x / world.x, room.y / world.y);
  low_ = room_low + (room - world * scale_) / 2.0;
  high_ = low_ + world * scale_;
  legend_ = {high_.x + 1.5 * em_, std::min(low_.y, size.height / 2.0 - 8 * em_)};

  cairo_select_font_face(pen(), "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(pen(), 0.9 * em_);
  cairo_set_fill_rule(pen(), CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join(pen(), CAIRO_LINE_JOIN_ROUND);
  set_colour(paper);
  cairo_paint(pen());
  set_colour(solid);
  cairo_rectangle(pen(), low_.x, low_.y, high_.x - low_.x, high_.y - low_.y);
  cairo_fill(pen());
  set_colour(built);
  for (const Building& building : scene.set.buildings) {
    trace(building.area, pen());
    cairo_fill(pen());
  }
  set_colour(paper);
  trace_ground(pen());
  cairo_fill(pen());
}

glm::dvec2 Sheet::to_pixel(Point point) const {
  return low_ + scale_ * glm::dvec2(point.x - scene_.min_x, scene_.max_y - point.y);
}

void Sheet::set_colour(glm::vec3 colour, double opacity) const {
  cairo_set_source_rgba(pen(), colour.r, colour.g, colour.b, opacity);
}

void Sheet::trace(const Area& area, cairo_t* with) const {
  cairo_new_path(with);
  for (const Area::Polygon& polygon : area.polygons) {
    for (const Area::Ring& ring : polygon) {
      cairo_new_sub_path(with);
      for (const Point point : ring) cairo_line_to(with, to_pixel(point).x, to_pixel(point).y);
      cairo_close_path(with);
    }
  }
  for (const Point point : area.points) {
    cairo_new_sub_path(with);
    cairo_arc(with, to_pixel(point).x, to_pixel(point).y, 0.3 * em_, 0, 2 * std::numbers::pi);
  }
}

void Sheet::write(const std::string& text, glm::dvec2 place, glm::dvec2 align) const {
  cairo_text_extents_t extents{};
  cairo_text_extents(pen(), text.c_str(), &extents);
  set_colour(ink);
  cairo_move_to(pen(), place.x - align.x * extents.x_advance, place.y + (1 - align.y) * 0.68 * em_);
  cairo_show_text(pen(), text.c_str());
  cairo_new_path(pen());
}

void Sheet::rule(glm::dvec2 from, glm::dvec2 to) const {
  set_colour(ink);
  cairo_move_to(pen(), from.x, from.y);
  cairo_line_to(pen(), to.x, to.y);
  cairo_stroke(pen());
}

void Sheet::add_key(glm::vec3 colour, const std::string& name) {
  set_colour(colour);
  cairo_rectangle(pen(), legend_.x, legend_.y, em_, em_);
  cairo_fill(pen());
  write(fmt::format("{:.20}", name), legend_ + glm::dvec2(1.5, 0.5) * em_, {0, 0.5});
  legend_.y += 1.5 * em_;
}

void Sheet::add_ramp(double full_scale, const std::string& unit) {
  write(unit, legend_, {0, 0});
  legend_.y += 1.8 * em_;
  const int height = static_cast<int>(12 * em_) + 1;
  for (int row = 0; row < height; ++row) {
    set_colour(ramp(1 - static_cast<float>(row) / static_cast<float>(height)));
    cairo_rectangle(pen(), legend_.x, std::floor(legend_.y) + row, em_, 1);
    cairo_fill(pen());
  }
  const double step = round_number_from(full_scale / 6);
  for (int k = 0; k * step <= full_scale * 1.001; ++k) {
    write(fmt::format("{:.4g}", k * step),
          legend_ + glm::dvec2(1.5 * em_, height * (1 - k * step / full_scale)), {0, 0.5});
  }
  legend_.y += height + 1.5 * em_;
}

void Sheet::draw_axes() const {
  const double step = round_number_from(6 * em_ / scale_);
  const auto for_each_tick = [&](double low, double high, auto visit) {
    for (auto k = std::llround(std::ceil(low / step)); static_cast<double>(k) * step <= high; ++k) {
      visit(static_cast<double>(k) * step, fmt::format("{:.10g}", static_cast<double>(k) * step));
    }
  };
  for_each_tick(scene_.min_x, scene_.max_x, [&](double x, const std::string& label) {
    const glm::dvec2 tick = to_pixel({x, scene_.min_y});
    rule(tick, tick + glm::dvec2(0, 0.4 * em_));
    write(label, tick + glm::dvec2(0, 0.8 * em_), {0.5, 0});
  });
  for_each_tick(scene_.min_y, scene_.max_y, [&](double y, const std::string& label) {
    const glm::dvec2 tick = to_pixel({scene_.min_x, y});
    rule(tick, tick - glm::dvec2(0.4 * em_, 0));
    write(label, tick - glm::dvec2(0.7 * em_, 0), {1, 0.5});
  });
}

void Sheet::draw_scale_bar() const {
  const double metres = round_number_from(6 * em_ / scale_);
  const glm::dvec2 start(low_.x, high_.y + 3.5 * em_);
  const glm::dvec2 end = start + glm::dvec2(metres * scale_, 0);
  cairo_set_line_width(pen(), 0.35 * em_);
  rule(start, end);
  write(fmt::format("{:.10g} m", metres), end + glm::dvec2(0.6 * em_, 0), {0, 0.5});
}

void Sheet::draw_fixtures() {
  const Set& set = scene_.set;
  cairo_set_line_width(pen(), em_ / 5);
  const auto outline = [&](const Area& area, Colour colour) {
    trace(area, pen());
    set_colour(encoded(colour));
    cairo_stroke(pen());
  };
  for (const Door& door : set.doors) outline({{{{door.from, door.to}}}, {}}, figure::door_colour);
  for (const Area& place : set.places) outline(place, figure::place_colour);
  set_colour(encoded(figure::hazard_colour));
  for (const Hazard& hazard : set.hazards) {
    cairo_arc(pen(), to_pixel(hazard.centre).x, to_pixel(hazard.centre).y, hazard.radius * scale_,
              0, 2 * std::numbers::pi);
    cairo_stroke(pen());
  }
  cairo_set_line_width(pen(), em_ / 14);
  if (!set.doors.empty()) add_key(encoded(figure::door_colour), "doors");
  if (!set.places.empty()) add_key(encoded(figure::place_colour), "places");
  if (std::ranges::any_of(set.hazards, [](const Hazard& hazard) { return hazard.radius > 0; }))
    add_key(encoded(figure::hazard_colour), "hazards");
}

Image Sheet::finish(const std::string& title) {
  cairo_set_line_width(pen(), em_ / 14);
  for (const Area& goal : scene_.set.goals) {
    trace(goal, pen());
    set_colour(goal_green, 0.3);
    cairo_fill_preserve(pen());
    set_colour(goal_green);
    cairo_stroke(pen());
  }
  set_colour(ink);
  trace_ground(pen());
  cairo_set_line_width(pen(), std::clamp(0.08 * scale_, em_ / 30, em_ / 8));
  cairo_stroke(pen());
  cairo_set_line_width(pen(), em_ / 14);
  if (!scene_.set.goals.empty()) add_key(glm::mix(paper, goal_green, 0.45F), "goals");
  draw_fixtures();
  if (!scene_.set.buildings.empty()) add_key(built, "buildings");
  add_key(solid, "not walkable");
  draw_axes();
  draw_scale_bar();
  cairo_set_font_size(pen(), 1.1 * em_);
  write(title, {size_.width / 2.0, std::min(low_.y, size_.height / 2.0 - 8 * em_) - 1.2 * em_},
        {0.5, 1});

  if (const cairo_status_t status = cairo_status(pen()); status != CAIRO_STATUS_SUCCESS) {
    throw Error(fmt::format("cannot draw the plot: {}", cairo_status_to_string(status)));
  }
  cairo_surface_flush(surface_.get());
  Image image{size_, {}};
  const unsigned char* row = cairo_image_surface_get_data(surface_.get());
  for (int y = 0; y < size_.height; ++y, row += cairo_image_surface_get_stride(surface_.get())) {
    // Blue, green, red and a spare byte.
    for (const unsigned char* pixel = row; pixel < row + 4L * size_.width; pixel += 4) {
      image.rgb.insert(image.rgb.end(), {pixel[2], pixel[1], pixel[0]});
    }
  }
  return image;
}

}  // namespace throng::viewer
