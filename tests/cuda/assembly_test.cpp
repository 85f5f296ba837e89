#include "tests/cuda/assembly.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

namespace throng::assembly {
namespace {

#ifdef THRONG_ASSEMBLY_DIR
constexpr std::string_view folder = THRONG_ASSEMBLY_DIR;
#else
constexpr std::string_view folder;
#endif

using Names = std::set<std::string>;

class CudaAssembly : public testing::Test {
 protected:
  void SetUp() override {
    if (folder.empty()) GTEST_SKIP() << "this build has no CUDA Toolkit, and so no PTX to read";
  }

  static std::string text_of(const char* file) {
    std::ifstream in(std::filesystem::path(folder) / file);
    EXPECT_TRUE(in.is_open()) << file;
    std::ostringstream text;
    text << in.rdbuf();
    return text.str();
  }

  static Names instructions_where(bool (*rule)(const Instruction&), const char* file) {
    Names found;
    for (const Instruction& one : read_ptx(text_of(file))) {
      if (rule(one)) found.insert(one.opcode + " in " + one.function);
    }
    return found;
  }

  static Names functions_that_spill(const char* file) {
    Names found;
    for (const Usage& one : read_report(text_of(file))) {
      if (one.bytes > 0) found.insert(one.function);
    }
    return found;
  }

  /// With more than 256 bytes each, the 1,024 threads of a multiprocessor overflow any L1 cache.
  static Names functions_with_a_large_stack(const char* file) {
    Names found;
    for (const Usage& one : read_report(text_of(file))) {
      if (one.stack > 256) found.insert(one.function);
    }
    return found;
  }
};

TEST_F(CudaAssembly, TheStepHasNoApproximateInstruction) {
  EXPECT_EQ(instructions_where(is_approximate, "step.ptx"), Names{});
}

TEST_F(CudaAssembly, TheStepNeverFlushesToZero) {
  EXPECT_EQ(instructions_where(flushes_to_zero, "step.ptx"), Names{});
}

TEST_F(CudaAssembly, TheStepRoundsEveryFloatSumAndProductOnItsOwn) {
  EXPECT_EQ(instructions_where(is_unrounded, "step.ptx"), Names{});
  const auto rounded = [](const Instruction& one) { return one.opcode == "mul.rn.f32"; };
  EXPECT_NE(instructions_where(rounded, "step.ptx"), Names{});
}

TEST_F(CudaAssembly, TheStepTakesTheTwoZerosForEqualAsTheCpuDoes) {
  EXPECT_EQ(instructions_where(orders_zeros, "step.ptx"), Names{})
      << "write min(0, x), not min(x, 0)";
}

TEST_F(CudaAssembly, NoKernelOfTheStepSpills) {
  EXPECT_EQ(functions_that_spill("step.txt"), Names{});
}

TEST_F(CudaAssembly, NoKernelOfTheStepHasMoreThan256BytesOfStack) {
  EXPECT_EQ(functions_with_a_large_stack("step.txt"), Names{});
}

TEST_F(CudaAssembly, KernelsOverPeopleAndMarkersFit64Registers) {
  int checked = 0;
  for (const Usage& one : read_report(text_of("step.txt"))) {
    if (one.function.find("each_agent") != std::string::npos ||
        one.function.find("each_team") != std::string::npos) {
      EXPECT_TRUE(one.registers > 0 && one.registers <= 64)
          << one.function << ": " << one.registers;
      ++checked;
    }
  }
  EXPECT_GT(checked, 20);
}

TEST_F(CudaAssembly, TheReportCoversEveryKernelOfTheStep) {
  Names compiled;
  Names reported;
  for (const Instruction& one : read_ptx(text_of("step.ptx"))) compiled.insert(one.function);
  for (const Usage& one : read_report(text_of("step.txt"))) reported.insert(one.function);
  EXPECT_TRUE(std::ranges::includes(reported, compiled));
  EXPECT_TRUE(std::ranges::any_of(
      compiled, [](const std::string& name) { return name.find("Steer") != std::string::npos; }));
}

TEST_F(CudaAssembly, CarelessKernelsBreakEveryRule) {
  EXPECT_NE(instructions_where(is_approximate, "careless.ptx"), Names{});
  EXPECT_NE(instructions_where(flushes_to_zero, "careless.ptx"), Names{});
  EXPECT_NE(instructions_where(is_unrounded, "careless.ptx"), Names{});
  EXPECT_NE(instructions_where(orders_zeros, "careless.ptx"), Names{});
  EXPECT_EQ(functions_that_spill("careless.txt"), Names{"spills"});
  EXPECT_TRUE(functions_with_a_large_stack("careless.txt").contains("hoards"));
}

TEST(PtxReader, FindsInstructionsBehindPredicatesLabelsAndBraces) {
  std::vector<std::string> found;
  for (const Instruction& one : read_ptx(".func (.param .b32 out) helper(\n"
                                         "  @!%p1 add.f32 %f1, %f2, %f3; // sub.f32\n"
                                         ".visible .entry kernel(\n"
                                         "$L1: { .reg .f32 t; mul.f64 %d, %d, %d; }\n")) {
    found.push_back(one.opcode + " in " + one.function);
  }
  EXPECT_EQ(found, (std::vector<std::string>{"add.f32 in helper", "mul.f64 in kernel"}));
}

TEST(PtxReader, TellsExactInstructionsFromInexactOnes) {
  const auto read = [](const char* text) { return read_ptx(text).at(0); };
  EXPECT_TRUE(is_approximate(read("div.full.f32")));
  EXPECT_TRUE(flushes_to_zero(read("atom.global.add.f32")));
  EXPECT_TRUE(is_unrounded(read("sub.f64")));
  EXPECT_TRUE(orders_zeros(read("max.f32 %f1, %f2, %f3")));
  for (const char* text : {"div.rn.f32", "fma.rn.f32", "add.s32", "atom.global.add.u32",
                           "max.f32 %f1, %f2, 0f00000000", "min.f32 %f1, %f2, 0f3F800000"}) {
    for (const auto rule : {is_approximate, flushes_to_zero, is_unrounded, orders_zeros}) {
      EXPECT_FALSE(rule(read(text))) << text;
    }
  }
}

}  // namespace
}  // namespace throng::assembly
