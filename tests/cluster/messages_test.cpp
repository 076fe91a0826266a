#include "cluster/messages.hpp"

#include <gtest/gtest.h>

#include "cluster/fake_work.hpp"

namespace psphunt::cluster {
namespace {

template <class Body>
Body sent_and_received(const Body& body) {
  const Message message = decode(encode({7, body}));
  EXPECT_EQ(message.run, 7U);
  return std::get<Body>(message.body);
}

TEST(Messages, ABriefAndItsOutcomesArriveWhole) {
  const Start start = sent_and_received(Start{testing::FakeWork(7).brief(), 5});
  EXPECT_EQ(start.threads, 5U);
  const StopFlag stop = false;
  const Completion sent{9, work_among<testing::FakeWork>(start.brief)->run(9, stop).value(), 0.25};

  Completion received = sent_and_received(Report{{{}, sent}}).completions.at(1);
  EXPECT_EQ(received.ticket, 9U);
  EXPECT_EQ(testing::FakeWork::take_outcome(received), (std::vector<u64>{7, 9}));
  EXPECT_EQ(received.core_seconds, 0.25);
  EXPECT_ANY_THROW(work_among<testing::FakeWork>({"another kind", start.brief.bytes}));
}

TEST(Messages, AMachineArrivesWhole) {
  const Machine machine{"node7", {0, 2000}, 4, 1.5, 1e9, kNoLimit};
  EXPECT_TRUE(sent_and_received(Hello{"build", machine}).machine == machine);
}

TEST(Messages, ACutMessageIsAnError) {
  const std::string bytes = encode({1, Failed{"cause"}});
  EXPECT_ANY_THROW(decode(bytes.substr(0, bytes.size() - 1)));
}

}  // namespace
}  // namespace psphunt::cluster
