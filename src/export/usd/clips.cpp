#include "export/usd/clips.hpp"

#include <unistd.h>

#include <cerrno>
#include <set>

#include "base/output_guard.hpp"
#include "export/usd/stage.hpp"
#include "throng/error.hpp"

namespace throng::exports::usd {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = "manifest.usda";

std::string clip_name(std::int64_t first) { return fmt::format("frames.{:06}.usda", first); }

bool is_clip_name(const std::string& name) {
  return name.starts_with("frames.") &&
         name.substr(std::min(name.find_first_not_of("0123456789", 7), name.size())) == ".usda";
}

}  // namespace

Clips::Clips(const OutputFile& shot, const cache::WriteOptions& options) : options_(options) {
  if (!shot.is_draft()) {
    throw InputError(
        fmt::format("cannot write \"{}\": value clips need a file, not a pipe or a device",
                    shot.path().string()));
  }
  // The ending is kept apart, so that shot.usd and shot.usda do not share a folder.
  const fs::path target = destination(shot.path());
  std::string stem = (cache::ending_of(target) == ".usda" ? target.stem() : target.filename())
                         .string()
                         .substr(0, 200);
  // These mean something in an asset's path.
  std::ranges::replace_if(
      stem,
      [](unsigned char letter) {
        return letter < ' ' || std::string_view("@\\`[]\x7f").find(static_cast<char>(letter)) !=
                                   std::string_view::npos;
      },
      '_');
  folder_ = target.parent_path() / (stem + ".clips");
  OutputGuard::check_side_files(shot.path(), [place = destination(folder_)](const fs::path& file) {
    return file == place || (file.parent_path() == place &&
                             (file.filename() == manifest_name || is_clip_name(file.filename())));
  });
  std::error_code error;
  if (fs::exists(folder_, error) &&
      (!fs::is_directory(folder_, error) || ::access(folder_.c_str(), W_OK) != 0))
    throw InputError(cannot_write(folder_, fs::is_directory(folder_, error) ? EACCES : ENOTDIR));
  for (int attempt = 1; draft_.empty(); ++attempt) {
    const fs::path name = target.parent_path() / fmt::format("{}.partial-{}.clips", stem, attempt);
    if (fs::create_directory(name, error)) {
      draft_ = name;
    } else if (error && error != std::errc::file_exists) {
      throw InputError(cannot_write(name, error.value()));
    }
  }
}

Clips::~Clips() {
  if (std::error_code ignored; !draft_.empty()) fs::remove_all(draft_, ignored);
}

void Clips::write(const std::string& name, const std::function<void(Text&)>& put_attributes) const {
  OutputFile file(draft_ / name);
  Text out([&](std::string_view text) { file.write(text); });
  put_header(out, options_);
  put_attributes(out << "over \"Shot\" {\nover \"Crowd\" {\n");
  (out << "}\n}\n").flush();
  file.publish();
}

void Clips::add(std::int64_t first, Swarm& swarm) {
  write(clip_name(first), [&](Text& out) { swarm.drain(out); });
  starts_.push_back(first);
}

std::string Clips::finish(const Swarm& swarm, bool complete) {
  if (!complete) folder_ = draft_;
  write(manifest_name, [&](Text& out) { swarm.declare(out); });
  const std::string folder = folder_.filename().string();
  std::string assets;
  std::string active;
  for (std::size_t k = 0; k < starts_.size(); ++k) {
    assets += fmt::format("{}@./{}/{}@", k > 0 ? ",\n" : "", folder, clip_name(starts_[k]));
    active += fmt::format("{}({}, {})", k > 0 ? ", " : "", starts_[k], k);
  }
  // With no `times`, a clip's time is the stage's.
  return fmt::format(R"(clips = {{
dictionary default = {{
asset[] assetPaths = [{}]
double2[] active = [{}]
asset manifestAssetPath = @./{}/{}@
string primPath = "/Shot/Crowd"
}}
}}
)",
                     assets, active, folder, manifest_name);
}

void Clips::publish() {
  try {
    if (folder_ != draft_) {
      // The folder may hold files of the user's own, so it is not replaced whole.
      fs::create_directory(folder_);
      std::set<fs::path> fresh;
      for (const fs::directory_entry& entry : fs::directory_iterator(draft_))
        fresh.insert(entry.path().filename());
      for (const fs::path& name : fresh) fs::rename(draft_ / name, folder_ / name);
      for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
        if (const fs::path name = entry.path().filename();
            is_clip_name(name) && !fresh.contains(name))
          fs::remove(entry);
      }
      fs::remove(draft_);
    }
  } catch (const fs::filesystem_error& error) {
    throw Error(cannot_write(folder_, error.code().value()));
  }
  draft_.clear();
}

}  // namespace throng::exports::usd
