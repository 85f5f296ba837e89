#include <gtest/gtest.h>
#include <sys/stat.h>

#include "base/limits.hpp"
#include "tests/scene/support.hpp"

namespace throng::scene::test {
namespace {

class Files : public testing::Test {
 protected:
  void SetUp() override { folder.write("plans/north.wkt", "POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))"); }

  /// The key is on line 4.
  static std::string naming(const std::string& value) {
    return header + "[world]\nfile = " + value;
  }

  Folder folder;
};

TEST_F(Files, APathIsRelativeToTheSceneAndMayUseBackslashes) {
  for (const char* path :
       {"'plans/north.wkt'", R"('.\plans\north.wkt')", R"("plans\\north.wkt")"}) {
    const Spec spec = folder.read(naming(path));
    EXPECT_EQ(area_of(spec.walkable), 8);
    EXPECT_TRUE(spec.warnings.empty());
  }
}

TEST_F(Files, APathMayDifferInLetterCase) {
  EXPECT_EQ(area_of(folder.read(naming("'Plans/NORTH.WKT'")).walkable), 8);
}

TEST_F(Files, ABackslashInDoubleQuotesIsExplained) {
  expect_says(folder.error_of(naming(R"("plans\north.wkt")")), "use forward slashes");
  expect_says(folder.error_of(naming(R"("plans\south.wkt")")), "with forward slashes");
  expect_says(folder.error_of(naming(R"("C:\Users\a.wkt")")), "with forward slashes");
}

TEST_F(Files, AMissingFileSuggestsItsNeighbour) {
  const std::string message = folder.error_of(naming("'plans/nrth.wkt'"));
  expect_says(message, "hall.toml:4: there is no file");
  expect_says(message, R"(did you mean "north.wkt"?)");
  expect_says(error_from([&] { return read_scene(folder.path() / "none.toml", {}); }),
              "none.toml: cannot read the file: No such file");
}

TEST_F(Files, AFolderOrAPipeIsRefusedWithoutWaiting) {
  ASSERT_EQ(mkfifo((folder.path() / "pipe").c_str(), 0600), 0);
  expect_says(folder.error_of(naming("'pipe'")), "it is a pipe or a device");
  expect_says(folder.error_of(naming("'plans'")), "it is a folder");
}

TEST_F(Files, AFileThatIsTooLargeIsRefusedUnread) {
  std::filesystem::resize_file(folder.path() / "plans/north.wkt", limits::wkt_bytes + 1);
  expect_says(folder.error_of(naming("'plans/north.wkt'")), "the limit is 64 MiB");
}

TEST_F(Files, OtherFormatsAreSaidNotToBeRead) {
  expect_says(folder.error_of(naming("'plan.DWG'")), ".dwg files are not read: convert it");
}

TEST_F(Files, AFaultInAWktFileNamesItsLine) {
  folder.write("bad.wkt", "POLYGON ((0 0,\r\n4 0,\r\n4 two,\r\n0 0))\r\n");
  expect_says(folder.error_of(naming("'bad.wkt'")),
              R"(bad.wkt:3: the walkable area: "two" is not)");
}

}  // namespace
}  // namespace throng::scene::test
