#include "python/lender.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "kernels/cuda/cuda_device.hpp"
#include "throng/error.hpp"

namespace throng::python {

Lender::Lender(std::shared_ptr<Simulation> run, std::int64_t people)
    : run_(std::move(run)),
      instances_{nullptr, nullptr, people, run_->device()},
      device_(instances_.gpu ? kernels::make_cuda_device(false, instances_.gpu) : nullptr) {}

void Lender::follow(std::uintptr_t stream) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): DLPack passes streams as numbers.
  if (stream != 0 && device_) device_->follow(reinterpret_cast<CUstream_st*>(stream));
}

void Lender::follow_at_end(std::uintptr_t stream) noexcept {
  try {
    follow(stream);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a deleter has nobody to tell.
  }
}

void Lender::refill() {
  const std::scoped_lock lock(mutex_);
  for (const std::uintptr_t stream : streams_) follow(stream);
  if (device_) device_->wait();
  instances_.first = run_->instances();
}

Instances Lender::lend(std::uintptr_t stream) {
  std::unique_lock lock(mutex_);
  follow(stream);  // So that a stream of another GPU is refused here, and spoils no refill.
  const auto entry = streams_.insert(stream);
  Instances loan = instances_;
  lock.unlock();
  loan.owner = {loan.first, [self = shared_from_this(), entry](void* /*first*/) {
                  const std::scoped_lock ending(self->mutex_);
                  self->follow_at_end(*entry);
                  self->streams_.erase(entry);
                }};
  return loan;
}

Instances Lender::copy(std::uintptr_t stream, bool to_host) {
  const auto count = static_cast<std::size_t>(instances_.count);
  const std::size_t bytes = count * sizeof(Instance);
  std::unique_lock lock(mutex_);
  if (to_host || !device_) {
    const auto copy = std::make_shared<std::vector<Instance>>(std::max<std::size_t>(count, 1));
    if (device_) {
      device_->download(copy->data(), instances_.first, bytes);
    } else {
      std::copy_n(instances_.first, count, copy->data());
    }
    return {copy, copy->data(), instances_.count, std::nullopt};
  }
  void* const memory = device_->allocate(bytes, "a copy of the instances");
  lock.unlock();
  const std::shared_ptr<void> owner(memory, [self = shared_from_this(), stream](void* copy) {
    const std::scoped_lock ending(self->mutex_);
    self->follow_at_end(stream);
    self->device_->release(copy);
  });
  const std::scoped_lock copying(mutex_);
  device_->copy(memory, instances_.first, bytes);
  return {owner, static_cast<Instance*>(memory), instances_.count, instances_.gpu};
}

}  // namespace throng::python
