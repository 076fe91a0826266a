#include "cluster/machine.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

namespace psphunt::cluster {
namespace {

class ControlGroups : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name) << text;
  }
  [[nodiscard]] GroupLimits limits() const { return control_group_limits(root_ / "membership", root_); }

 private:
  std::filesystem::path root_ = std::filesystem::temp_directory_path() / ("psphunt-groups-" + std::to_string(getpid()));
};

TEST_F(ControlGroups, AParentsLimitHoldsInVersion2) {
  write("membership", "0::/job/step\n");
  write("job/memory.max", "4000000\n");
  write("job/cpu.max", "max 100000\n");
  write("job/step/memory.max", "max\n");
  write("job/step/cpu.max", "150000 100000\n");
  EXPECT_EQ(limits().memory, 4e6);
  EXPECT_EQ(limits().cores, 1.5);
}

TEST_F(ControlGroups, Version1HasAFolderForEachController) {
  write("membership", "5:memory:/job\n3:cpu,cpuacct:/job\n");
  write("memory/job/memory.limit_in_bytes", "5000000\n");
  write("cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  write("cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("cpu,cpuacct/job/cpu.cfs_quota_us", "200000\n");
  write("cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(limits().memory, 5e6);
  EXPECT_EQ(limits().cores, 2);
}

TEST_F(ControlGroups, WithoutThemThereIsNoLimit) {
  EXPECT_EQ(limits().memory, kNoLimit);
  EXPECT_EQ(limits().cores, kNoLimit);
}

}  // namespace
}  // namespace psphunt::cluster
