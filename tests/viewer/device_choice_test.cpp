#include "viewer/gl/device_choice.hpp"

#include <gtest/gtest.h>

#include <string>

namespace throng::viewer::gl {
namespace {

/// A device is a letter: s for software, o for another maker's, h for one of NVIDIA's that is
/// hidden from CUDA, and otherwise the digit of its ordinal.
std::string order_of(std::string machine, std::optional<int> simulating,
                     bool software_first = false) {
  using enum EglDevice::Driver;
  std::vector<EglDevice> devices;
  for (char& name : machine) {
    devices.push_back({&name, name == 's' ? software : name == 'o' ? other : nvidia});
    if (name <= '9') devices.back().cuda_ordinal = name - '0';
  }
  std::string order;
  for (const EglDevice& device : by_preference(devices, simulating, software_first))
    order += *static_cast<const char*>(device.handle);
  return order;
}

TEST(DeviceChoice, TheGpuThatSimulatesComesFirstWhereverEglListsIt) {
  EXPECT_EQ(order_of("012os", 0), "012os");
  EXPECT_EQ(order_of("012os", 2), "201os");
  EXPECT_EQ(order_of("so201", 1), "102os");
}

TEST(DeviceChoice, AGpuThatIsHiddenFromCudaIsTakenOnlyAfterThoseThatAreNot) {
  EXPECT_EQ(order_of("h0os", 0), "0hos");
  EXPECT_EQ(order_of("oh10s", std::nullopt), "01hos");
}

TEST(DeviceChoice, WithoutTheGpuThatSimulatesAnotherDraws) {
  EXPECT_EQ(order_of("so", 0), "os");
  EXPECT_EQ(order_of("s0", 1), "0s");
  EXPECT_EQ(order_of("", 0), "");
}

TEST(DeviceChoice, SoftwareComesFirstWhenItIsAskedFor) {
  EXPECT_EQ(order_of("01os", 1, true), "s10o");
}

}  // namespace
}  // namespace throng::viewer::gl
