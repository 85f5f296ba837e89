#include "tests/standin/fiber.hpp"

#include <boost/context/protected_fixedsize_stack.hpp>

// Weak, so that they are null unless the program is linked with AddressSanitizer.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* stack,
                                                  std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** stack,
                                                   std::size_t* size);
}
// NOLINTEND(readability-identifier-naming)

namespace standin {
namespace {

namespace context = boost::context;

constexpr std::size_t stack_bytes = std::size_t{256} * 1024;

void leave_for(void** saved, const void* stack, std::size_t size) {
  if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(saved, stack, size);
}

void arrive_from(void* saved, const void** stack, std::size_t* size) {
  if (__sanitizer_finish_switch_fiber != nullptr) {
    __sanitizer_finish_switch_fiber(saved, stack, size);
  }
}

}  // namespace

Fiber::Fiber(void (*body)(Fiber&))
    : body_(body),
      stack_(context::protected_fixedsize_stack(stack_bytes).allocate()),
      other_side_(context::detail::make_fcontext(stack_.sp, stack_.size, enter)) {}

Fiber::~Fiber() { context::protected_fixedsize_stack(stack_bytes).deallocate(stack_); }

void Fiber::enter(context::detail::transfer_t from) {
  Fiber& self = *static_cast<Fiber*>(from.data);
  self.other_side_ = from.fctx;
  arrive_from(nullptr, &self.caller_stack_, &self.caller_stack_size_);
  self.body_(self);
}

void Fiber::resume() {
  void* saved = nullptr;
  leave_for(&saved, static_cast<char*>(stack_.sp) - stack_.size, stack_.size);
  other_side_ = context::detail::jump_fcontext(other_side_, this).fctx;
  arrive_from(saved, nullptr, nullptr);
}

void Fiber::suspend() {
  void* saved = nullptr;
  leave_for(&saved, caller_stack_, caller_stack_size_);
  other_side_ = context::detail::jump_fcontext(other_side_, this).fctx;
  arrive_from(saved, &caller_stack_, &caller_stack_size_);
}

}  // namespace standin
