#include "sim/reference_engine.hpp"
#include "throng/error.hpp"
namespace throng::sim {
std::unique_ptr<Engine> make_reference_engine(const bake::Baked&) { throw Error("not linked"); }
}  // namespace throng::sim
