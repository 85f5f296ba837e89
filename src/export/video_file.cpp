#include "export/video_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>
#include <vector>

#include "throng/error.hpp"

namespace throng::exports {
namespace {

std::vector<std::string> command_line(int width, int height, double fps, bool can_seek) {
  // The player must be told the matrix and the curve, or it guesses, and colours shift.
  return {"ffmpeg",
          "-nostdin",
          "-loglevel",
          "error",
          "-xerror",
          "-y",
          "-f",
          "rawvideo",
          "-pixel_format",
          "rgb24",
          "-video_size",
          fmt::format("{}x{}", width, height),
          "-framerate",
          fmt::format("{}", fps),
          "-i",
          "pipe:0",
          "-vf",
          "scale=out_color_matrix=bt709",
          "-pix_fmt",
          "yuv420p",
          "-colorspace",
          "bt709",
          "-color_primaries",
          "bt709",
          "-color_trc",
          "iec61966-2-1",
          "-c:v",
          "libx264",
          "-preset",
          "fast",
          "-crf",
          "17",
          "-movflags",
          can_seek ? "+faststart" : "frag_keyframe+empty_moov",
          "-f",
          "mp4",
          can_seek ? "file:/dev/stdout" : "pipe:1"};
}

/// Returns as `posix_spawn` does.
int spawn(std::vector<std::string> words, int input, int output, pid_t& child) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t files{};
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  // In a group of its own, Ctrl-C does not reach it, and it can finish the frames that it has.
  posix_spawnattr_t attributes{};
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error =
      posix_spawnp(&child, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

}  // namespace

VideoFile::VideoFile(const std::filesystem::path& path, int width, int height, double fps)
    : path_(path), file_(path) {
  std::array<int, 2> ends{};
  int error = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? 0 : errno;
  if (error == 0) {
    error = spawn(command_line(width, height, fps, file_.is_draft()), ends[0], file_.descriptor(),
                  encoder_);
    ::close(ends[0]);
    pipe_ = ends[1];
    if (error != 0) ::close(pipe_);
  }
  if (error != 0) {
    throw Error(fmt::format(
        "cannot write \"{}\": cannot start ffmpeg: {}; install it, or write frame_####.png",
        path.string(), std::generic_category().message(error)));
  }
}

VideoFile::~VideoFile() {
  if (encoder_ != 0) ::kill(encoder_, SIGKILL);
  stop();
}

void VideoFile::write(const Pixels& pixels) {
  if (write_all(pipe_, {reinterpret_cast<const char*>(pixels.rgb.data()), pixels.rgb.size()}))
    return;
  stop();
  fail();
}

bool VideoFile::stop() {
  if (encoder_ == 0) return false;
  ::close(pipe_);
  int status = -1;
  while (::waitpid(encoder_, &status, 0) < 0 && errno == EINTR) {
  }
  encoder_ = 0;
  return status == 0;
}

std::filesystem::path VideoFile::publish(bool complete) {
  if (!stop()) fail();
  return file_.publish(complete);
}

void VideoFile::fail() const {
  throw Error(fmt::format("cannot write \"{}\": ffmpeg failed, for any reason that it gave above",
                          path_.string()));
}

}  // namespace throng::exports
