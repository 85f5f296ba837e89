#include "tests/ptx/layout.hpp"

#include <algorithm>
#include <limits>

namespace standin::ptx {
namespace {

/// Tarjan's search for strongly connected parts, done again within each for its inner loops. It
/// finds them last to first.
class Layout {
 public:
  explicit Layout(const std::vector<Instruction>& code)
      : code_(code), number_(code.size()), latch_of_(code.size(), none) {
    for (Instruction& instruction : code_) {
      const bool leaves = instruction.flow == Flow::branch || instruction.flow == Flow::exit;
      if (leaves && instruction.guard == none) instruction.next = none;
    }
    visit(0);
  }

  [[nodiscard]] std::vector<Instruction> result() const {
    std::vector<int> place(code_.size());
    int count = 0;
    for (auto at = backwards_.rbegin(); at != backwards_.rend(); ++at) place[*at] = count++;
    std::vector<Instruction> ordered(backwards_.size());
    for (const int from : backwards_) {
      Instruction& instruction = ordered[place[from]] = code_[from];
      for (int* to : {&instruction.next, &instruction.target}) {
        if (*to == none) continue;
        const bool goes_round = place[*to] <= place[from] && instruction.flow != Flow::latch;
        *to = place[goes_round ? latch_of_[*to] : *to];
      }
    }
    return ordered;
  }

 private:
  static constexpr int unseen = 0, placed = std::numeric_limits<int>::max();

  /// Returns the lowest number that can be reached from `at` among those that are not yet placed.
  int visit(int at) {
    stack_.push_back(at);
    const int own = number_[at] = ++count_;
    int lowest = placed;
    for (const int to : {code_[at].target, code_[at].next}) {
      if (to != none) lowest = std::min(lowest, number_[to] == unseen ? visit(to) : number_[to]);
    }
    if (lowest < own) return lowest;
    for (; stack_.back() != at; stack_.pop_back()) number_[stack_.back()] = unseen;
    stack_.pop_back();
    number_[at] = placed;
    if (lowest == own) place_loop(at);
    backwards_.push_back(at);
    return placed;
  }

  void place_loop(int head) {
    latch_of_[head] = static_cast<int>(code_.size());
    backwards_.push_back(latch_of_[head]);
    code_.push_back({.flow = Flow::latch, .next = head});
    for (const int to : {code_[head].target, code_[head].next}) {
      if (to != none && number_[to] == unseen) visit(to);
    }
  }

  std::vector<Instruction> code_;
  std::vector<int> number_, latch_of_, stack_, backwards_;
  int count_ = 0;
};

}  // namespace

std::vector<Instruction> laid_out(const std::vector<Instruction>& code) {
  return Layout(code).result();
}

}  // namespace standin::ptx
