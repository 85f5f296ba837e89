// Warps, blocks and counts, on PTX that is written out.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "tests/ptx/snippet.hpp"

namespace standin::ptx {
namespace {

using testing::HasSubstr;

/// `body` leaves its result in %r0.
void expect_by_thread(Snippet snippet, const std::function<unsigned(unsigned)>& expected) {
  snippet.body += "st.u32 [%own], %r0;";
  for (const Order order : {Order::forward, Order::reversed, Order::random}) {
    snippet.order = order;
    const Outcome outcome = run(snippet);
    for (unsigned thread = 0; thread < outcome.words.size(); ++thread) {
      ASSERT_EQ(outcome.words[thread], expected(thread)) << snippet.body << " in thread " << thread;
    }
  }
}

TEST(PtxWarp, ShufflesKeepToTheirSegments) {
  const auto shuffle = [](const std::string& mode, const std::string& b_and_c) {
    return Snippet{"shfl.sync." + mode + ".b32 %r0|%p0, %thread, " + b_and_c +
                       ", -1; @!%p0 add.u32 %r0, %r0, 100;",
                   32};
  };
  expect_by_thread(shuffle("up", "3, 0"), [](unsigned t) { return t < 3 ? t + 100 : t - 3; });
  expect_by_thread(shuffle("down", "3, 31"), [](unsigned t) { return t > 28 ? t + 100 : t + 3; });
  expect_by_thread(shuffle("bfly", "5, 31"), [](unsigned t) { return t ^ 5U; });
  // Segments of 8 lanes.
  expect_by_thread(shuffle("idx", "10, 0x181F"), [](unsigned t) { return t / 8 * 8 + 2; });
  expect_by_thread(shuffle("up", "1, 0x1800"),
                   [](unsigned t) { return t % 8 == 0 ? t + 100 : t - 1; });
  expect_by_thread({"mov.u32 %r0, %thread; shfl.sync.bfly.b32 %r0, %r0, 1, 31, -1;", 32},
                   [](unsigned t) { return t ^ 1U; });
}

TEST(PtxWarp, VotesAreAmongTheMembersWhoHaveNotEnded) {
  const std::string few = "setp.lt.u32 %p1, %thread, 3;";
  const std::string as_number = "selp.u32 %r0, 1, 0, %p0;";
  expect_by_thread({few + "vote.sync.ballot.b32 %r0, !%p1, -1;", 8}, [](unsigned) { return 0xF8; });
  expect_by_thread({few + "vote.sync.any.pred %p0, %p1, -1;" + as_number, 64},
                   [](unsigned t) { return t < 32; });
  expect_by_thread({few + "@!%p1 exit; vote.sync.all.pred %p0, %p1, -1;" + as_number, 32},
                   [](unsigned t) { return t < 3; });
  expect_by_thread({few + "selp.b32 %r1, 7, -8, %p1; vote.sync.ballot.b32 %r0, 1, %r1;", 32},
                   [](unsigned t) { return t < 3 ? 7 : ~7U; });
}

TEST(PtxWarp, LanesMeetFromBothSidesOfABranch) {
  expect_by_thread({R"(setp.lt.u32 %p1, %thread, 16; @%p1 bra LOW;
                       shfl.sync.bfly.b32 %r0, 1, 16, 31, -1; bra END;
                       LOW: shfl.sync.bfly.b32 %r0, 2, 16, 31, -1; END:)",
                    32},
                   [](unsigned t) { return t < 16 ? 1 : 2; });
}

TEST(PtxWarp, AWrongMaskIsAFault) {
  EXPECT_THAT(fault_of({"bar.warp.sync 1;", 2}), HasSubstr("lane 1 is not in its own mask"));
  EXPECT_THAT(fault_of({"setp.eq.u32 %p0, %thread, 0; @%p0 bar.warp.sync 3; bar.sync 0;", 2}),
              HasSubstr("never joins"));
}

TEST(PtxBlock, ABarrierOrdersSharedMemoryWhichEachBlockHasItsOwnOf) {
  const std::string write = R"(.shared .align 4 .b8 table[256];
      mad.lo.u32 %r1, %tid.x, 4, table; st.shared.u32 [%r1], %thread;)";
  const auto read = [](int flip) {
    return fmt::format(
        "xor.b32 %r2, %tid.x, {}; mad.lo.u32 %r1, %r2, 4, table; ld.shared.u32 %r0, [%r1];", flip);
  };
  expect_by_thread({write + "bar.sync 0;" + read(63), 64, 3}, [](unsigned t) { return t ^ 63U; });
  expect_by_thread({write + "bar.warp.sync -1;" + read(31), 64},
                   [](unsigned t) { return t ^ 31U; });
  EXPECT_THAT(fault_of({write + read(31), 64}), HasSubstr("in a race"));
  EXPECT_THAT(fault_of({write + "bar.warp.sync -1;" + read(63), 64}), HasSubstr("unwritten"));
}

