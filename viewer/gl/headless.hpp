#pragma once

#include <optional>
#include <string>

namespace throng::viewer::gl {

/// An OpenGL 4.5 context that needs no display. It is current for as long as it lives.
class HeadlessContext {
 public:
  /// Takes that GPU of CUDA's if it can give one, or else another, or else software. Throws
  /// `Error`.
  explicit HeadlessContext(std::optional<int> cuda_ordinal = std::nullopt);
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
