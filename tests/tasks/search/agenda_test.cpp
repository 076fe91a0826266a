#include "tasks/search/agenda.hpp"

#include <gmock/gmock.h>

namespace psphunt::tasks {
namespace {

class BegunSearch : public ::testing::Test {
 protected:
  BegunSearch() {
    request_ = {
        .criterion = {.bases = {2}}, .range = {1, 1'000'000}, .engine = EngineKind::construct, .tuning = "units=8"};
    const Agenda fresh = make_agenda(nullptr, request_);
    saved_ = fresh.ledger;
    saved_.contributors.push_back({"0.9", "abc", "host", "kernel"});
    segment().finished.push_back({fresh.stages.at(0).work->engine().unit(3), {}});
  }

  Segment& segment() { return saved_.segments.at(0); }
  [[nodiscard]] Agenda resume() const { return make_agenda(&saved_, request_); }

  void expect_refused() const {
    EXPECT_THAT([&] { static_cast<void>(resume()); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("differently (psphunt 0.9, commit abc)")));
  }

 private:
  SearchRequest request_;
  Ledger saved_;
};

TEST_F(BegunSearch, GoesOnWithTheSameCut) {
  EXPECT_THAT(resume().stages.at(0).tickets.finished_before, ::testing::ElementsAre(3));
}

TEST_F(BegunSearch, IsRefusedByAnotherAlgorithmVersion) {
  ++segment().algorithm_version;
  expect_refused();
}

TEST_F(BegunSearch, IsRefusedIfTheUnitsDifferInNumber) {
  ++segment().unit_count;
  expect_refused();
}

TEST_F(BegunSearch, IsRefusedIfOneUnitEndsElsewhere) {
  ++segment().finished.at(0).unit.last;
  expect_refused();
}

}  // namespace
}  // namespace psphunt::tasks
