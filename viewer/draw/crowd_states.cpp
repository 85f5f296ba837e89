#include "viewer/draw/crowd_states.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace throng::viewer {
namespace {

std::vector<bool> switches_in(const Frame& frame) {
  std::vector<bool> all = frame.signals_on;
  all.insert(all.end(), frame.doors_shut.begin(), frame.doors_shut.end());
  return all;
}

}  // namespace

CrowdStates::CrowdStates(Playback& playback, bool interop) : playback_(playback) {
  const Simulation* const simulation = playback.simulation();
  if (simulation == nullptr || simulation->backend() != Backend::cuda) {
    route_ = "people are uploaded";
  } else if (!interop) {
    give_up_sharing("--no-interop was given");
  } else {
    route_ = "a kernel writes people into OpenGL's buffers";
    try {
      for (Slot& slot : slots_) slot.buffer->share();
      is_sharing_ = true;
    } catch (const gl::SharedBuffer::Refusal& refusal) {
      give_up_sharing(refusal.what());
    }
  }
}

void CrowdStates::give_up_sharing(const std::string& reason) {
  for (Slot& slot : slots_) slot.buffer->stop_sharing();
  is_sharing_ = false;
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
  if (!write_shared(slot)) upload(slot);
  slot.state = reached;
  shown_ = {reached, reached, 0};  // In case the next state is damaged, or does not fit.
  return reached;
}

const CrowdStates::Slot& CrowdStates::other_than(const Slot& slot) const {
  return slots_[&slot == slots_.data() ? 1 : 0];
}

void CrowdStates::make_room(Slot& slot, std::size_t rows) {
  // Until the slot is filled, either state may still be drawn.
  const std::size_t culled = std::max({rows, slot.buffer->rows(), other_than(slot).buffer->rows()});
  try {
    if (const std::size_t wanted = capacity_for(culled, cull_buffers_.capacity());
        wanted != cull_buffers_.capacity())
      cull_buffers_ = CullBuffers(wanted);
    if (const std::size_t wanted = capacity_for(rows, slot.buffer->capacity());
        wanted != slot.buffer->capacity())
      slot.buffer = std::make_unique<StateBuffer>(wanted);
  } catch (const Error& error) {
    // Buffers that cannot be swapped for smaller ones still serve.
    if (culled <= cull_buffers_.capacity() && rows <= slot.buffer->capacity()) return;
    const double time = static_cast<double>(playback_.state()) * playback_.interval();
    throw Error(fmt::format("the crowd at {:.2f} s needs {} rows, and cannot be drawn: {}", time,
                            rows, error.what()));
  }
}

bool CrowdStates::write_shared(Slot& slot) {
  if (!is_sharing_) return false;
  const Simulation& run = *playback_.simulation();
  make_room(slot, static_cast<std::size_t>(run.rows()));
  try {
    slot.buffer->write(run);
    slot.switched = switches_in(run.switches());
  } catch (const gl::SharedBuffer::Refusal& refusal) {
    give_up_sharing(refusal.what());
  }
  return is_sharing_;
}

void CrowdStates::upload(Slot& slot) {
  const Simulation* const run = playback_.simulation();
  Frame frame;
  // The rows of `cuda` are for its own memory, and `reference` never reuses any.
  if (run != nullptr && run->backend() == Backend::cpu) {
    on_host_.resize(static_cast<std::size_t>(run->rows()));
    run->write_rows(on_host_.instances.data(), on_host_.ids.data());
    frame = run->switches();
  } else {
    frame = playback_.frame();
    // Only neighbours are ever blended, so after a jump the rows start afresh.
    const Slot& other = other_than(slot);
    const bool is_neighbour = std::abs(other.state - playback_.state()) == 1;
    on_host_.deal(frame, playback_.info().origin,
                  other.buffer->ids(0, is_neighbour ? other.buffer->rows() : 0));
  }
  make_room(slot, on_host_.ids.size());
  slot.buffer->upload(on_host_);
  slot.switched = switches_in(frame);
}

void CrowdStates::bind() const {
  find(shown_.before)->buffer->bind(0);
  find(shown_.after)->buffer->bind(1);
}

std::size_t CrowdStates::rows() const {
  return std::min(find(shown_.before)->buffer->rows(), find(shown_.after)->buffer->rows());
}

std::vector<CrowdStates::Shown> CrowdStates::read(std::size_t first_row, std::size_t count) const {
  const StateBuffer& before = *find(shown_.before)->buffer;
  const StateBuffer& after = *find(shown_.after)->buffer;
  const std::vector<std::int32_t> ids = before.ids(first_row, count);
  const std::vector<std::int32_t> later_ids = after.ids(first_row, count);
  const std::vector<Instance> earlier = before.instances(first_row, count);
  const std::vector<Instance> later = after.instances(first_row, count);
  std::vector<Shown> people;
  for (std::size_t k = 0; k < count; ++k) {
    if (ids[k] == Rows::nobody || ids[k] != later_ids[k]) continue;
    Instance now = earlier[k];
    for (const auto member : {&Instance::x, &Instance::y, &Instance::vx, &Instance::vy,
                              &Instance::facing_x, &Instance::facing_y}) {
      now.*member += (later[k].*member - now.*member) * shown_.blend;
    }
    people.push_back({ids[k], now});
  }
  return people;
}

std::vector<CrowdStates::Shown> CrowdStates::everyone() const {
  std::vector<Shown> people = read(0, rows());
  std::ranges::sort(people, {}, &Shown::id);
  return people;
}

std::optional<Instance> CrowdStates::person(std::int32_t id) const {
  const StateBuffer& before = *find(shown_.before)->buffer;
  if (last_found_ >= rows() || before.ids(last_found_, 1).front() != id) {
    const std::vector<std::int32_t> ids = before.ids(0, rows());
    last_found_ = static_cast<std::size_t>(std::ranges::find(ids, id) - ids.begin());
    if (last_found_ == ids.size()) return std::nullopt;
  }
  const std::vector<Shown> found = read(last_found_, 1);
  return found.empty() ? std::nullopt : std::optional(found.front().instance);
}

}  // namespace throng::viewer
