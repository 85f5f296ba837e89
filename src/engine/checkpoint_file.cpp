// Each array is a record that holds the first byte of every value, then the second, and so on: like
// bytes compress well together. The last record lists the names, a line each.
#include "engine/checkpoint_file.hpp"

#include <fmt/core.h>

#include <array>
#include <sstream>

namespace throng::engine {
CheckpointWriter::CheckpointWriter(const std::filesystem::path& path)
    : file_(path), records_(file_, checkpoint_file) {}

void CheckpointWriter::put(std::string_view name, const char* values, std::size_t count,
                           std::size_t width) {
  std::vector<std::string> planes(width, std::string(count, '\0'));
  for (std::size_t byte = 0; byte < width; ++byte) {
    for (std::size_t k = 0; k < count; ++k) planes[byte][k] = values[k * width + byte];
  }
  records_.write(RecordType::part, static_cast<std::int64_t>(width), planes);
  names_.append(name).push_back('\n');
}

void CheckpointWriter::publish() {
  records_.write(RecordType::header, 0, std::array{names_});
  records_.finish();
  file_.flush_to_disk();
  file_.publish();
}

CheckpointReader::CheckpointReader(const std::filesystem::path& path)
    : file_(path, checkpoint_file) {
  const std::vector<Record>& records = file_.records();
  if (!file_.finished() || records.empty()) fail("the checkpoint is truncated: it has no end");
  constexpr std::uint64_t most_bytes = 1U << 24U;
  std::istringstream names(file_.read(records.back(), most_bytes, "its list of parts"));
  std::string name;
  for (std::size_t k = 0; k + 1 < records.size() && std::getline(names, name); ++k) {
    parts_.emplace(name, records[k]);
  }
}

std::size_t CheckpointReader::count(const std::string& name) const {
  const auto found = parts_.find(name);
  return found == parts_.end() || found->second.number <= 0
             ? 0
             : found->second.bytes / static_cast<std::size_t>(found->second.number);
}

std::string CheckpointReader::read(const std::string& name, std::size_t least, std::size_t most,
                                   std::size_t width) const {
  const auto found = parts_.find(name);
  require(found != parts_.end(), name);
  const Record& record = found->second;
  const std::size_t count = record.bytes / width;
  require(record.number == static_cast<std::int64_t>(width) && record.bytes % width == 0 &&
              count >= least && count <= most,
          name);
  const std::string planes = file_.read(record, record.bytes, fmt::format("\"{}\"", name));
  std::string bytes(planes.size(), '\0');
  for (std::size_t byte = 0; byte < width; ++byte) {
    for (std::size_t k = 0; k < count; ++k) bytes[k * width + byte] = planes[byte * count + k];
  }
  return bytes;
}

void CheckpointReader::refuse(std::string_view subject) const {
  fail(
      fmt::format("the checkpoint does not fit this scene in \"{}\": resume it with the scene that "
                  "it was saved from",
                  subject));
}

}  // namespace throng::engine
