// OpenUSD, as text. docs/export.md describes the three forms.

#include "export/formats.hpp"
#include "export/usd/clips.hpp"
#include "export/usd/skeletons.hpp"
#include "export/usd/stage.hpp"

namespace throng::exports {
namespace {

using cache::UsdForm;

class UsdWriter final : public cache::FrameWriter {
 public:
  UsdWriter(OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options)
      : file_(file), scene_(scene), options_(options) {
    if (options.usd == UsdForm::skel) {
      tracks_.emplace(file, scene, options, space_, cast_);
      return;
    }
    swarm_.emplace(file, scene, options, space_, cast_, library_);
    if (options.clip_frames > 0) clips_.emplace(file, options_);
  }

  void write(std::int64_t number, const Frame& frame) override {
    if (tracks_) {
      tracks_->add(number, frame);
    } else {
      pass_on(&frame);
      held_ = frame;
    }
    staging_.observe(number, frame);
  }

  void finish(bool complete) override {
    Text out([&](std::string_view text) { file_.write(text); });
    usd::open_shot(out, scene_, options_, space_, staging_);
    if (tracks_) {
      usd::put_skeletons(out, scene_, space_, cast_, *tracks_, library_);
    } else {
      pass_on(nullptr);
      put_swarm(out, complete);
    }
    library_.put(out << "}\n");
    if (tracks_) usd::put_rig(out, space_, cast_);
    out.flush();
  }

  void publish() override {
    if (clips_) clips_->publish();
  }

 private:
  /// A frame waits for the next, which its rates lead to.
  void pass_on(const Frame* next) {
    if (!held_) return;
    swarm_->add(staging_.last, *held_, next);
    if (!clips_) return;
    if (const std::int64_t done = (staging_.last - staging_.first) % options_.clip_frames + 1;
        done == options_.clip_frames || next == nullptr) {
      if (next != nullptr) swarm_->hold();
      clips_->add(staging_.last + 1 - done, *swarm_);
    }
  }

  void put_swarm(Text& out, bool complete) {
    const bool is_points = options_.usd == UsdForm::points;
    out.print("def {} \"Crowd\" (\n{}) {{\n", is_points ? "Points" : "PointInstancer",
              clips_ ? clips_->finish(*swarm_, complete) : "");
    swarm_->declare(out);
    if (!clips_) swarm_->drain(out);
    if (is_points) {
      out.print("float[] widths = [{:.6g}] (interpolation = \"constant\")\n", 0.4 / options_.unit);
      out << R"(custom uniform token[] throng:clips = ["idle", "walk", "run", "fallen"])"
          << "\n";
    } else {
      library_.put_prototypes(out);
    }
    out << "}\n";
  }

  OutputFile& file_;
  const SceneInfo& scene_;
  cache::WriteOptions options_;
  Space space_{scene_, options_};
  Cast cast_{scene_, space_};
  Staging staging_{scene_, space_};
  usd::Library library_{cast_, space_};
  std::optional<Tracks> tracks_;
  std::optional<usd::Swarm> swarm_;
  std::optional<usd::Clips> clips_;
  std::optional<Frame> held_;
};

double bytes_per_row(const SceneInfo& scene, const cache::WriteOptions& options) {
  const double joints =
      scene.set.character ? static_cast<double>(scene.set.character->joints.size()) : 13;
  return options.usd == UsdForm::skel ? 70 + 40 * joints : 90;
}

}  // namespace

const cache::Format usda_format{".usda", "OpenUSD", bytes_per_row, cache::open_as<UsdWriter>};
const cache::Format usd_format{".usd", "OpenUSD", bytes_per_row, cache::open_as<UsdWriter>};

}  // namespace throng::exports
