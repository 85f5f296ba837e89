#pragma once

#include <filesystem>
#include <string>

#include "scene/read.hpp"

namespace throng::scene::test {

/// Lines 1 and 2 of a scene.
inline const std::string header = "format = 1\nduration = 100\n";

/// Lines 1 to 7: a hall of 20 by 10 m, whose origin is (10, 5), and its goal "exit".
inline const std::string hall = header + R"-([world]
walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0), (14 4, 16 4, 16 6, 14 6, 14 4))"
[[goal]]
name = "exit"
area = "POLYGON ((19 4, 20 4, 20 6, 19 6, 19 4))"
)-";

/// Three lines.
std::string goal(const std::string& name, const std::string& area);

/// Reads text as "hall.toml".
Spec parse(const std::string& text, const SceneOverrides& overrides = {});

/// The message of the `InputError` that `read` throws.
template <class Read>
std::string error_from(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string error_of(const std::string& text, const SceneOverrides& overrides = {});

/// Fails the test unless `message` holds `part`.
void expect_says(const std::string& message, const std::string& part);

/// Every digit of every coordinate.
std::string to_text(const world::Shape& shape);

/// Signed: right only if outlines run anticlockwise and holes clockwise.
double area_of(const world::Shape& shape);

std::string repeat(const std::string& text, int times);

/// A temporary folder.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, const std::string& bytes) const;
  /// Saves `bytes` as "hall.toml", and reads that.
  [[nodiscard]] Spec read(const std::string& bytes) const;
  [[nodiscard]] std::string error_of(const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace throng::scene::test
