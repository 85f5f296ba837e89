#include <fmt/core.h>

#include "export/formats.hpp"

namespace throng::exports {
namespace {

class WktWriter final : public cache::FrameWriter {
 public:
  WktWriter(OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& /*options*/) {
    file.write(to_wkt(scene.set.walkable) + '\n');
  }

  void write(std::int64_t /*number*/, const Frame& /*frame*/) override {}
};

}  // namespace

std::string to_wkt(const Area& area) {
  std::string text;
  for (const Area::Polygon& polygon : area.polygons) {
    text += text.empty() ? "(" : ", (";
    for (const Area::Ring& ring : polygon) {
      if (ring.size() < 3) continue;
      text += text.back() == '(' ? "(" : ", (";
      for (const Point point : ring) text += fmt::format("{} {}, ", point.x, point.y);
      text += fmt::format("{} {})", ring[0].x, ring[0].y);
    }
    text += ')';
  }
  if (text.empty()) return "POLYGON EMPTY";
  return area.polygons.size() == 1 ? "POLYGON " + text : "MULTIPOLYGON (" + text + ')';
}

const cache::Format wkt_format{".wkt", "the walkable area", cache::about<0>,
                               cache::open_as<WktWriter>};

}  // namespace throng::exports
