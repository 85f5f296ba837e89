#include "throng/verify.hpp"
#include "throng/error.hpp"
namespace throng {
Verdict verify(const Scene&, const BackendOptions&, const std::function<void(std::int64_t)>&) {
  throw Error("not linked");
}
}  // namespace throng
