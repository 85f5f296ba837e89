#include "tests/standin/fixture.hpp"

namespace standin {
namespace {

__global__ void add_one(int* total) { ++*total; }
__global__ void go_on_below(cudaGraphConditionalHandle condition, const int* total, int end) {
  cudaGraphSetConditional(condition, *total < end ? 1 : 0);
}

class StandinLoops : public Fixture {
 protected:
  void SetUp() override {
    Fixture::SetUp();
    total = upload({0});
    ASSERT_EQ(cudaStreamBeginCapture(stream, cudaStreamCaptureModeThreadLocal), cudaSuccess);
    read_capture();
    ASSERT_EQ(cudaGraphConditionalHandleCreate(&loop.conditional.handle, graph, 0, 0), cudaSuccess);
  }

  void read_capture() {
    cudaStreamCaptureStatus status{};
    const cudaGraphEdgeData* edges = nullptr;
    ASSERT_EQ(cudaStreamGetCaptureInfo(stream, &status, nullptr, &graph, &last, &edges, &count),
              cudaSuccess);
    ASSERT_EQ(status, cudaStreamCaptureStatusActive);
  }

  void decide(int end) {
    ASSERT_EQ(launch(go_on_below, 1, 1, loop.conditional.handle, total, end), cudaSuccess);
  }

  /// Adds a loop that counts, ends the capture and runs it.
  void count_to(int end, bool body_decides) {
    read_capture();
    ASSERT_EQ(cudaGraphAddNode(&node, graph, last, nullptr, count, &loop), cudaSuccess);
    ASSERT_EQ(cudaStreamUpdateCaptureDependencies(stream, &node, nullptr, 1,
                                                  cudaStreamSetCaptureDependencies),
              cudaSuccess);
    ASSERT_EQ(cudaStreamEndCapture(stream, &graph), cudaSuccess);
    cudaGraph_t body = loop.conditional.phGraph_out[0];
    ASSERT_EQ(cudaStreamBeginCaptureToGraph(stream, body, nullptr, nullptr, 0,
                                            cudaStreamCaptureModeThreadLocal),
              cudaSuccess);
    ASSERT_EQ(launch(add_one, 1, 1, total), cudaSuccess);
    if (body_decides) decide(end);
    ASSERT_EQ(cudaStreamEndCapture(stream, &body), cudaSuccess);
    cudaGraphExec_t instance = nullptr;
    ASSERT_EQ(cudaGraphInstantiateWithFlags(&instance, graph, 0), cudaSuccess);
    ASSERT_EQ(cudaGraphLaunch(instance, stream), cudaSuccess);
    wait();
    EXPECT_EQ(cudaGraphExecDestroy(instance), cudaSuccess);
    EXPECT_EQ(cudaGraphDestroy(graph), cudaSuccess);
  }

  int* total = nullptr;
  cudaGraph_t graph = nullptr;
  cudaGraphNode_t node = nullptr;
  const cudaGraphNode_t* last = nullptr;
  std::size_t count = 0;
  cudaGraphNodeParams loop{cudaGraphNodeTypeConditional, {0, cudaGraphCondTypeWhile, 1, nullptr}};
};

TEST_F(StandinLoops, TheBodyRunsUntilAKernelClearsTheCondition) {
  decide(7);
  count_to(7, true);
  EXPECT_EQ(download(total, 1)[0], 7);
}

TEST_F(StandinLoops, TheBodyIsSkippedIfTheConditionStartsClear) {
  decide(0);
  count_to(7, true);
  EXPECT_EQ(download(total, 1)[0], 0);
}

TEST_F(StandinLoops, AConditionThatNoKernelSetsAborts) {
  decide(7);
  EXPECT_DEATH(count_to(7, false), "no kernel has set the condition");
  count_to(7, true);
}

TEST_F(StandinLoops, ANodeMustFollowTheLastWorkAndBeFollowedByTheNext) {
  decide(7);
  EXPECT_EQ(cudaGraphAddNode(&node, graph, nullptr, nullptr, 0, &loop), cudaErrorNotSupported);
  read_capture();
  ASSERT_EQ(cudaGraphAddNode(&node, graph, last, nullptr, count, &loop), cudaSuccess);
  EXPECT_EQ(cudaGraphAddNode(&node, graph, last, nullptr, count, &loop), cudaErrorInvalidValue);
  EXPECT_EQ(launch(add_one, 1, 1, total), cudaErrorNotSupported);
  EXPECT_EQ(cudaStreamEndCapture(stream, &graph), cudaErrorStreamCaptureInvalidated);
}

}  // namespace
}  // namespace standin
