#include "cli/frame_files.hpp"

#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/words.hpp"

namespace throng::cli {

FrameFiles::FrameFiles(const std::vector<std::filesystem::path>& paths, const SceneInfo& scene,
                       double fps, Worth worth) {
  for (const std::filesystem::path& path : paths) {
    const io::Format& format = io::format_of(path);
    Output& output = outputs_.emplace_back();
    output.file = std::make_unique<io::OutputFile>(
        path, worth == Worth::every_frame ? format.use : io::OutputFile::Use::once_whole);
    output.writer = format.open(*output.file, scene, fps);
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
  for (std::size_t index = 0; index < outputs_.size(); ++index) write(index, number, frame);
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

void FrameFiles::close() {
  for (const Output& output : outputs_) {
    output.writer->finish();
    output.file->close();
  }
}

std::string FrameFiles::publish(bool complete) {
  std::string report;
  for (const Output& output : outputs_) {
    report += fmt::format("Wrote {} to {}.\n", counted(output.frames, "frame"),
                          output.file->publish(complete && !output.supersedes_from).string());
  }
  return report;
}

}  // namespace throng::cli
