#pragma once

#include <memory>

namespace throng {

/// A body that takes the number of a task. It refers to the caller's function, and copies nothing.
class Task {
 public:
  template <class Body>
  explicit Task(const Body& body)
      : body_(&body),
        call_([](const void* erased, int task) { (*static_cast<const Body*>(erased))(task); }) {}

  void operator()(int task) const { call_(body_, task); }

 private:
  const void* body_;
  void (*call_)(const void*, int);
};

void run_on_all_cores(int tasks, Task task);

/// Calls `body(k)` for 0 to `count - 1` on all cores, and returns when all are done.
template <class Index, class Body>
void in_parallel(Index count, const Body& body) {
  const auto typed = [&](int k) { body(static_cast<Index>(k)); };
  run_on_all_cores(static_cast<int>(count), Task(typed));
}

/// A pool of threads. The interface hides TBB from files compiled for a special instruction set.
class Workers {
 public:
  /// 0 means every core.
  explicit Workers(int threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  static int cores();
  [[nodiscard]] int threads() const;

  /// Calls `body(task)` for tasks 0 to `tasks - 1`, and returns when all are done.
  template <class Body>
  void run(int tasks, const Body& body) {
    run(tasks, Task(body));
  }
  void run(int tasks, Task task);

 private:
  struct Pool;
  std::unique_ptr<Pool> pool_;
};

}  // namespace throng
