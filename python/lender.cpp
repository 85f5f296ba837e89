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

Lender::~Lender() {
  if (may_be_in_use_) wait_before_freeing();
}

void Lender::wait_before_freeing() noexcept {
  try {
    if (device_) device_->wait_for_everyone();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a deleter has nobody to tell.
  }
}

void Lender::refill() {
  const std::scoped_lock lock(mutex_);
  if (may_be_in_use_ && device_) device_->wait_for_everyone();
  may_be_in_use_ = guarded_loans_ > 0;
  instances_.first = run_->instances();
}

Instances Lender::lend(bool is_guarded) {
  std::unique_lock lock(mutex_);
  guarded_loans_ += is_guarded ? 1 : 0;
  may_be_in_use_ = may_be_in_use_ || is_guarded;
  Instances loan = instances_;
  lock.unlock();
  loan.owner = {loan.first, [self = shared_from_this(), is_guarded](void* /*first*/) {
                  const std::scoped_lock ending(self->mutex_);
                  self->guarded_loans_ -= is_guarded ? 1 : 0;
                }};
  return loan;
}

Instances Lender::copy(bool is_guarded, bool to_host) {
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
  const std::shared_ptr<void> owner(memory, [self = shared_from_this(), is_guarded](void* copy) {
    const std::scoped_lock ending(self->mutex_);
    if (is_guarded) self->wait_before_freeing();
    self->device_->release(copy);
  });
  const std::scoped_lock copying(mutex_);
  device_->copy(memory, instances_.first, bytes);
  return {owner, static_cast<Instance*>(memory), instances_.count, instances_.gpu};
}

}  // namespace throng::python
