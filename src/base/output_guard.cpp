#include "base/output_guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/output_file.hpp"
#include "throng/error.hpp"

namespace throng {
namespace {

namespace fs = std::filesystem;

thread_local OutputGuard* innermost = nullptr;

[[noreturn]] void refuse(const fs::path& output, std::string_view reason) {
  throw InputError(fmt::format("cannot write \"{}\": {}", output.string(), reason));
}

std::vector<OutputGuard::Input> as_inputs(const std::vector<fs::path>& files) {
  std::vector<OutputGuard::Input> inputs;
  for (const fs::path& file : files) inputs.push_back({file});
  return inputs;
}

}  // namespace

bool is_same_file(const fs::path& a, const fs::path& b) {
  const fs::path place = destination(a);
  if (place == "/dev/null") return false;
  std::error_code ignored;
  return fs::equivalent(a, b, ignored) || (!place.empty() && place == destination(b));
}

OutputGuard::OutputGuard(std::vector<Input> inputs, const std::vector<Path>& outputs)
    : reads_([this](const Path& file) { add({file}); }), outer_(innermost) {
  for (const Path& output : outputs) {
    for (const Path& earlier : outputs_) {
      if (is_same_file(output, earlier))
        refuse(output, fmt::format("it is the same file as the output \"{}\"", earlier.string()));
    }
    outputs_.push_back(output);
  }
  for (Input& input : inputs) add(std::move(input));
  std::ranges::for_each(outputs_, check_writable);
  innermost = this;
}

OutputGuard::OutputGuard(const std::vector<Path>& inputs, const std::vector<Path>& outputs)
    : OutputGuard(as_inputs(inputs), outputs) {}

OutputGuard::~OutputGuard() { innermost = outer_; }

void OutputGuard::add(Input input) {
  const Input& added = inputs_.emplace_back(std::move(input));
  for (const Path& output : outputs_) {
    if (is_same_file(output, added.file)) refuse(output, added.reason);
  }
}

void OutputGuard::check(const Path& output) {
  for (const OutputGuard* guard = innermost; guard != nullptr; guard = guard->outer_) {
    for (const Input& input : guard->inputs_) {
      if (is_same_file(output, input.file)) refuse(output, input.reason);
    }
  }
}

void OutputGuard::check_side_files(const Path& output,
                                   const std::function<bool(const Path&)>& is_side_file) {
  const auto check_one = [&](const Path& file, std::string_view reason) {
    // Replacing a link takes the file away from its reader as surely as replacing the file does.
    if (is_side_file(destination(file)) || is_side_file(folder_of(file) / file.filename()))
      refuse(output, fmt::format("it would replace \"{}\", and {}", file.string(), reason));
  };
  for (const OutputGuard* guard = innermost; guard != nullptr; guard = guard->outer_) {
    for (const Input& input : guard->inputs_) check_one(input.file, input.reason);
    for (const Path& other : guard->outputs_) {
      if (other != output) check_one(other, "that is another output");
    }
  }
}

bool OutputGuard::is_output(const Path& file) {
  for (const OutputGuard* guard = innermost; guard != nullptr; guard = guard->outer_) {
    if (std::ranges::any_of(guard->outputs_,
                            [&](const Path& output) { return is_same_file(output, file); }))
      return true;
  }
  return false;
}

}  // namespace throng
