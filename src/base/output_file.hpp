#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace throng {

/// A file that never harms an earlier one before it is whole. Bytes go to a draft beside it, which
/// `publish` renames and the destructor otherwise removes. A link is followed and kept. Devices,
/// pipes and the process's own output streams cannot be replaced, so they are written in place.
class OutputFile {
 public:
  /// A file that is of use while it grows needs no draft unless an earlier one has its name. Its
  /// draft has the same ending, and stays after `mark_useful`.
  enum class Use { once_whole, while_it_grows };

  /// Throws `InputError` if `path` cannot be written, or an `OutputGuard` refuses it.
  explicit OutputFile(std::filesystem::path path, Use use = Use::once_whole);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Unbuffered. These six throw `Error`.
  void write(std::string_view bytes);
  /// Does nothing to a file that is written in place.
  void rewrite_start(std::string_view bytes);
  void flush_to_disk();
  /// Replaces an earlier file now, and goes on growing under its name.
  void take_name();
  /// Some file systems report a full disk only here: close all of a run's files, then publish them.
  void close();
  /// Returns its name. One that is not `complete` goes beside an earlier file, not over it.
  std::filesystem::path publish(bool complete = true);

  /// Files named as this one is, with one of `suffixes` added, hold part of an earlier file's state
  /// and would corrupt this one: `publish` removes them. Throws `InputError` if a guard refuses.
  void drop_on_publish(std::vector<std::string> suffixes);

  void mark_useful() { is_kept_ = use_ == Use::while_it_grows; }
  /// What the destructor would leave behind, if anything.
  [[nodiscard]] std::filesystem::path kept_draft() const { return is_kept_ ? draft_ : ""; }
  /// For another program to write to.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool is_draft() const { return !draft_.empty(); }
  [[nodiscard]] const std::filesystem::path& draft() const { return draft_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::filesystem::path draft_;  ///< Empty when writing in place, and once published.
  std::vector<std::string> stale_suffixes_;
  Use use_;
  bool is_kept_ = false;
  int descriptor_ = -1;
};

/// The message for that `errno`.
std::string cannot_write(const std::filesystem::path& path, int error);

/// Where `path` leads. Unlike `canonical`, it follows a link to a file that is yet to be made.
std::filesystem::path destination(std::filesystem::path path);

/// Where the folder that holds `path` is. A link at `path` itself is not followed.
std::filesystem::path folder_of(const std::filesystem::path& path);

/// Returns false, with `errno` set, on failure.
bool write_all(int descriptor, std::string_view bytes);

/// Writes and publishes a whole file.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Throws `InputError` unless `path` can be written. Leaves nothing behind.
void check_writable(const std::filesystem::path& path);

/// Whether what is written to `path` would mix with what is printed.
bool is_standard_output(const std::filesystem::path& path);

}  // namespace throng
