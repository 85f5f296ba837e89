#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <set>

#include "kernels/device.hpp"
#include "python/dlpack.hpp"
#include "throng/simulation.hpp"

namespace throng::python {

/// Lends a run's instances to other libraries, and keeps track of the CUDA streams on which they
/// use them. A `stream` is a `cudaStream_t`, or 0 for none. Any thread may end a loan.
class Lender : public std::enable_shared_from_this<Lender> {
 public:
  Lender(std::shared_ptr<Simulation> run, std::int64_t people);

  /// Follows all that has been queued on the streams of loans, those that have ended included. It
  /// is complete on return, so no borrower has to wait.
  void refill();

  /// After a `refill`. The stream must outlast the loan.
  Instances lend(std::uintptr_t stream);
  /// Likewise, for a copy on the same device, or on the host.
  Instances copy(std::uintptr_t stream, bool to_host);

 private:
  void follow(std::uintptr_t stream);
  /// Notes the work of a stream now, as its owner may destroy it once the loan has ended.
  void follow_at_end(std::uintptr_t stream) noexcept;

  std::shared_ptr<Simulation> run_;
  Instances instances_;
  std::mutex mutex_;
  std::multiset<std::uintptr_t> streams_;
  /// On the run's GPU, if it has one. Its stream gathers the borrowers' work, and is waited for
  /// before the run's memory goes.
  std::unique_ptr<kernels::Device> device_;
};

}  // namespace throng::python
