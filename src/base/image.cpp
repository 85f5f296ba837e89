#include "base/image.hpp"

#include <fmt/format.h>
#include <png.h>

#include <algorithm>
#include <array>
#include <csetjmp>
#include <string_view>

#include "base/limits.hpp"
#include "base/location.hpp"
#include "base/wording.hpp"

namespace throng {
namespace {

/// libpng, reading from memory. It reports an error by a long jump, which `attempt` turns into an
/// exception, so the calls that it makes may own nothing.
class Decoder {
 public:
  Decoder(std::string_view bytes, const std::string& file)
      : unread_(bytes),
        where_{file},
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                    [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) {
      png_destroy_read_struct(&png_, nullptr, nullptr);
      throw Error("out of memory for reading " + file);
    }
    png_set_read_fn(png_, this, on_read);
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  GreyImage decode() {
    attempt([&] {
      // Text and colour profiles are of no use here, and may unpack to any size.
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      png_read_info(png_, info_);
    });
    const std::size_t width = png_get_image_width(png_, info_);
    const std::size_t height = png_get_image_height(png_, info_);
    if (width * height > limits::image_pixels) {
      where_.fail(fmt::format("the image has {} x {} pixels, and the limit is {}: scale it down",
                              width, height, grouped(limits::image_pixels)));
    }
    std::vector<Rgba> colours(width * height);
    std::vector<png_bytep> rows(height);
    for (std::size_t row = 0; row < height; ++row) {
      rows[row] = colours[row * width].data();
    }
    attempt([&] {
      png_set_expand(png_);
      png_set_scale_16(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 0xFF, PNG_FILLER_AFTER);
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
      png_read_image(png_, rows.data());
    });
    GreyImage image{static_cast<int>(width), static_cast<int>(height), {}};
    image.pixels.resize(colours.size());
    std::ranges::transform(colours, image.pixels.begin(), to_grey);
    return image;
  }

 private:
  using Rgba = std::array<png_byte, 4>;

  /// With the weights of Rec. 709.
  static GreyImage::Pixel to_grey(const Rgba& colour) {
    const auto [red, green, blue, alpha] = colour;
    return {static_cast<std::uint8_t>((54 * red + 183 * green + 19 * blue + 128) / 256), alpha};
  }

  template <class Calls>
  void attempt(Calls calls) {
    if (setjmp(png_jmpbuf(png_)) != 0) {  // NOLINT(cert-err52-cpp)
      where_.fail(fmt::format("the PNG image is damaged ({}): save it again", cause_.data()));
    }
    calls();
  }

  static void on_error(png_structp png, png_const_charp message) {
    auto& cause = static_cast<Decoder*>(png_get_error_ptr(png))->cause_;
    std::string_view(message).copy(cause.data(), cause.size() - 1);
    png_longjmp(png, 1);
  }

  static void on_read(png_structp png, png_bytep to, std::size_t count) {
    std::string_view& unread = static_cast<Decoder*>(png_get_io_ptr(png))->unread_;
    if (count > unread.size()) {
      png_error(png, "it ends too soon");
    }
    std::copy_n(unread.begin(), count, to);
    unread.remove_prefix(count);
  }

  std::string_view unread_;
  Location where_;
  std::array<char, 200> cause_{};
  png_structp png_;
  png_infop info_;
};

}  // namespace

GreyImage read_png(const std::string& bytes, const std::string& file) {
  if (!bytes.starts_with("\x89PNG")) {
    const bool jpeg = bytes.starts_with("\xFF\xD8\xFF");
    Location{file}.fail(fmt::format("this is {}: save it as PNG",
                                    jpeg ? "a JPEG image" : "not a PNG image, whatever its name"));
  }
  return Decoder(bytes, file).decode();
}

}  // namespace throng
