#include "viewer/draw/crowd_states.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace throng::viewer {
namespace {

std::vector<bool> switches_in(const Frame& frame) {
  std::vector<bool> all = frame.signals_on;
  all.insert(all.end(), frame.doors_shut.begin(), frame.doors_shut.end());
  return all;
}

}  // namespace

CrowdStates::CrowdStates(Playback& playback, bool interop)
    : playback_(playback), people_(static_cast<std::size_t>(playback.info().people)) {
  // The list that culling makes has the largest records.
  constexpr GLint64 bytes_each = 64;
  GLint64 most_bytes = 0;
  glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &most_bytes);
  if (playback.info().people > most_bytes / bytes_each) {
    throw Error(fmt::format("the scene has {} people, and this OpenGL's buffers hold {} at most",
                            people_, most_bytes / bytes_each));
  }
  for (Slot& slot : slots_) slot.buffer = gl::buffer(people_ * sizeof(Instance));

  const Simulation* const simulation = playback.simulation();
  if (simulation == nullptr || simulation->backend() != Backend::cuda) {
    route_ = "people are uploaded";
  } else if (!interop) {
    give_up_sharing("--no-interop was given");
  } else {
    route_ = "a kernel writes people into OpenGL's buffers";
    try {
      for (Slot& slot : slots_) slot.shared.emplace(slot.buffer);
    } catch (const gl::SharedBuffer::Refusal& refusal) {
      give_up_sharing(refusal.what());
    }
  }
}

void CrowdStates::give_up_sharing(const std::string& reason) {
  for (Slot& slot : slots_) slot.shared.reset();
  route_ = "people are uploaded through the host, with no CUDA-OpenGL interop: " + reason;
}

double CrowdStates::show(double time) {
  Playback::Bracket wanted = playback_.bracket(time);
  wanted.before = fetch(wanted.before, wanted.after);
  wanted.after = fetch(std::max(wanted.before, wanted.after), wanted.before);
  if (wanted.after != wanted.before + 1) wanted = {wanted.after, wanted.after, 0};
  shown_ = wanted;
  return (static_cast<double>(shown_.before) + shown_.blend) * playback_.interval();
}

const CrowdStates::Slot* CrowdStates::find(std::int64_t state) const {
  const auto* const found = std::ranges::find(slots_, state, &Slot::state);
  return found == slots_.end() ? nullptr : found;
}

std::int64_t CrowdStates::fetch(std::int64_t state, std::int64_t state_to_keep) {
  if (find(state) != nullptr) return state;
  const std::int64_t reached = playback_.seek(state);
  if (find(reached) != nullptr) return reached;

  Slot& slot = slots_[slots_[0].state == state_to_keep ? 1 : 0];
  fill(slot);
  if (const Simulation* run = playback_.simulation()) slot.switched = switches_in(run->switches());
  slot.state = reached;
  shown_ = {reached, reached, 0};  // In case the next frame of a cache turns out damaged.
  return reached;
}

void CrowdStates::fill(Slot& slot) {
  if (slot.shared) {
    try {
      slot.shared->write(people_ * sizeof(Instance), [&](void* memory) {
        playback_.simulation()->write_instances(static_cast<Instance*>(memory));
      });
      return;
    } catch (const gl::SharedBuffer::Refusal& refusal) {
      give_up_sharing(refusal.what());
    }
  }
  upload(slot);
}

void CrowdStates::upload(Slot& slot) {
  if (const Simulation* run = playback_.simulation();
      run != nullptr && run->backend() != Backend::cuda) {
    staging_.resize(people_);
    run->write_instances(staging_.data());
  } else {
    staging_.assign(people_, {});
    const Point origin = playback_.info().origin;
    const Frame frame = playback_.frame();
    slot.switched = switches_in(frame);
    for (const Person& person : frame.people) {
      staging_[static_cast<std::size_t>(person.id)] = to_instance(person, origin);
    }
  }
  glNamedBufferSubData(slot.buffer, 0, static_cast<GLsizeiptr>(people_ * sizeof(Instance)),
                       staging_.data());
}

void CrowdStates::bind() const {
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, find(shown_.before)->buffer);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, find(shown_.after)->buffer);
}

std::vector<Instance> CrowdStates::read(std::int64_t first_id, std::int64_t count) const {
  const auto copy_of = [&](std::int64_t state) {
    constexpr auto each = static_cast<GLsizeiptr>(sizeof(Instance));
    std::vector<Instance> people(static_cast<std::size_t>(count));
    glGetNamedBufferSubData(find(state)->buffer, first_id * each, count * each, people.data());
    return people;
  };
  std::vector<Instance> people = copy_of(shown_.before);
  const std::vector<Instance> later = copy_of(shown_.after);
  for (std::size_t k = 0; k < people.size(); ++k) {
    for (const auto member : {&Instance::x, &Instance::y, &Instance::vx, &Instance::vy,
                              &Instance::facing_x, &Instance::facing_y}) {
      people[k].*member += (later[k].*member - people[k].*member) * shown_.blend;
    }
    if (later[k].activity == Activity::absent) people[k].activity = Activity::absent;
  }
  return people;
}

}  // namespace throng::viewer
