#include "scene/panic.hpp"

#include "scene/values.hpp"

namespace throng::scene {
namespace {

Names panic_keys() { return {"duration", "falls", "down", "get_up"}; }

}  // namespace

PanicSettings read_panic(const TomlValue& table) {
  table.expect_keys(panic_keys());
  PanicSettings panic;
  table.read("duration", ranges::panic_time, panic.duration);
  table.read("falls", panic.falls);
  table.read("get_up", ranges::share, panic.get_up);
  if (const auto down = table.find("down")) {
    panic.down = read_spread(*down, ranges::time);
  }
  return panic;
}

}  // namespace throng::scene
