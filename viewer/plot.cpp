#include "viewer/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/people.hpp"
#include "viewer/palette.hpp"
#include "viewer/plot/sheet.hpp"

namespace throng::viewer {
namespace {

/// A line for each person, or for an even sample of a large crowd, in the colour of their crowd.
/// Two samples are kept, and the larger is drawn. One in `coarsest_` ids is right if all the
/// scene's people appear. One in `finest_` follows those who do, and is halved whenever they are
/// too many.
class Paths final : public Plotter {
 public:
  Paths(const SceneInfo& scene, Size size)
      : scene_(scene), sheet_(scene, size), coarsest_(scene.people / (most_paths + 1) + 1) {}

  void add(const Frame& frame) override {
    for (const Person& person : frame.people) {
      if (!is_kept(person.id)) continue;
      std::vector<glm::vec2>& path = paths_[person.id];
      fine_paths_ += path.empty() && person.id % finest_ == 0 ? 1 : 0;
      // The last point follows the person until it is a pixel or two from the one before.
      if (path.size() >= 2 && glm::distance(path.back(), path[path.size() - 2]) < 1.5F)
        path.pop_back();
      path.emplace_back(sheet_.to_pixel({person.x, person.y}));
      while (fine_paths_ > most_paths && finest_ < coarsest_) thin_out();
    }
  }

  Image finish(const std::string& subject) override {
    const std::vector<std::int64_t> ids = sample();
    const double thinness = std::clamp(12 / std::sqrt(static_cast<double>(ids.size())), 0.22, 0.9);
    cairo_set_line_width(sheet_.pen(), sheet_.em() / 7 * std::sqrt(thinness));
    cairo_set_line_cap(sheet_.pen(), CAIRO_LINE_CAP_ROUND);
    // By a prime stride, so that no crowd is drawn over all of another.
    constexpr std::size_t stride = 7919;
    for (std::size_t turn = 0; turn < ids.size(); ++turn) {
      const std::int64_t id = ids[turn * stride % ids.size()];
      const std::vector<glm::vec2>& path = paths_[id];
      if (path.empty()) continue;
      cairo_move_to(sheet_.pen(), path[0].x, path[0].y);
      for (const glm::vec2 point : path) cairo_line_to(sheet_.pen(), point.x, point.y);
      sheet_.set_colour(colour_of(crowd_of(scene_, id)), thinness);
      cairo_stroke(sheet_.pen());
    }
    cairo_set_line_cap(sheet_.pen(), CAIRO_LINE_CAP_BUTT);
    for (std::size_t k = 0; k < std::min(scene_.crowds.size(), crowd_colours.size()); ++k) {
      sheet_.add_key(
          colour_of(k),
          scene_.crowds[k].name + (k + crowd_colours.size() < scene_.crowds.size() ? ", …" : ""));
    }
    const std::int64_t every = std::min(finest_, coarsest_);
    return sheet_.finish(every == 1
                             ? "Paths in " + subject
                             : fmt::format("Paths of one in {} people in {}", every, subject));
  }

 private:
  static constexpr std::int64_t most_paths = 4000;

  static glm::vec3 colour_of(std::size_t crowd) {
    return encoded(crowd_colours[crowd % crowd_colours.size()]);
  }

  [[nodiscard]] bool is_kept(std::int64_t id) const {
    return id % coarsest_ == 0 || (finest_ < coarsest_ && id % finest_ == 0);
  }

  void thin_out() {
    finest_ *= 2;
    std::erase_if(paths_, [&](const auto& entry) { return !is_kept(entry.first); });
    fine_paths_ = std::ranges::count_if(
        paths_, [&](const auto& entry) { return entry.first % finest_ == 0; });
  }

  [[nodiscard]] std::vector<std::int64_t> sample() const {
    std::vector<std::int64_t> ids;
    if (finest_ >= coarsest_) {
      for (std::int64_t id = 0; id <= scene_.people; id += coarsest_) ids.push_back(id);
      return ids;
    }
    for (const auto& [id, path] : paths_) {
      if (id % finest_ == 0) ids.push_back(id);
    }
    return ids;
  }

  const SceneInfo& scene_;
  Sheet sheet_;
  std::int64_t coarsest_, finest_ = 1;
  std::int64_t fine_paths_ = 0;  ///< Those whose ids are multiples of `finest_`.
  std::map<std::int64_t, std::vector<glm::vec2>> paths_;  ///< By id.
};

/// The mean over the frames, in people a square metre of walkable ground.
class Density final : public Plotter {
 public:
  Density(const SceneInfo& scene, Size size)
      : sheet_(scene, size),
        corner_(sheet_.to_pixel({scene.min_x, scene.max_y})),
        side_(std::max(finest * sheet_.pixels_per_metre(), 1.0)),
        cells_(glm::ivec2((sheet_.to_pixel({scene.max_x, scene.min_y}) - corner_) / side_) + 1),
        counts_(static_cast<std::size_t>(cells_.x) * static_cast<std::size_t>(cells_.y)) {}

