#pragma once

#include <memory>

namespace throng::kernels {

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
    run(tasks, &body,
        [](const void* erased, int task) { (*static_cast<const Body*>(erased))(task); });
  }

 private:
  void run(int tasks, const void* body, void (*call)(const void*, int));

  struct Pool;
  std::unique_ptr<Pool> pool_;
};

}  // namespace throng::kernels
