#include "request/settings.hpp"

#include <gmock/gmock.h>

#include "psphunt/types.hpp"

namespace psphunt::request {
namespace {

Settings job_of(const std::string& toml) { return parse_job(toml, "job.toml", place::kSearch).settings; }

void expect_job_refused(const std::string& toml, const std::string& cause) {
  EXPECT_THAT([&] { job_of(toml); }, ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(cause))) << toml;
}

TEST(JobFile, AFloatKeepsTheDigitsThatWereWritten) {
  EXPECT_EQ(job_of("to = 1e23").find(option::kTo)->text, "1e23");
  EXPECT_EQ(job_of("# \xcf\x88\r\n\tto=3.825_123_056_546_413_051e18# last\r\n").find(option::kTo)->text,
            "3.825_123_056_546_413_051e18");
  EXPECT_EQ(job_of("bases = [\"2\xc2\xb2\", 1e19,\n 2.5e1]").find(option::kBases)->text, "2\xc2\xb2,1e19,2.5e1");
}

TEST(JobFile, AFilePastedFromAPageReadsLikeACleanOne) {
  EXPECT_EQ(job_of("to\u00a0= \u201c2^64\u201d").find(option::kTo)->text, "2^64");
  EXPECT_EQ(job_of("bases = 2\rto = 1e9\r").find(option::kTo)->text, "1e9");
  EXPECT_EQ(job_of("\ufeffto = 1e23").find(option::kTo)->text, "1e23");
}

TEST(JobFile, KeysMayHaveEitherCaseAndEitherDash) {
  EXPECT_EQ(job_of("Zero_Base = 'pass'").find(option::kZeroBase)->text, "pass");
  expect_job_refused("zero_base = 'pass'\nzero-base = 'fail'", "more than once");
}

TEST(JobFile, AFaultIsNamedWithItsLine) {
  expect_job_refused("to = 1\nbasis = 2", "job.toml, line 2: unknown key 'basis'");
  expect_job_refused("[search]\nto = 1", "unknown section 'search'");
  expect_job_refused("\nto = true", "line 2: to must be a number");
  expect_job_refused("to = [1]", "to must be a number");
  expect_job_refused("to = 318665857834031151167461", "quotes");
  expect_job_refused("to = 2^64", "quotes");
}

std::string origin_of(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    return std::string(error.origin());
  }
  return "no error";
}

TEST(Settings, AnErrorCarriesItsOrigin) {
  EXPECT_EQ(origin_of([] { job_of("\nbasis = 2"); }), "job.toml, line 2");
  EXPECT_EQ(origin_of([] { static_cast<void>(job_of("\nTo = 1.5")[option::kTo]); }), "job.toml, line 2: To");
  // An origin is told by its place in the error, and not by its words.
  EXPECT_EQ(origin_of([] { at_origin("outer", [] { throw InputError("'a, line 3' is bad"); }); }), "outer");
  EXPECT_EQ(origin_of([] { at_origin("outer", [] { throw InputError("--to", "bad"); }); }), "--to");
}

TEST(Options, APlaceHasEachNameOnceAndOneUseOfIt) {
  for (Places place = 1; place != 0; place <<= 1U) {
    for (const AnyOption* option : all_options()) {
      const auto uses = std::ranges::count_if(option->uses, [&](const Use& use) { return (use.places & place) != 0; });
      EXPECT_LE(uses, 1) << option->name;
      EXPECT_EQ(option_named(option->name, place) == option, uses == 1) << option->name;
    }
  }
}

}  // namespace
}  // namespace psphunt::request
