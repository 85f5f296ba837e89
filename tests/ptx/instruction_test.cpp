// Single instructions, against values worked out from the PTX ISA and IEEE 754.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/ptx/snippet.hpp"

namespace standin::ptx {
namespace {

using testing::HasSubstr;

/// Each case leaves its result in register 0 of the kind that its last instruction writes.
void expect_results(std::initializer_list<std::pair<std::string, std::uint64_t>> cases) {
  const std::map<char, std::string> stores{{'p', "selp.u32 %r0, 1, 0, %p0; st.u32 [%own], %r0;"},
                                           {'h', "st.u16 [%own], %h0;"},
                                           {'r', "st.u32 [%own], %r0;"},
                                           {'d', "st.u64 [%own], %d0;"},
                                           {'f', "st.f32 [%own], %f0;"},
                                           {'g', "st.f64 [%own], %g0;"}};
  for (const auto& [code, expected] : cases) {
    const char kind = code.at(code.find('%', code.rfind(';') + 1) + 1);
    // A whole warp and a part of one take different paths through the executor.
    for (const unsigned threads : {1U, 32U}) {
      EXPECT_EQ(run({code + ';' + stores.at(kind), threads}).words.back(), expected) << code;
    }
  }
}

// 0f3F800000 is 1, 0f33800000 is half its last place, and 0f7FC00000 is a NaN.

TEST(PtxInstruction, RoundsAsItsModifierSays) {
  expect_results({{"add.rn.f32 %f0, 0f3F800000, 0f33800000", 0x3F800000},
                  {"add.rn.f32 %f0, 0f3F800001, 0f33800000", 0x3F800002},
                  {"add.rp.f32 %f0, 0f3F800000, 0f00000001", 0x3F800001},
                  {"sub.rz.f32 %f0, 0f3F800000, 0f00000001", 0x3F7FFFFF},
                  {"sub.rm.f32 %f0, 0f3F800000, 0f3F800000", 0x80000000},
                  {"sub.rn.f32 %f0, 0f3F800000, 0f3F800000", 0},
                  {"mul.rz.f32 %f0, 0f7F7FFFFF, 0f40000000", 0x7F7FFFFF},
                  {"mul.rn.f32 %f0, 0f7F7FFFFF, 0f40000000", 0x7F800000},
                  {"div.rn.f32 %f0, 0f3F800000, 0f40400000", 0x3EAAAAAB},
                  {"div.rz.f32 %f0, 0f3F800000, 0f40400000", 0x3EAAAAAA},
                  {"div.rm.f32 %f0, 0fBF800000, 0f40400000", 0xBEAAAAAB},
                  {"div.rp.f32 %f0, 0fBF800000, 0f40400000", 0xBEAAAAAA},
                  {"rcp.rn.f32 %f0, 0f40400000", 0x3EAAAAAB},
                  {"rcp.rn.f32 %f0, 0f80000000", 0xFF800000},
                  {"sqrt.rn.f32 %f0, 0f40000000", 0x3FB504F3},
                  {"sqrt.rp.f32 %f0, 0f40000000", 0x3FB504F4},
                  {"div.rn.f64 %g0, 0d3FF0000000000000, 0d4008000000000000", 0x3FD5555555555555},
                  {"div.rp.f64 %g0, 0d3FF0000000000000, 0d4008000000000000", 0x3FD5555555555556},
                  {"div.rz.f32 %f1, 0f3F800000, 0f40400000; div.rn.f32 %f0, 0f3F800000, 0f40400000",
                   0x3EAAAAAB}});
}

TEST(PtxInstruction, FusesOnlyInFmaAndKeepsSubnormals) {
  expect_results({{"fma.rn.f32 %f0, 0f3F800001, 0f3F800001, 0fBF800002", 0x28800000},
                  {"mul.rn.f32 %f1, 0f3F800001, 0f3F800001; add.rn.f32 %f0, %f1, 0fBF800002", 0},
                  {"mul.rn.f32 %f0, 0f00800000, 0f3F000000", 0x00400000},
                  {"sqrt.rn.f32 %f0, 0fBF800000", 0x7FFFFFFF},
                  {"add.rn.f32 %f0, 0f7FC00001, 0f3F800000", 0x7FFFFFFF},
                  {"mov.f32 %f0, 0f7FC00001", 0x7FC00001},
                  {"neg.f32 %f0, 0f00000000", 0x80000000},
                  {"abs.f32 %f0, 0f80000001", 1},
                  {"copysign.f32 %f0, 0f80000000, 0f3F800000", 0xBF800000}});
}

TEST(PtxInstruction, MinAndMaxOrderTheZerosAndPassOverANan) {
  expect_results({{"min.f32 %f0, 0f00000000, 0f80000000", 0x80000000},
                  {"min.f32 %f0, 0f80000000, 0f00000000", 0x80000000},
                  {"max.f32 %f0, 0f00000000, 0f80000000", 0},
                  {"max.f32 %f0, 0f80000000, 0f00000000", 0},
                  {"min.f32 %f0, 0f7FC00000, 0f3F800000", 0x3F800000},
                  {"max.f32 %f0, 0fBF800000, 0f7FC00000", 0xBF800000},
                  {"max.f32 %f0, 0f7FC00000, 0f7FC00001", 0x7FFFFFFF},
                  {"min.s32 %r0, -1, 1", 0xFFFFFFFF},
                  {"min.u32 %r0, -1, 1", 1},
                  {"max.s64 %d0, -1, 1", 1},
                  {"max.u16 %h0, 65535, 1", 0xFFFF}});
}

TEST(PtxInstruction, ConversionsToWholeNumbersRoundAndSaturate) {
  expect_results({{"cvt.rni.s32.f32 %r0, 0f40200000", 2},  // 2.5
                  {"cvt.rni.s32.f32 %r0, 0f40600000", 4},  // 3.5
                  {"cvt.rzi.s32.f32 %r0, 0fC0200000", 0xFFFFFFFE},
                  {"cvt.rmi.s32.f32 %r0, 0fC0200000", 0xFFFFFFFD},
                  {"cvt.rpi.s32.f32 %r0, 0f40200000", 3},
                  {"cvt.rzi.s32.f32 %r0, 0f4F000000", 0x7FFFFFFF},  // 2 to the 31
                  {"cvt.rzi.s32.f32 %r0, 0f4EFFFFFF", 0x7FFFFF80},
                  {"cvt.rzi.s32.f32 %r0, 0fFF800000", 0x80000000},
                  {"cvt.rzi.u32.f32 %r0, 0fBF800000", 0},
                  {"cvt.rzi.u32.f32 %r0, 0f7F800000", 0xFFFFFFFF},
                  {"cvt.rzi.s64.f32 %d0, 0f5F000000", 0x7FFFFFFFFFFFFFFF},
                  {"cvt.rzi.s32.f32 %r0, 0f7FC00000", 0},
                  {"cvt.rzi.s64.f32 %d0, 0f7FC00000", 0x8000000000000000},
                  {"cvt.rzi.s32.f64 %r0, 0d7FF8000000000000", 0x80000000},
                  {"cvt.rmi.f32.f32 %f0, 0fBF000000", 0xBF800000},
                  {"cvt.rzi.f32.f32 %f0, 0fBF000000", 0x80000000}});
}

TEST(PtxInstruction, OtherConversionsExtendChopOrRound) {
  expect_results({{"cvt.s64.s32 %d0, 0x80000000", 0xFFFFFFFF80000000},
                  {"cvt.u64.u32 %d0, -1", 0xFFFFFFFF},
                  {"cvt.u64.s32 %d0, -1", 0xFFFFFFFFFFFFFFFF},
                  {"cvt.s32.s8 %r0, 0x180", 0xFFFFFF80},
                  {"cvt.u16.u32 %h0, 0x12345", 0x2345},
                  {"cvt.sat.s16.s32 %h0, 0x12345", 0x7FFF},
                  {"cvt.sat.u32.s32 %r0, -5", 0},
                  {"cvt.rn.f32.s32 %f0, 16777217", 0x4B800000},
                  {"cvt.rp.f32.s32 %f0, 16777217", 0x4B800001},
                  {"cvt.rn.f32.u32 %f0, -1", 0x4F800000},
                  {"cvt.rz.f32.s64 %f0, 0x7FFFFFFFFFFFFFFF", 0x5EFFFFFF},
                  {"cvt.rn.f32.f64 %f0, 0d3FD5555555555555", 0x3EAAAAAB},
                  {"cvt.f64.f32 %g0, 0f3EAAAAAB", 0x3FD5555560000000},
                  {"cvt.sat.f32.f32 %f0, 0f40000000", 0x3F800000},
                  {"cvt.sat.f32.f32 %f0, 0f7FC00000", 0}});
}

TEST(PtxInstruction, WholeNumbersWrapAndWiden) {
  expect_results({{"add.s32 %r0, 0x7FFFFFFF, 1", 0x80000000},
                  {"add.s32 %r1, 0x7FFFFFFF, 1; cvt.s64.s32 %d0, %r1", 0xFFFFFFFF80000000},
                  {"sub.s16 %h0, 0, 1", 0xFFFF},
                  {"mul.lo.s32 %r0, 0x10001, 0x10001", 0x20001},
                  {"mul.hi.s32 %r0, -2, 0x40000001", 0xFFFFFFFF},
                  {"mul.hi.u32 %r0, -2, 0x40000001", 0x40000000},
                  {"mul.hi.u64 %d0, -1, -1", 0xFFFFFFFFFFFFFFFE},
                  {"mul.wide.s32 %d0, -1, 4", 0xFFFFFFFFFFFFFFFC},
                  {"mul.wide.u32 %d0, -1, 4", 0x3FFFFFFFC},
                  {"mul.wide.u16 %r0, 0xFFFF, 0xFFFF", 0xFFFE0001},
                  {"mad.lo.s32 %r0, 3, -4, 5", 0xFFFFFFF9},
                  {"mad.hi.u32 %r0, -1, -1, 1", 0xFFFFFFFF},
                  {"div.s32 %r0, -7, 2", 0xFFFFFFFD},
                  {"div.u32 %r0, -7, 2", 0x7FFFFFFC},
                  {"rem.s32 %r0, -7, 2", 0xFFFFFFFF},
                  {"rem.u64 %d0, -1, 10", 5},
                  {"abs.s32 %r0, -3", 3},
                  {"neg.s32 %r0, 0x80000000", 0x80000000}});
}

TEST(PtxInstruction, ShiftsClampAndFieldsStopAtTheTop) {
  expect_results(
      {{"shl.b32 %r0, 1, 32", 0},
       {"shl.b64 %d0, 1, 64", 0},
       {"shr.u32 %r0, 0x80000000, 33", 0},
       {"shr.s32 %r0, 0x80000000, 33", 0xFFFFFFFF},
       {"shr.s16 %h0, 0x8000, 4", 0xF800},
       {"shf.l.wrap.b32 %r0, 0x80000000, 1, 33", 3},
       {"shf.r.clamp.b32 %r0, 7, 9, 40", 9},
       {"bfe.u32 %r0, 0xABCD, 4, 8", 0xBC},
       {"bfe.s32 %r0, 0xABCD, 4, 8", 0xFFFFFFBC},
       {"bfe.s32 %r0, 0x80000000, 28, 8", 0xFFFFFFF8},
       {"bfe.s32 %r0, -1, 4, 0", 0},
       {"bfi.b32 %r0, 0xF5, 0xABCD, 4, 4", 0xAB5D},
       {"bfi.b32 %r0, 0xFF, 0, 28, 8", 0xF0000000},
       {"bfi.b64 %d0, 1, 2, 32, 32", 0x100000002},
       {"bmsk.wrap.b32 %r0, 1, 2", 6},
       {"bmsk.wrap.b32 %r0, 33, 32", 0},
       {"bmsk.clamp.b32 %r0, 4, 32", 0xFFFFFFF0},
       {"bmsk.clamp.b32 %r0, 32, 1", 0},
       {"brev.b32 %r0, 3", 0xC0000000},
       {"clz.b32 %r0, 0", 32},
       {"clz.b64 %r0, 1", 63},
       {"popc.b32 %r0, -1", 32},
       {"bfind.u32 %r0, 0", 0xFFFFFFFF},
       {"bfind.shiftamt.u32 %r0, 6", 29},
       {"prmt.b32 %r0, 0x33221100, 0xF7665544, 0x7520", 0xF7552200},
       {"prmt.b32 %r0, 0x33221100, 0xF7665544, 0xF9F1", 0xFF00FF11},
       {"mov.b64 %d0, {-1, 2}", 0x2FFFFFFFF},
       {"mov.b64 {%r1, _}, 0x100000002; mov.b64 {_, %r2}, 0x300000004; add.u32 %r0, %r1, %r2", 5}});
}

TEST(PtxInstruction, ComparisonsAreOrderedUnlessTheyEndInU) {
  expect_results({{"setp.lt.s32 %p0, -1, 0", 1},
                  {"setp.lt.u32 %p0, -1, 0", 0},
                  {"setp.ge.s16 %p0, 0x8000, 0", 0},
                  {"setp.le.u64 %p0, 4, 4", 1},
                  {"setp.gt.s64 %p0, 5, 4", 1},
                  {"setp.eq.f32 %p0, 0f80000000, 0f00000000", 1},
                  {"setp.ne.f32 %p0, 0f7FC00000, 0f00000000", 0},
                  {"setp.neu.f32 %p0, 0f7FC00000, 0f00000000", 1},
                  {"setp.ge.f32 %p0, 0f7FC00000, 0f00000000", 0},
                  {"setp.geu.f32 %p0, 0f7FC00000, 0f00000000", 1},
                  {"setp.ltu.f32 %p0, 0f3F800000, 0f00000000", 0},
                  {"setp.nan.f32 %p0, 0f00000000, 0f7FC00000", 1},
                  {"setp.num.f32 %p0, 0f00000000, 0f7FC00000", 0},
                  {"mov.pred %p1, -1; not.pred %p2, %p1; xor.pred %p0, %p1, %p2", 1},
                  {"mov.pred %p1, 0; selp.b32 %r0, 7, 9, %p1", 9}});
}

TEST(PtxInstruction, LoadsExtendByTheirTypeAndAtomicsReturnTheOldValue) {
  const std::string five = "st.u32 [%own], 5;";
  const std::string then_read = "; ld.u32 %r0, [%own]";
  expect_results({{"st.u8 [%own], 0x1F0; ld.s8 %r0, [%own]", 0xFFFFFFF0},
                  {"st.u8 [%own], 0x1F0; ld.u16 %r0, [%own]", 0xF0},
                  {"st.u32 [%own], -2; ld.s32 %d0, [%own]", 0xFFFFFFFFFFFFFFFE},
                  {"st.v2.u32 [%own], {1, 2}; ld.u64 %d0, [%own]", 0x200000001},
                  {five + "atom.global.add.u32 %r0, [%own], 3", 5},
                  {five + "red.global.add.u32 [%own], -7" + then_read, 0xFFFFFFFE},
                  {five + "atom.max.s32 %r1, [%own], -1" + then_read, 5},
                  {five + "atom.max.u32 %r1, [%own], -1" + then_read, 0xFFFFFFFF},
                  {five + "atom.inc.u32 %r1, [%own], 5" + then_read, 0},
                  {five + "atom.dec.u32 %r1, [%own], 4" + then_read, 4},
                  {five + "atom.exch.b32 %r1, [%own], 8" + then_read, 8},
                  {five + "atom.cas.b32 %r1, [%own], 4, 8" + then_read, 5},
                  {five + "atom.cas.b32 %r1, [%own], 5, 8" + then_read, 8}});
}

TEST(PtxInstruction, OneThatIsNotKnownIsAnErrorEvenIfNeverReached) {
  for (const std::string code :
       {"frob.b32 %r0, %r1", "sin.approx.f32 %f0, %f1", "div.full.f32 %f0, %f1, %f2",
        "div.f32 %f0, %f1, %f2", "add.rn.ftz.f32 %f0, %f1, %f2", "add.cc.u32 %r0, %r1, %r2",
        "add.s32 %r0, %r1", "cvt.s32.f32 %r0, %f1", "prmt.b32.f4e %r0, %r1, %r2, %r3",
        "atom.add.f32 %f0, [%own], %f1", "bar.sync 1, 64"}) {
    EXPECT_THAT(fault_of({"ret;" + code + ';'}),
                HasSubstr("unknown instruction " + code.substr(0, code.find(' '))));
  }
  EXPECT_THAT(fault_of({"mov.u32 %r0, %clock;"}), HasSubstr("does not declare %clock"));
  EXPECT_THAT(fault_of({"call.uni vprintf, (%d0, %d1);"}), HasSubstr("unknown function vprintf"));
  EXPECT_THAT(fault_of({"div.s32 %r0, 1, 0;"}), HasSubstr("divided by zero"));
}

}  // namespace
}  // namespace standin::ptx
