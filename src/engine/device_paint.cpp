#include "engine/device_paint.hpp"

#include <algorithm>

#include "engine/uploader.hpp"

namespace throng::engine {

constexpr const char* purpose = "the painted markers";

DevicePaint::DevicePaint(kernels::Device& device, const bake::Canvas& canvas)
    : device_(&device),
      pages_(Uploader(device, purpose).zeroed<kernels::PaintPage>(canvas.pages().size())),
      shown_(canvas.pages().size()),
      memory_(canvas.pages().size()) {
  show(canvas);
}

void DevicePaint::reserve(std::size_t pages) {
  if (pages <= spare_.size()) {
    return;
  }
  // A brush needs a page now and then, and each allocation stalls a GPU.
  constexpr std::size_t least = 32;
  const std::size_t count = std::max(pages - spare_.size(), least);
  int* const block = Uploader(*device_, purpose).zeroed<int>(count * kernels::words_per_page);
  for (std::size_t k = 0; k < count; ++k) {
    spare_.push_back(block + k * kernels::words_per_page);
  }
}

void DevicePaint::show(const bake::Canvas& canvas) {
  const std::vector<bake::Canvas::Page>& wanted = canvas.pages();
  std::size_t first = wanted.size();
  std::size_t end = 0;
  std::size_t homeless = 0;
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    if (wanted[index] != shown_[index]) {
      first = std::min(first, index);
      end = index + 1;
      homeless += wanted[index].words && memory_[index] == nullptr ? 1 : 0;
    }
  }
  reserve(homeless);
  std::vector<kernels::PaintPage> table;
  for (std::size_t index = first; index < end; ++index) {
    const bake::Canvas::Page& page = wanted[index];
    if (page.words && page != shown_[index]) {
      if (memory_[index] == nullptr) {
        memory_[index] = spare_.back();
        spare_.pop_back();
      }
      device_->upload(memory_[index], page.words->data(), sizeof *page.words);
    }
    table.push_back({page.words ? memory_[index] : nullptr, page.quota});
  }
  Uploader(*device_, purpose).copy_to(pages_ + first, table);
  for (std::size_t index = first; index < end; ++index) {
    shown_[index] = wanted[index];
  }
}

}  // namespace throng::engine
