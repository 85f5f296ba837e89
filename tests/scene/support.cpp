#include "tests/scene/support.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>

namespace throng::scene::test {

std::string goal(const std::string& name, const std::string& area) {
  return fmt::format("[[goal]]\nname = \"{}\"\narea = \"{}\"\n", name, area);
}

Spec parse(const std::string& text, const SceneOverrides& overrides) {
  return parse_scene(text, "hall.toml", overrides);
}

std::string error_of(const std::string& text, const SceneOverrides& overrides) {
  return error_from([&] { return parse(text, overrides); });
}

void expect_says(const std::string& message, const std::string& part) {
  EXPECT_NE(message.find(part), std::string::npos) << message << "\nshould say\n" << part;
}

std::string to_text(const world::Shape& shape) {
  std::string text;
  const auto add = [&](const std::vector<world::Point>& points) {
    for (const world::Point& point : points) {
      text += fmt::format("{}{} {}", &point == points.data() ? "" : ", ", point.x, point.y);
    }
  };
  for (const world::Polygon& polygon : shape.polygons) {
    for (const world::Ring& ring : polygon.rings) {
      text += '(';
      add(ring);
      text += ')';
    }
  }
  add(shape.points);
  return text;
}

double area_of(const world::Shape& shape) {
  double twice = 0;
  for (const world::Polygon& polygon : shape.polygons) {
    for (const world::Ring& ring : polygon.rings) {
      world::Point last = ring.back();
      for (const world::Point& point : ring) {
        twice += last.x * point.y - last.y * point.x;
        last = point;
      }
    }
  }
  return twice / 2;
}

std::string repeat(const std::string& text, int times) {
  std::string result;
  for (int i = 0; i < times; ++i) {
    result += text;
  }
  return result;
}

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "throng-scene-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw Error("cannot make a temporary folder");
  }
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void Folder::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
}

Spec Folder::read(const std::string& bytes) const {
  write("hall.toml", bytes);
  return read_scene(path_ / "hall.toml", {});
}

std::string Folder::error_of(const std::string& bytes) const {
  return error_from([&] { return read(bytes); });
}

}  // namespace throng::scene::test
