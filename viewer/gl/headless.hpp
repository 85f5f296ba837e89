#pragma once

#include <string>

namespace throng::viewer::gl {

/// An OpenGL 4.5 context that needs no display. It is current for as long as it lives.
class HeadlessContext {
 public:
  /// Takes the first GPU that can give one, and software otherwise. Throws `Error`.
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

  /// The name of what draws.
  [[nodiscard]] const std::string& description() const { return description_; }

 private:
  bool open(void* device);

  void* display_ = nullptr;
  void* context_ = nullptr;
  std::string description_;
};

}  // namespace throng::viewer::gl
