#pragma once

// A checkpoint is a set of named arrays. A later release can add names, and do without them in
// older files.

#include <cstdint>
#include <cstring>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/records.hpp"

namespace throng::engine {

inline constexpr FileKind checkpoint_file{"THRONG\x1A\x53", "checkpoint", 2};

class CheckpointWriter {
 public:
  explicit CheckpointWriter(const std::filesystem::path& path);

  template <class T>
  void put(std::string_view name, const std::vector<T>& values) {
    static_assert(std::is_arithmetic_v<T>);
    put(name, reinterpret_cast<const char*>(values.data()), values.size(), sizeof(T));
  }

  /// Until this returns, an earlier file of that name is as it was.
  void publish();

 private:
  void put(std::string_view name, const char* values, std::size_t count, std::size_t width);

  OutputFile file_;
  RecordWriter records_;
  std::string names_;
};

/// Every member throws `InputError`, naming the file.
class CheckpointReader {
 public:
  explicit CheckpointReader(const std::filesystem::path& path);

  [[nodiscard]] std::uint32_t version() const { return file_.version(); }
  [[nodiscard]] bool has(const std::string& name) const { return parts_.contains(name); }
  /// How many values an array has; 0 if there is none of that name.
  [[nodiscard]] std::size_t count(const std::string& name) const;

  /// The array must have from `least` to `most` values.
  template <class T>
  [[nodiscard]] std::vector<T> get(const std::string& name, std::size_t least,
                                   std::size_t most) const {
    static_assert(std::is_arithmetic_v<T>);
    const std::string bytes = read(name, least, most, sizeof(T));
    std::vector<T> values(bytes.size() / sizeof(T));
    bytes.copy(reinterpret_cast<char*>(values.data()), bytes.size());
    if constexpr (std::is_floating_point_v<T>) {
      for (const T value : values) require(value >= -largest && value <= largest, name);
    }
    return values;
  }
  template <class T>
  [[nodiscard]] std::vector<T> get(const std::string& name, std::size_t count) const {
    return get<T>(name, count, count);
  }

  /// Refuses the file unless what it says of `subject` `is_possible`.
  void require(bool is_possible, std::string_view subject) const {
    if (!is_possible) refuse(subject);
  }
  [[noreturn]] void fail(std::string_view cause) const { file_.fail(cause); }

 private:
  static constexpr float largest = 1e12F;

  [[nodiscard]] std::string read(const std::string& name, std::size_t least, std::size_t most,
                                 std::size_t width) const;
  [[noreturn]] void refuse(std::string_view subject) const;

  RecordReader file_;
  std::map<std::string, Record> parts_;
};

/// `T` is made of 32-bit words.
template <class T>
std::span<const int> words_of(const std::vector<T>& values) {
  return {reinterpret_cast<const int*>(values.data()), values.size() * (sizeof(T) / sizeof(int))};
}

template <class T>
void put_words(CheckpointWriter& file, const std::string& name, const std::vector<T>& values) {
  const std::span<const int> words = words_of(values);
  file.put(name, std::vector(words.begin(), words.end()));
}

/// The file must have as many as `values` does, unless that is none.
template <class T>
void get_words(const CheckpointReader& file, const std::string& name, std::vector<T>& values) {
  if (const std::size_t size = words_of(values).size(); size > 0) {
    std::memcpy(static_cast<void*>(values.data()), file.get<int>(name, size).data(),
                size * sizeof(int));
  }
}

}  // namespace throng::engine