TEST(PtxBlock, ABarrierReducesOverThoseWhoHaveNotEnded) {
  expect_by_thread({"setp.ge.u32 %p0, %thread, 70; @%p0 exit; setp.lt.u32 %p1, %thread, 40; "
                    "bar.red.popc.u32 %r0, 0, !%p1;",
                    128},
                   [](unsigned t) { return t < 70 ? 30 : 0; });
  EXPECT_THAT(fault_of({"shr.u32 %r0, %thread, 5; bar.sync %r0;", 64}),
              HasSubstr("different barriers"));
}

TEST(PtxGrid, ABlockMayWaitForOneThatStartsLater) {
  const std::string chain = R"(mov.u32 %r0, 0; setp.eq.u32 %p0, %thread, 0; @%p0 bra GO;
      POLL: ld.volatile.u32 %r0, [%own+-8]; setp.eq.u32 %p1, %r0, 0; @%p1 bra POLL;
      GO: add.u32 %r0, %r0, 1; st.volatile.u32 [%own], %r0;)";
  for (const Order order : {Order::forward, Order::reversed, Order::random}) {
    EXPECT_EQ(run({chain, 1, 20, order}).words.back(), 20);
  }
  EXPECT_THAT(
      fault_of({"POLL: ld.volatile.u32 %r0, [%own]; setp.eq.u32 %p1, %r0, 0; @%p1 bra POLL;"}),
      HasSubstr("nobody is left"));
}

TEST(PtxGrid, TheOrderOfBlocksWarpsAndLanesIsTheStandIns) {
  const auto ranks = [](Order order) {
    return run({"atom.add.u32 %r0, [%all+4], 1; st.u32 [%own], %r0;", 64, 2, order}).words;
  };
  for (const std::size_t thread : {1, 40, 127}) {
    EXPECT_EQ(ranks(Order::forward)[thread], thread);
    EXPECT_EQ(ranks(Order::reversed)[thread], 127 - thread);
  }
  EXPECT_NE(ranks(Order::random), ranks(Order::forward));
}

TEST(PtxGrid, FunctionsAndTablesOfTheModuleAreFound) {
  const std::string module = R"(.global .align 2 .b8 squares[4] = {0, 1, 4, 9};
      .func (.param .b32 out) square(.param .b32 in) {
        .reg .b32 %r<2>; .reg .b64 %d<1>; .reg .pred %p<1>;
        ld.param.u32 %r0, [in]; st.param.b32 [out], 99;
        setp.gt.u32 %p0, %r0, 3; @%p0 ret;
        mad.wide.u32 %d0, %r0, 1, squares; ld.global.u8 %r1, [%d0]; st.param.b32 [out], %r1; ret;
      })";
  expect_by_thread({"{ .param .b32 a; .param .b32 b; st.param.b32 [a], %thread; call.uni (b), "
                    "square, (a); ld.param.b32 %r0, [b]; }",
                    6,
                    1,
                    {},
                    module},
                   [](unsigned t) { return t < 4 ? t * t : 99; });
}

TEST(PtxRace, NeighbouringBytesAreNotOneButAPlainReadOfAnAtomicIs) {
  EXPECT_EQ(fault_of({"cvt.u64.u32 %d0, %thread; add.u64 %d0, %d0, %all; st.u8 [%d0], 1;", 8}), "");
  EXPECT_THAT(fault_of({"st.u8 [%all+1], 1;", 1, 2}), HasSubstr("in a race"));
  EXPECT_THAT(
      fault_of({"red.add.u32 [%all], 1; setp.eq.u32 %p0, %thread, 1; @%p0 ld.u32 %r0, [%all];", 2}),
      HasSubstr("in a race"));
  // The writer's own read is the latest, and must not hide the other's.
  EXPECT_THAT(
      fault_of({"ld.u32 %r0, [%all]; setp.eq.u32 %p0, %thread, 1; @%p0 st.u32 [%all], 1;", 1, 2}),
      HasSubstr("which read them"));
  EXPECT_THAT(
      fault_of(
          {"setp.eq.u32 %p0, %thread, 0; @%p0 st.u32 [%all], 1; bar.sync 0; ld.u32 %r0, [%all];", 1,
           2}),
      HasSubstr("which wrote them"));
  EXPECT_THAT(fault_of({"ld.u32 %r0, [%all+2];"}), HasSubstr("misaligned"));
}

