#pragma once

namespace throng::kernels {

/// A column that frames show.
struct AttributeColumn {
  static constexpr int any_model = -1;

  int word;   ///< In a buffer.
  int model;  ///< The key of the one whose people have it. For the others it is 0.
  int is_real;
};

/// How much a frame takes from the device.
struct FrameShape {
  int slots;  ///< In use, the `gone` included.
  int attributes;
  int switches, signals;  ///< The signals are the first of the switches.
};

}  // namespace throng::kernels
