#include <gmock/gmock.h>

#include "standin/control.hpp"
#include "tests/viewer/studio.hpp"
// After GLEW.
#include <cuda_gl_interop.h>

namespace throng::viewer {
namespace {

using testing::HasSubstr;

class Interop : public testing::Test {
  void TearDown() override {
    EXPECT_EQ(standin::held(), standin::Held{});
    standin::reset();
  }

  gl::HeadlessContext context_;
};

/// People enter, leave and stay.
test::Script scene() {
  return test::Script(test::box(0, 0, 8, 6), "duration = 2")
      .goal("exit", test::box(7, 0, 8, 6))
      .crowd("", "count = 25;goal = 'exit'")
      .crowd(test::box(0, 0, 1, 6),
             "rate = 5;model = 'orca';goal_area = 'POLYGON ((1 1, 2 1, 2 5, 1 5, 1 1))';arrive = "
             "'stay'");
}

Shot shot_at(double time) {
  return {{{-3, -7, 4}, {0, 0, 0}}, time, time < 1 ? Colouring::clothes : Colouring::state};
}

TEST_F(Interop, GivesThePixelsOfTheUploadPath) {
  standin::set_order(standin::Order::random, 4);
  Studio shared(scene(), Backend::cuda);
  Studio uploaded(scene(), Backend::cuda, false);
  Studio on_cpu(scene());
  EXPECT_THAT(shared.crowd.route(), HasSubstr("a kernel writes"));
  Image last = on_cpu.shoot(shot_at(0));
  for (const double time : {0.13, 0.6, 1.99}) {
    const Image image = shared.shoot(shot_at(time));
    EXPECT_EQ(pixels_apart(image, uploaded.shoot(shot_at(time))), 0);
    EXPECT_EQ(pixels_apart(image, on_cpu.shoot(shot_at(time))), 0);
    EXPECT_GT(pixels_apart(image, std::exchange(last, image)), 1000);
  }
}

TEST_F(Interop, BringsOnlyTheCountersToTheHost) {
  Studio studio(scene(), Backend::cuda);
  studio.shoot(shot_at(0));
  standin::reset_counts();
  studio.shoot(shot_at(0.04));
  EXPECT_EQ(standin::counts().copies_to_host, 1);
  EXPECT_EQ(standin::counts().copies_to_device + standin::counts().allocations, 0);
  EXPECT_EQ(standin::counts().launches, 1);
}

TEST_F(Interop, TheHostDoesNotWaitForTheKernelOnEitherGpu) {
  const Scene loaded = scene().load();
  for (const int device : {0, 1}) {
    standin::set_machine({.devices = 2, .drawing_device = device});
    Playback playback(loaded, {Backend::cuda, 1, "", true, device});
    CrowdStates crowd(playback, true);
    standin::reset_counts();
    crowd.show(0);
    EXPECT_EQ(standin::counts().launches, 1);
    EXPECT_EQ(standin::counts().host_waits, 0);
    EXPECT_THAT(crowd.route(), HasSubstr("a kernel writes"));
    EXPECT_EQ(crowd.person(3).value_or(Instance{}).x,
              to_instance(playback.frame().people[3], loaded.info().origin).x);
  }
}

TEST_F(Interop, WithoutItAStepCostsTheSameKernelAndOneCopyMore) {
  const auto cost_of_a_step = [](bool interop) {
    Studio studio(scene(), Backend::cuda, interop);
    studio.shoot(shot_at(0));
    studio.playback.seek(1);
    standin::reset_counts();
    studio.shoot(shot_at(0.04));
    return standin::counts();
  };
  const standin::Counts shared = cost_of_a_step(true);
  const standin::Counts copied = cost_of_a_step(false);
  EXPECT_EQ(copied.kernels, 1);
  EXPECT_EQ(copied.copies_to_host, shared.copies_to_host + 1);
  EXPECT_EQ(copied.host_waits, shared.host_waits + 1);
  EXPECT_EQ(copied.copies_to_device + copied.copies_on_device + copied.allocations, 0);
}

TEST_F(Interop, ARunOnAnotherGpuThanTheOneThatDrawsIsCopiedFromItsOwn) {
  const Image expected = Studio(scene()).shoot(shot_at(0.1));
  standin::set_machine({.devices = 2});
  BackendOptions second = test::on(Backend::cuda);
  second.device = 1;
  Studio studio(scene(), second);
  EXPECT_THAT(studio.crowd.route(), HasSubstr("another GPU"));
  EXPECT_EQ(pixels_apart(studio.shoot(shot_at(0.1)), expected), 0);
}

TEST_F(Interop, WithoutItAnyCallThatFailsIsAnErrorAndTheNextTryWorks) {
  const Scene loaded = scene().load();
  int errors = 0;
  for (int nth = 1; nth == 1 || !standin::failed_call().empty(); ++nth) {
    standin::reset();
    Playback playback(loaded, test::on(Backend::cuda));
    CrowdStates crowd(playback, false);
    standin::fail_call(nth);
    try {
      crowd.show(0);
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("CUDA failed while"));
      ++errors;
      crowd.show(0);
    }
    EXPECT_EQ(crowd.everyone().size(), 25U) << standin::failed_call();
    if (standin::failed_call().empty()) break;
  }
  EXPECT_GE(errors, 5);
}

TEST_F(Interop, WhereItIsRefusedTheReasonIsGivenAndThePixelsAreTheSame) {
  const Image expected = Studio(scene()).shoot(shot_at(0.1));
  for (const auto& [device, reason] :
       {std::pair{-1, "cudaErrorNotSupported"}, {1, "another GPU"}}) {
    standin::set_machine({.drawing_device = device});
    Studio studio(scene(), Backend::cuda);
    EXPECT_THAT(studio.crowd.route(), testing::AllOf(HasSubstr("uploaded"), HasSubstr(reason)));
    EXPECT_EQ(pixels_apart(studio.shoot(shot_at(0.1)), expected), 0);
  }
}

TEST_F(Interop, AnyCallThatFailsEndsInAnUploadOrAnErrorAndLeaksNothing) {
  const Scene loaded = scene().load();
  int fallbacks = 0;
  for (int nth = 1; nth == 1 || !standin::failed_call().empty(); ++nth) {
    standin::reset();
    Playback playback(loaded, test::on(Backend::cuda));
    standin::fail_call(nth);
    try {
      CrowdStates crowd(playback, true);
      crowd.show(0);
      EXPECT_EQ(crowd.person(3).value_or(Instance{}).x,
                to_instance(playback.frame().people[3], loaded.info().origin).x);
      fallbacks += crowd.route().find("uploaded") == std::string::npos ? 0 : 1;
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), HasSubstr("CUDA failed while"));
    }
    gl::check("falling back");
    ASSERT_LT(nth, 100);
    if (standin::failed_call().empty()) break;
  }
  EXPECT_GE(fallbacks, 10);
}

