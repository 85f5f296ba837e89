#pragma once

#include <thrust/execution_policy.h>

#include <algorithm>

namespace thrust {

template <class Allocator, class Index, class In, class Out>
Out* gather(const standin::ThrustPolicy<Allocator>& policy, Index* first, Index* last, In* in,
            Out* out) {
  const auto count = last - first;
  policy.run("thrust::gather",
             {standin::range_of(first, count), standin::range_of(in, count > 0 ? 1 : 0),
              standin::range_of(out, count)},
             {}, [=] { std::transform(first, last, out, [in](Index i) { return in[i]; }); });
  return out + count;
}

}  // namespace thrust