TEST(PtxRace, OnlyWhatTheIsaOrdersIsOrdered) {
  EXPECT_EQ(fault_of({"red.cta.add.u32 [%all], 1;", 64}), "");
  EXPECT_THAT(fault_of({"red.cta.add.u32 [%all], 1;", 1, 2}), HasSubstr("in a race"));
  const std::string first = "setp.eq.u32 %p0, %thread, 0;";
  EXPECT_THAT(
      fault_of({first + "@%p0 st.u32 [%all], 1; @%p0 exit; bar.sync 0; ld.u32 %r0, [%all];", 2}),
      HasSubstr("in a race"));
  EXPECT_THAT(fault_of({first + "@%p0 bar.sync 0; @!%p0 bar.sync 0;", 2}),
              HasSubstr("different barriers"));
  EXPECT_THAT(fault_of({"st.u32 [%own], 1; ld.global.nc.u32 %r0, [%own];"}),
              HasSubstr("read-only cache"));
}

TEST(PtxThread, NothingOfItsOwnIsSetUntilItSetsIt) {
  EXPECT_THAT(
      fault_of(
          {".local .align 8 .b8 stack[8]; st.local.u32 [stack], 1; ld.local.u64 %d0, [stack];"}),
      HasSubstr("unwritten"));
  const auto words =
      run({"setp.lt.u32 %p0, %thread, 32; @%p0 mov.u32 %r0, 77; st.u32 [%own], %r0;", 64}).words;
  EXPECT_EQ(words[8], 77);
  EXPECT_TRUE(std::isnan(std::bit_cast<float>(static_cast<std::uint32_t>(words[40]))));
}

/// The three instructions in front of every snippet, and its `ret`.
constexpr int frame = 4;

TEST(PtxCounts, LanesThatPartInALoopJoinAgainWhereverItsBlocksLie) {
  // Lane t goes round t times. The exit, and the odd lanes' detour, lie out of order in the text.
  const Outcome outcome = run({R"(mov.u32 %r0, 0; and.b32 %r1, %thread, 1; bra TEST;
      AFTER: st.u32 [%own], %r0; bra END;
      ODD: add.u32 %r0, %r0, 1; bra TEST;
      TEST: setp.ge.u32 %p0, %r0, %thread; @%p0 bra AFTER;
      setp.eq.u32 %p1, %r1, 1; @%p1 bra ODD;
      add.u32 %r0, %r0, 1; bra TEST; END:)",
                               4});
  EXPECT_THAT(outcome.words, testing::ElementsAre(0, 1, 2, 3));
  const int passes = 4 * 2 + 3 * 2 + 3 * 2 + 2 * 2;  // The test, the fork, and each side.
  EXPECT_EQ(outcome.cost.warp_instructions, frame + 3 + passes + 2);
  EXPECT_EQ(outcome.cost.active_lanes, 4 * (frame + 3 + 2) + 10 * 2 + 6 * 4);
}

TEST(PtxCounts, SectorsAreRequestedByEachWarpAndTouchedOnce) {
  const Cost cost = run({R"(.local .align 4 .b8 stack[8];
      ld.u32 %r0, [%own]; ld.u32 %r1, [%own]; st.u32 [%own], %r0; red.add.u32 [%all+4], 1;
      st.local.u32 [stack], %r0; ld.local.u32 %r0, [stack];)",
                         64})
                        .cost;
  EXPECT_EQ(cost.launches, 1);
  EXPECT_EQ(cost.read.requested, 2 * 16 + 2);
  EXPECT_EQ(cost.read.distinct, 16);
  EXPECT_EQ(cost.written.requested, 16 + 2);
  EXPECT_EQ(cost.written.distinct, 16);
  EXPECT_EQ(cost.atomics, 64);
  EXPECT_EQ(cost.local_bytes, 64 * 8);
  EXPECT_EQ(run({"st.u32 [%own], 1; ld.u32 %r0, [%own];", 64}).cost.read.distinct, 0);
}

}  // namespace
}  // namespace standin::ptx
