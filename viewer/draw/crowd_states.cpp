#include "viewer/draw/crowd_states.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace throng::viewer {
namespace {

using Writer = StateBuffer::Writer;

std::vector<bool> switches_in(const Frame& frame) {
  std::vector<bool> all = frame.signals_on;
  all.insert(all.end(), frame.doors_shut.begin(), frame.doors_shut.end());
  return all;
}

bool is_on_cuda(Playback& playback) {
  return playback.simulation() != nullptr && playback.simulation()->backend() == Backend::cuda;
}

std::string through_the_host(std::string_view reason) {
  return fmt::format("people are uploaded through the host, with no CUDA-OpenGL interop: {}",
                     reason);
}

Instance blended(Instance earlier, const Instance& later, float blend) {
  for (const auto member : {&Instance::x, &Instance::y, &Instance::vx, &Instance::vy,
                            &Instance::facing_x, &Instance::facing_y}) {
    earlier.*member += (later.*member - earlier.*member) * blend;
  }
  return earlier;
}

}  // namespace

CrowdStates::CrowdStates(Playback& playback, bool interop)
    : playback_(playback), writer_(interop && is_on_cuda(playback) ? Writer::cuda : Writer::host) {
  for (Slot& slot : slots_) slot.buffer = std::make_unique<StateBuffer>(capacity_for(0), writer_);
  if (writer_ == Writer::host) {
    route_ =
        is_on_cuda(playback) ? through_the_host("--no-interop was given") : "people are uploaded";
    return;
  }
  route_ = "a kernel writes people into OpenGL's buffers";
  try {
    for (Slot& slot : slots_) slot.buffer->share(*playback.simulation());
  } catch (const gl::SharedBuffer::Refusal& refusal) {
    give_up_sharing(refusal);
  }
}

void CrowdStates::give_up_sharing(const gl::SharedBuffer::Refusal& refusal) {
  for (Slot& slot : slots_) slot.buffer->stop_sharing();
  writer_ = Writer::host;
  was_refused_ = true;
  route_ = through_the_host(refusal.what());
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
  if (!is_on_cuda(playback_)) {
    upload(slot);
  } else if (!write_shared(slot)) {
    upload_from_device(slot);
  }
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
        wanted != slot.buffer->capacity() || slot.buffer->writer() != writer_)
      slot.buffer = std::make_unique<StateBuffer>(wanted, writer_);
  } catch (const Error& error) {
    // Buffers that cannot be swapped for smaller ones still serve.
    if (culled <= cull_buffers_.capacity() && rows <= slot.buffer->capacity() &&
        slot.buffer->writer() == writer_)
      return;
    const double time = static_cast<double>(playback_.state()) * playback_.interval();
    throw Error(fmt::format("the crowd at {:.2f} s needs {} rows, and cannot be drawn: {}", time,
                            rows, error.what()));
  }
}

bool CrowdStates::write_shared(Slot& slot) {
  if (writer_ != Writer::cuda) return false;
  const Simulation& run = *playback_.simulation();
  make_room(slot, static_cast<std::size_t>(run.rows()));
  try {
    slot.switched = switches_in(run.switches());  // First, or its copy would wait for the kernel.
    slot.buffer->write(run);
  } catch (const gl::SharedBuffer::Refusal& refusal) {
    give_up_sharing(refusal);
  }
  return writer_ == Writer::cuda;
}

void CrowdStates::upload_from_device(Slot& slot) {
  const Simulation& run = *playback_.simulation();
  const auto rows = static_cast<std::size_t>(run.rows());
  std::vector<bool> switched = switches_in(run.switches());
  std::span<const Instance> instances;
  std::span<const std::int32_t> ids;
  if (rows > 0) {
    if (!pinned_) pinned_.emplace(run.device().value_or(0));
    // The ids follow the instances, so that one copy takes both.
    const std::size_t ids_at = rows * sizeof(Instance) / sizeof(std::int32_t);
    const void* const copy = pinned_->take(
        (ids_at + rows) * sizeof(std::int32_t), [&](void* memory, CUstream_st* stream) {
          run.queue_rows(static_cast<Instance*>(memory),
                         static_cast<std::int32_t*>(memory) + ids_at, stream);
        });
    instances = {static_cast<const Instance*>(copy), rows};
    ids = {static_cast<const std::int32_t*>(copy) + ids_at, rows};
  }
  make_room(slot, rows);
  slot.buffer->upload(instances, ids);
  slot.switched = std::move(switched);
}

void CrowdStates::upload(Slot& slot) {
  const Simulation* const run = playback_.simulation();
  Frame frame;
  // `reference` never reuses a row.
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
                  other.buffer->ids(is_neighbour ? other.buffer->rows() : 0));
  }
  make_room(slot, on_host_.ids.size());
  slot.buffer->upload(on_host_.instances, on_host_.ids);
  slot.switched = switches_in(frame);
}

void CrowdStates::bind() const {
  find(shown_.before)->buffer->bind(0);
  find(shown_.after)->buffer->bind(1);
}

std::size_t CrowdStates::rows() const {
  return std::min(find(shown_.before)->buffer->rows(), find(shown_.after)->buffer->rows());
}

std::vector<CrowdStates::Shown> CrowdStates::everyone() const {
  const StateBuffer& before = *find(shown_.before)->buffer;
  const StateBuffer& after = *find(shown_.after)->buffer;
  const bool is_one_state = shown_.before == shown_.after;
  const std::vector<std::int32_t> ids = before.ids(rows());
  const std::vector<std::int32_t> later_ids = is_one_state ? ids : after.ids(rows());
  const std::vector<Instance> earlier = before.instances(rows());
  const std::vector<Instance> later = is_one_state ? earlier : after.instances(rows());
  std::vector<Shown> people;
  for (std::size_t row = 0; row < ids.size(); ++row) {
    if (ids[row] != Rows::nobody && ids[row] == later_ids[row])
      people.push_back({ids[row], blended(earlier[row], later[row], shown_.blend)});
  }
  std::ranges::sort(people, {}, &Shown::id);
  return people;
}

std::optional<Instance> CrowdStates::person(std::int32_t id) const {
  if (id < 0) return std::nullopt;
  if (!sought_ || sought_->id != id || sought_->before != shown_.before ||
      sought_->after != shown_.after) {
    if (!finder_) finder_.emplace();
    bind();
    sought_ = Sought{id, shown_.before, shown_.after, finder_->find(id, rows())};
  }
  const std::optional<PersonFinder::Pair>& found = sought_->found;
  if (!found) return std::nullopt;
  return blended(found->front(), found->back(), shown_.blend);
}

}  // namespace throng::viewer
