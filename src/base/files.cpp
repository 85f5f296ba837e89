#include "base/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace throng {
namespace {

namespace fs = std::filesystem;

thread_local ReadLog* innermost_log = nullptr;

std::string quote_path(const fs::path& path) { return '"' + excerpt(path.string(), 300) + '"'; }

/// True also where the answer is withheld, so that reading reports the real cause.
bool may_exist(const fs::path& path) {
  std::error_code ignored;
  return fs::status(path, ignored).type() != fs::file_type::not_found;
}

/// In alphabetical order.
Names entries(const fs::path& folder) {
  Names names;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

fs::path find_file(const std::string& written, const fs::path& folder, const Location& where,
                   std::vector<std::string>& warnings) {
  constexpr std::size_t longest_path = 4096;
  if (written.empty() || written.size() > longest_path) {
    where.fail(fmt::format("{} is not the name of a file: give a path relative to the scene",
                           quote(written)));
  }
  if (std::ranges::any_of(written, is_control)) {
    where.fail(
        fmt::format("the path {} holds a control character, since a backslash in double quotes "
                    "starts an escape: use forward slashes, or single quotes",
                    quote(written)));
  }
  std::string slashed = written;
  std::ranges::replace(slashed, '\\', '/');
  fs::path path = folder / slashed;
  if (may_exist(path)) {
    return path;
  }
  const bool has_drive = slashed.size() > 1 && is_letter(slashed[0]) && slashed[1] == ':';
  fs::path found = folder;
  for (const fs::path& part : fs::path(slashed)) {
    if (may_exist(found / part)) {
      found /= part;
      continue;
    }
    const Names siblings = entries(found);
    Names alike = siblings;
    std::erase_if(alike,
                  [&](const std::string& name) { return fold(name) != fold(part.string()); });
    if (alike.size() != 1) {
      const auto close = nearest(part.string(), siblings);
      where.fail(fmt::format("there is no file {}: {}",
                             quote_path(has_drive ? written : path.string()),
                             close ? fmt::format("did you mean {}?", quote(*close))
                                   : "give its path relative to the scene's folder"));
    }
    found /= alike[0];
  }
  warnings.push_back(where.say(fmt::format("there is no file {}, so {} was read in its place",
                                           quote_path(path), quote_path(found))));
  return found;
}

std::string read_bytes(const fs::path& file, std::int64_t max_bytes, const Location& where) {
  const auto refuse = [&](const std::string& cause) {
    const bool named = where.line == 0 && where.file == file.string();
    where.fail(fmt::format("cannot read {}: {}", named ? "the file" : quote_path(file), cause));
  };
  ReadLog::note(file);
  // Checked before opening, which would wait for ever on a pipe that has no writer.
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (error) {
    refuse(error.message());
  }
  if (!fs::is_regular_file(status)) {
    refuse(fs::is_directory(status) ? "it is a folder; name a file in it"
                                    : "it is a pipe or a device; save its text in a regular file");
  }
  const std::uintmax_t size = fs::file_size(file, error);
  if (error) {
    refuse(error.message());
  }
  if (size > static_cast<std::uintmax_t>(max_bytes)) {
    refuse(fmt::format("it has {} bytes, and the limit is {} MiB; make it smaller",
                       grouped(static_cast<std::int64_t>(size)), max_bytes / limits::megabyte));
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    refuse(std::generic_category().message(errno));
  }
  std::string bytes(size, '\0');
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
    refuse("it ended early; try again once it is written in full");
  }
  return bytes;
}

std::string first_bytes(const fs::path& file, std::size_t count) {
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) {
    return {};
  }
  std::string bytes(count, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  return bytes;
}

ReadLog::ReadLog(Listener listener)
    : listener_(std::move(listener)), outer_(std::exchange(innermost_log, this)) {}

ReadLog::~ReadLog() { innermost_log = outer_; }

void ReadLog::note(const fs::path& file) {
  std::error_code ignored;
  const fs::path path = fs::absolute(file, ignored);
  for (ReadLog* log = innermost_log; log != nullptr; log = log->outer_) {
    if (std::ranges::find(log->files_, path) != log->files_.end()) {
      continue;
    }
    // First, so that a file that it refuses is refused each time.
    if (log->listener_) {
      log->listener_(path);
    }
    log->files_.push_back(path);
  }
}

}  // namespace throng