  void add(const Frame& frame) override {
    ++frames_;
    for (const Person& person : frame.people) {
      const glm::dvec2 place = (sheet_.to_pixel({person.x, person.y}) - corner_) / side_ - 0.5;
      for (const glm::dvec2 corner : {glm::dvec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
        const glm::dvec2 share = glm::mix(1.0 - glm::fract(place), glm::fract(place), corner);
        const glm::dvec2 cell =
            glm::clamp(glm::floor(place) + corner, glm::dvec2(0), glm::dvec2(cells_ - 1));
        counts_[index_of(cell)] += share.x * share.y;
      }
    }
  }

  Image finish(const std::string& subject) override {
    const double metres = side_ / sheet_.pixels_per_metre();
    const std::vector<double> ground = blurred(walkable_shares(), spread / metres);
    std::vector<double> density = blurred(counts_, spread / metres);
    for (std::size_t k = 0; k < density.size(); ++k) {
      density[k] /= std::max(ground[k], 0.1) * metres * metres * std::max(frames_, 1.0);
    }
    const double greatest = std::max(std::ranges::max(density), 1e-3);
    const double unit = round_number_from(greatest / 6);
    const double full_scale = std::ceil(greatest / unit) * unit;
    paint(density, full_scale);
    sheet_.add_ramp(full_scale, "people / m²");
    return sheet_.finish("Mean density in " + subject);
  }

 private:
  using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;
  /// The side of a cell, and the standard deviation of the blur. Metres.
  static constexpr double finest = 0.125, spread = 0.5;

  [[nodiscard]] std::size_t index_of(glm::ivec2 cell) const {
    return static_cast<std::size_t>(cell.y) * static_cast<std::size_t>(cells_.x) +
           static_cast<std::size_t>(cell.x);
  }

  /// With a pixel for each cell, in the order of `index_of`.
  [[nodiscard]] Surface surface() const {
    return {cairo_image_surface_create(CAIRO_FORMAT_ARGB32, cells_.x, cells_.y),
            cairo_surface_destroy};
  }
  static std::uint32_t* pixels_of(const Surface& surface) {
    cairo_surface_flush(surface.get());
    auto* const pixels =
        reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface.get()));
    if (pixels == nullptr) throw std::bad_alloc();
    return pixels;
  }

  [[nodiscard]] std::vector<double> walkable_shares() const {
    const Surface mask = surface();
    cairo_t* const pen = cairo_create(mask.get());
    cairo_scale(pen, 1 / side_, 1 / side_);
    cairo_translate(pen, -corner_.x, -corner_.y);
    sheet_.trace_ground(pen);
    cairo_set_fill_rule(pen, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_fill(pen);
    cairo_destroy(pen);
    std::vector<double> shares(counts_.size());
    std::transform(pixels_of(mask), pixels_of(mask) + shares.size(), shares.begin(),
                   [](std::uint32_t pixel) { return (pixel >> 24U) / 255.0; });
    return shares;
  }

  [[nodiscard]] std::vector<double> blurred(std::vector<double> values, double deviation) const {
    deviation = std::max(deviation, 0.7);
    const int reach = static_cast<int>(std::ceil(3 * deviation));
    std::vector<double> weights;
    for (int k = -reach; k <= reach; ++k)
      weights.push_back(std::exp(-k * k / (2 * deviation * deviation)));
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (const glm::ivec2 axis : {glm::ivec2(1, 0), glm::ivec2(0, 1)}) {
      std::vector<double> sums(values.size());
      for (int y = 0; y < cells_.y; ++y) {
        for (int x = 0; x < cells_.x; ++x) {
          for (int k = -reach; k <= reach; ++k) {
            const glm::ivec2 other = glm::ivec2(x, y) + k * axis;
            if (other != glm::clamp(other, glm::ivec2(0), cells_ - 1)) continue;
            sums[index_of({x, y})] +=
                weights[static_cast<std::size_t>(k + reach)] / total * values[index_of(other)];
          }
        }
      }
      values = std::move(sums);
    }
    return values;
  }

  void paint(const std::vector<double>& density, double full_scale) const {
    const Surface picture = surface();
    std::ranges::transform(density, pixels_of(picture), [&](double value) {
      // Ground that nobody came near stays white.
      const auto share = static_cast<float>(value / full_scale);
      const glm::uvec3 rgb =
          255.0F * glm::mix(glm::vec3(1), ramp(share), glm::smoothstep(0.0F, 0.01F, share));
      return 0xFF000000U | rgb.r << 16U | rgb.g << 8U | rgb.b;
    });
    cairo_surface_mark_dirty(picture.get());
    cairo_t* const pen = sheet_.pen();
    cairo_save(pen);
    sheet_.trace_ground(pen);
    cairo_clip(pen);
    cairo_translate(pen, corner_.x, corner_.y);
    cairo_scale(pen, side_, side_);
    cairo_set_source_surface(pen, picture.get(), 0, 0);
    cairo_pattern_set_extend(cairo_get_source(pen), CAIRO_EXTEND_PAD);
    cairo_paint(pen);
    cairo_restore(pen);
  }

  Sheet sheet_;
  glm::dvec2 corner_;  ///< Of the first cell. Pixels.
  double side_;        ///< Of a cell. Pixels.
  glm::ivec2 cells_;
  std::vector<double> counts_;
  double frames_ = 0;
};

}  // namespace

std::unique_ptr<Plotter> Plotter::make(Plot plot, const SceneInfo& scene, Size size) {
  if (plot == Plot::paths) return std::make_unique<Paths>(scene, size);
  return std::make_unique<Density>(scene, size);
}

}  // namespace throng::viewer
