#include "base/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "base/output_guard.hpp"
#include "throng/error.hpp"

namespace throng {

namespace fs = std::filesystem;

std::string cannot_write(const fs::path& path, int error) {
  return fmt::format("cannot write \"{}\": {}", path.string(),
                     std::generic_category().message(error));
}

fs::path destination(fs::path path) {
  constexpr int most_links = 40;  // The kernel's own limit.
  std::error_code ignored;
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

fs::path folder_of(const fs::path& path) {
  return destination(path.has_parent_path() ? path.parent_path() : ".");
}

namespace {

bool is_open_as(const fs::path& path, int descriptor) {
  struct stat named = {}, opened = {};
  return ::stat(path.c_str(), &named) == 0 && ::fstat(descriptor, &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

/// What stands at `path` now. Throws unless that is nothing, or something that may be written.
fs::file_status writable_status(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) {
    if (!path.has_filename()) throw InputError(cannot_write(path, ENOENT));
    return status;
  }
  if (error) throw InputError(cannot_write(path, error.value()));
  if (fs::is_directory(status)) throw InputError(cannot_write(path, EISDIR));
  if (::access(path.c_str(), W_OK) != 0) throw InputError(cannot_write(path, errno));
  return status;
}

int create(const fs::path& path) {
  return ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

enum class Draft { unreadable, partial };

/// Opens a new file beside `target`, and sets `draft` to its name. Returns as `open` does.
int open_draft(const fs::path& target, Draft kind, fs::path& draft) {
  const auto shortened = [](const fs::path& part, std::size_t most) {
    return part.string().substr(0, most);
  };
  // These leave room for the rest in a name of 255 bytes.
  constexpr std::size_t longest_stem = 200, longest_ending = 20;
  for (int attempt = 1;; ++attempt) {
    draft = target.parent_path() /
            (kind == Draft::partial
                 ? fmt::format("{}.partial-{}{}", shortened(target.stem(), longest_stem), attempt,
                               shortened(target.extension(), longest_ending))
                 : fmt::format("{}.{}.part", shortened(target.filename(), longest_stem), attempt));
    if (OutputGuard::is_output(draft)) continue;
    const int descriptor = create(draft);
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

}  // namespace

OutputFile::OutputFile(fs::path path, Use use) : path_(std::move(path)), use_(use) {
  OutputGuard::check(path_);
  // Sharing a stream's descriptor shares its offset, so a redirection with >> keeps what it has.
  if (is_open_as(path_, STDOUT_FILENO)) {
    descriptor_ = ::dup(STDOUT_FILENO);
  } else if (is_open_as(path_, STDERR_FILENO)) {
    descriptor_ = ::dup(STDERR_FILENO);
  } else if (const fs::file_status old = writable_status(path_); fs::is_other(old)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (use == Use::while_it_grows && !fs::exists(old)) {
    draft_ = destination(path_);
    descriptor_ = create(draft_);
  } else {
    descriptor_ = open_draft(destination(path_),
                             use == Use::once_whole ? Draft::unreadable : Draft::partial, draft_);
    if (descriptor_ >= 0 && fs::exists(old)) {
      std::error_code unsupported;
      fs::permissions(draft_, old.permissions(), unsupported);
    }
  }
  if (descriptor_ < 0) throw InputError(cannot_write(path_, errno));
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty() && !is_kept_) ::unlink(draft_.c_str());
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

void OutputFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) throw Error(cannot_write(path_, errno));
}

void OutputFile::rewrite_start(std::string_view bytes) {
  if (!draft_.empty() &&
      ::pwrite(descriptor_, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    throw Error(cannot_write(path_, errno));
  }
}

void OutputFile::flush_to_disk() {
  if (!draft_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL)
    throw Error(cannot_write(path_, errno));
}

void OutputFile::take_name() {
  flush_to_disk();
  std::error_code error;
  fs::rename(draft_, destination(path_), error);
  if (error) throw Error(cannot_write(path_, error.value()));
  draft_ = destination(path_);
}

void OutputFile::drop_on_publish(std::vector<std::string> suffixes) {
  stale_suffixes_ = std::move(suffixes);
  const std::string target = destination(path_);
  OutputGuard::check_side_files(path_, [&](const fs::path& file) {
    return std::ranges::any_of(stale_suffixes_,
                               [&](const std::string& suffix) { return file == target + suffix; });
  });
}

void OutputFile::close() {
  if (descriptor_ >= 0 && ::close(std::exchange(descriptor_, -1)) != 0) {
    throw Error(cannot_write(path_, errno));
  }
}

fs::path OutputFile::publish(bool complete) {
  close();
  if (draft_.empty()) return path_;
  fs::path target = destination(path_);
  fs::path name = path_;
  std::error_code error;
  if (!complete && target != draft_ && fs::exists(target, error)) {
    if (use_ == Use::while_it_grows) return std::exchange(draft_, {});
    const int placeholder = open_draft(target, Draft::partial, name);
    if (placeholder < 0) throw Error(cannot_write(name, errno));
    ::close(placeholder);
    target = name;
  }
  for (const std::string& suffix : stale_suffixes_) {
    const fs::path stale = target.string() + suffix;
    if (::unlink(stale.c_str()) != 0 && errno != ENOENT && errno != ENAMETOOLONG)
      throw Error(cannot_write(stale, errno));
  }
  fs::rename(draft_, target, error);
  if (error) throw Error(cannot_write(path_, error.value()));
  draft_.clear();
  return name;
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.publish();
}

void check_writable(const fs::path& path) {
  // Opening and closing a pipe would tell its reader that the data has ended.
  if (is_standard_output(path) || fs::is_other(writable_status(path))) return;
  const OutputFile trial(path);
}

bool is_standard_output(const fs::path& path) {
  return destination(path) != "/dev/null" && is_open_as(path, STDOUT_FILENO);
}

}  // namespace throng
