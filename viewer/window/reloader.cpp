#include "viewer/window/reloader.hpp"

#include <algorithm>
#include <utility>

namespace throng::viewer {

using namespace std::chrono_literals;

Reloader::Stamp Reloader::Stamp::of(const std::filesystem::path& file) {
  std::error_code missing;
  return {file, std::filesystem::last_write_time(file, missing),
          std::filesystem::file_size(file, missing)};
}

Reloader::Reloader(Subject subject)
    : subject_(std::move(subject)), stamps_{Stamp::of(subject_.file)} {}

void Reloader::watch(const std::vector<std::filesystem::path>& files) {
  std::vector<Stamp> stamps{stamps_.front()};
  for (const std::filesystem::path& file : files) {
    const auto known = std::ranges::find(stamps_, file, &Stamp::file);
    stamps.push_back(known != stamps_.end() ? *known : Stamp::of(file));
  }
  stamps_ = std::move(stamps);
}

std::optional<Loaded> Reloader::poll() {
  if (reading_.valid()) {
    return reading_.wait_for(0s) == std::future_status::ready ? std::optional(reading_.get())
                                                              : std::nullopt;
  }
  const auto now = std::chrono::steady_clock::now();
  if (now < next_look_) return std::nullopt;
  next_look_ = now + 200ms;
  // A run that writes beside an earlier cache takes that one's name when it is complete.
  if (std::error_code ignored; subject_.file.stem().extension().string().starts_with(".partial-") &&
                               !std::filesystem::exists(subject_.file, ignored)) {
    subject_.file.replace_filename(subject_.file.stem().stem() += subject_.file.extension());
    stamps_.front() = {subject_.file, {}, 0};
  }
  bool changed = false;
  for (Stamp& stamp : stamps_) {
    const Stamp fresh = Stamp::of(stamp.file);
    changed = std::exchange(stamp, fresh) != fresh || changed;
  }
  // An editor saves in several writes, so reading waits until the files are still. A cache can be
  // read while it grows.
  is_due_ = is_due_ || changed;
  if (is_due_ && (!changed || Cache::recognises(subject_.file))) {
    is_due_ = false;
    reading_ = std::async(std::launch::async, load, subject_);
    next_look_ = now + 1s;
  }
  return std::nullopt;
}

}  // namespace throng::viewer
