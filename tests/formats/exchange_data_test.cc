// The readers on the published pools, which are not part of the repository.
#include <cstdlib>
#include <filesystem>

#include "tests/formats/exchange_fixture.h"

namespace matchprobe::formats {
namespace {

using namespace matchprobe::testing;

class ExchangeDataTest : public ExchangeFixture {
 protected:
  void SetUp() override {
    const char* datasets = std::getenv("MATCHPROBE_DATASETS");  // NOLINT(concurrency-mt-unsafe)
    if (datasets == nullptr) GTEST_SKIP() << "MATCHPROBE_DATASETS is not set";
    root = std::filesystem::path(datasets) / "kidney";
  }

  std::string ReadData(const std::filesystem::path& name) {
    return Sketch(Must(Open(root / name)).exchange());
  }

  std::filesystem::path root;
};

TEST_F(ExchangeDataTest, EveryPoolLoadsAndEveryOtherFileIsRefused) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    if (!entry.is_regular_file()) continue;
    const std::string path = entry.path();
    const bool is_pool = !path.ends_with(".dat") && !path.ends_with(".ndds") &&
                         !path.ends_with(".csv") && !path.ends_with("solution.xml");
    const absl::StatusOr<v1::Contents> pool = Open(path);
    EXPECT_EQ(pool.ok() && pool->exchange().arcs_size() > 0, is_pool) << path << pool.status();
  }
}

TEST_F(ExchangeDataTest, OldAndCurrentPrefLibFilesGiveOnePool) {
  for (const auto& old : std::filesystem::directory_iterator(root / "preflib-old")) {
    const std::filesystem::path name = old.path().filename();
    std::filesystem::copy(root / "preflib" / name, directory.path());
    EXPECT_EQ(ReadData("preflib-old" / name),
              Sketch(Must(Open(directory.path() / name)).exchange()))
        << name;
  }
}

TEST_F(ExchangeDataTest, JsonAndXmlOfOneStemGiveOnePool) {
  for (const std::string stem : {"gen-50-ndd", "gen-50-nondd", "gen-300-ndd"}) {
    EXPECT_EQ(ReadData("uk-generated/" + stem + ".json"), ReadData("uk-generated/" + stem + ".xml"))
        << stem;
  }
}

}  // namespace
}  // namespace matchprobe::formats
