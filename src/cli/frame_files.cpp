#include "cli/frame_files.hpp"

#include <fmt/core.h>

#include "base/setup_stage.hpp"
#include "cache/attributes.hpp"
#include "cli/console.hpp"
#include "cli/words.hpp"
#include "export/formats.hpp"
#include "throng/error.hpp"

namespace throng::cli {

FrameFiles::FrameFiles(const OutputChoice& choice, const SceneInfo& scene,
                       const cache::WriteOptions& options, Worth worth)
    : choice_(choice) {
  begin_stage("preparing the outputs");
  for (const std::filesystem::path& path : choice.files) {
    const cache::Format& format = exports::format_of(path);
    Output& output = outputs_.emplace_back();
    output.file = std::make_unique<OutputFile>(
        path, worth == Worth::every_frame ? format.use : OutputFile::Use::once_whole);
    output.is_timeless = &format == &exports::wkt_format;
    output.writer = format.open(*output.file, scene, options);
  }
}

FrameFiles::~FrameFiles() {
  for (const Output& output : outputs_) {
    if (const std::filesystem::path& kept = output.file->kept_draft(); !kept.empty()) {
      print_warning("kept " + counted(output.frames, "frame") + " in " + kept.string());
    }
  }
}

void FrameFiles::write(std::int64_t number, const Frame& frame) {
  if (number < choice_.frames.first.value_or(0) || number > choice_.frames.last.value_or(number))
    return;
  std::optional<Frame> part;
  if (const auto& box = choice_.region) {
    part = cache::filtered(frame, [&](const Person& p) {
      return p.x >= (*box)[0] && p.y >= (*box)[1] && p.x <= (*box)[2] && p.y <= (*box)[3];
    });
  }
  has_people_ = has_people_ || !(part ? *part : frame).people.empty();
  for (std::size_t index = 0; index < outputs_.size(); ++index)
    write(index, number, part ? *part : frame);
}

void FrameFiles::write(std::size_t index, std::int64_t number, const Frame& frame) {
  Output& output = outputs_.at(index);
  output.writer->write(number, frame);
  output.file->mark_useful();
  ++output.frames;
  if (output.supersedes_from == number) {
    output.file->take_name();
    output.supersedes_from.reset();
  }
}

void FrameFiles::flush_to_disk() {
  for (const Output& output : outputs_) {
    if (!output.file->kept_draft().empty()) output.file->flush_to_disk();
  }
}

void FrameFiles::close(bool complete) {
  const bool is_chosen = choice_.region || choice_.frames.first;
  missed_all_ = choice_.frames.first && !outputs_.empty() && outputs_.front().frames == 0;
  if (missed_all_) {
    outputs_.clear();
  } else if (complete && is_chosen && !has_people_) {
    print_warning("nobody is in the frames and the region that were chosen");
  }
  is_complete_ = complete;
  for (const Output& output : outputs_) {
    output.writer->finish(is_complete_);
    output.file->close();
  }
}

void FrameFiles::require_frames() const {
  if (missed_all_) {
    throw Error(
        fmt::format("the run ended before frame {}, the first of --frames: no frame was written",
                    choice_.frames.first.value_or(0)));
  }
}

std::string FrameFiles::publish() {
  std::string report;
  for (const Output& output : outputs_) {
    output.writer->publish();
    report +=
        fmt::format("Wrote {} to {}.\n",
                    output.is_timeless ? "the walkable area" : counted(output.frames, "frame"),
                    output.file->publish(is_complete_ && !output.supersedes_from).string());
  }
  return report;
}

}  // namespace throng::cli
