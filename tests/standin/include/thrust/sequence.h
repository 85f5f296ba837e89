#pragma once

#include <thrust/execution_policy.h>

#include <numeric>

namespace thrust {

template <class Allocator, class T>
void sequence(const standin::ThrustPolicy<Allocator>& policy, T* first, T* last) {
  policy.run("thrust::sequence", {standin::range_of(first, last - first)}, {},
             [=] { std::iota(first, last, T{}); });
}

}  // namespace thrust