TEST_F(Interop, TheStandInLendsABufferOnlyWhileItIsMapped) {
  const gl::Object buffer = gl::buffer(64, gl::HostAccess::none);
  cudaGraphicsResource_t resource = nullptr;
  ASSERT_EQ(
      cudaGraphicsGLRegisterBuffer(&resource, buffer + 1, cudaGraphicsRegisterFlagsWriteDiscard),
      cudaErrorInvalidValue);
  ASSERT_EQ(cudaGraphicsGLRegisterBuffer(&resource, buffer, cudaGraphicsRegisterFlagsWriteDiscard),
            cudaSuccess);
  void* memory = nullptr;
  std::size_t bytes = 0;
  EXPECT_EQ(cudaGraphicsResourceGetMappedPointer(&memory, &bytes, resource), cudaErrorNotMapped);
  ASSERT_EQ(cudaGraphicsMapResources(1, &resource), cudaSuccess);
  EXPECT_NE(cudaGraphicsMapResources(1, &resource), cudaSuccess);
  ASSERT_EQ(cudaGraphicsResourceGetMappedPointer(&memory, &bytes, resource), cudaSuccess);
  EXPECT_EQ(cudaMemsetAsync(memory, 7, bytes), cudaSuccess);
  const gl::StagingBuffer staging(1);
  EXPECT_EQ(staging.read<GLubyte>(buffer, 63), 0xAD);
  EXPECT_EQ(cudaGraphicsUnmapResources(1, &resource), cudaSuccess);
  EXPECT_EQ(staging.read<GLubyte>(buffer, 63), 7);
  EXPECT_EQ(cudaMemsetAsync(memory, 7, bytes), cudaErrorInvalidValue);
  EXPECT_EQ(cudaGraphicsUnregisterResource(resource), cudaSuccess);
  cudaGetLastError();
}

}  // namespace
}  // namespace throng::viewer
