#pragma once

#include <array>
#include <memory>
#include <vector>

#include "kernels/state/marker_tables.hpp"
#include "scene/spec.hpp"

namespace throng::bake {

/// The quota for a density of markers. Less than one a square metre is none.
int quota_for(double density);

/// How many markers there are, all over a world; see kernels/state/marker_tables.hpp. Only pages
/// that are not all alike have pixels. Those never change once they are made, so copies share them.
class Canvas {
 public:
  using Words = std::array<int, kernels::words_per_page>;

  struct Page {
    std::shared_ptr<const Words> words;
    int quota = 0;  ///< If there are no `words`.

    friend bool operator==(const Page&, const Page&) = default;
  };

  Canvas() = default;
  Canvas(const kernels::GridShape& grid, double density);

  /// Paints the pixels whose middles the brush passes over.
  void paint(const scene::Stroke& stroke);
  /// Each pixel takes the mean of the image over it. What is transparent leaves it as it was.
  void paint(const scene::MarkerImage& image);

  [[nodiscard]] const std::vector<Page>& pages() const { return pages_; }
  [[nodiscard]] int page_columns() const { return page_columns_; }
  /// For a pixel, counted from the corner of the grid.
  [[nodiscard]] int quota_at(int column, int row) const;

 private:
  /// Calls `visit(page, corner)` for the pages that a box touches.
  template <class Visit>
  void for_each_page(world::Point low, world::Point high, Visit visit);
  void paint_piece(world::Point from, world::Point to, double radius, int quota);

  world::Point corner_;
  int page_columns_ = 0, page_rows_ = 0;
  std::vector<Page> pages_;
};

}  // namespace throng::bake
