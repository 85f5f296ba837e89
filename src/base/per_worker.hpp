#pragma once

#include <map>
#include <mutex>
#include <thread>

namespace throng {

/// A value for each thread that asks, made from the arguments of its first call.
template <class T>
class PerWorker {
 public:
  template <class... Arguments>
  T& own(const Arguments&... arguments) {
    const std::scoped_lock lock(mutex_);
    return values_.try_emplace(std::this_thread::get_id(), arguments...).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<std::thread::id, T> values_;
};

}  // namespace throng
