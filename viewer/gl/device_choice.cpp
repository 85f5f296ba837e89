#include "viewer/gl/device_choice.hpp"

#include <algorithm>
#include <climits>
#include <tuple>

namespace throng::viewer::gl {

std::vector<EglDevice> by_preference(std::vector<EglDevice> devices, std::optional<int> simulating,
                                     bool software_first) {
  std::ranges::stable_sort(devices, {}, [&](const EglDevice& device) {
    const bool is_forced = software_first && device.driver == EglDevice::Driver::software;
    const bool simulates = simulating && device.cuda_ordinal == simulating;
    return std::tuple(!is_forced, !simulates, device.cuda_ordinal.value_or(INT_MAX), device.driver);
  });
  return devices;
}

}  // namespace throng::viewer::gl
