#pragma once

#include <boost/context/detail/fcontext.hpp>
#include <boost/context/stack_context.hpp>
#include <cstddef>

namespace standin {

/// A function with a stack of its own. It uses Boost's bare context switch, because
/// AddressSanitizer must hear of every switch and `boost::context::fiber` hides some.
class Fiber {
 public:
  /// `body` never returns, and starts at the first `resume`.
  explicit Fiber(void (*body)(Fiber&));
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber();

  /// From outside: runs the fiber until it suspends.
  void resume();
  /// From inside: returns to the caller of `resume`.
  void suspend();

 private:
  static void enter(boost::context::detail::transfer_t from);

  void (*body_)(Fiber&);
  boost::context::stack_context stack_;
  boost::context::detail::fcontext_t other_side_;
  const void* caller_stack_ = nullptr;
  std::size_t caller_stack_size_ = 0;
};

}  // namespace standin
