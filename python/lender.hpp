#pragma once

#include <cstdint>
#include <memory>
#include <mutex>

#include "kernels/device.hpp"
#include "python/dlpack.hpp"
#include "throng/simulation.hpp"

namespace throng::python {

/// Lends a run's instances to other libraries. Memory that a *guarded* loan has had is not changed
/// or freed until the GPU has done all that is queued. Waiting for the borrower's stream alone
/// would not be safe, since nothing keeps that alive. Any thread may end a loan.
class Lender : public std::enable_shared_from_this<Lender> {
 public:
  Lender(std::shared_ptr<Simulation> run, std::int64_t people);
  Lender(const Lender&) = delete;
  Lender& operator=(const Lender&) = delete;
  ~Lender();

  /// It is complete on return, so no borrower has to wait.
  void refill();

  /// After a `refill`.
  Instances lend(bool is_guarded);
  /// Likewise, for a copy on the same device, or on the host.
  Instances copy(bool is_guarded, bool to_host);

 private:
  void wait_before_freeing() noexcept;

  std::shared_ptr<Simulation> run_;
  Instances instances_;
  std::mutex mutex_;
  int guarded_loans_ = 0;
  bool may_be_in_use_ = false;  ///< By a guarded loan, which may have ended since the last wait.
  std::unique_ptr<kernels::Device> device_;  ///< On the run's GPU, if it has one.
};

}  // namespace throng::python
