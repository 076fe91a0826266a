// Which options make which request, and which of them go together.
#include "request/requests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "criteria/conditions.hpp"
#include "criteria/lucas_rules.hpp"
#include "criteria/names.hpp"
#include "criteria/test_kinds.hpp"
#include "request/lists/row.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::request {
namespace {

void refuse_lucas_settings(const Settings& settings) {
  settings.refuse("needs a Lucas test, as in --test lucas or --test strong+lucas", option::kLucas, option::kJacobi,
                  option::kZeroSymbol);
}

// The Lucas half of the test, if it has one. Without --lucas it has the `stored` parameters if its name allows them,
// and else its usual ones.
std::optional<LucasCriterion> read_lucas(const NamedTest& test, const Settings& settings,
                                         const std::optional<LucasCriterion>& stored = std::nullopt) {
  if (!test.whole.lucas) {
    refuse_lucas_settings(settings);
    return std::nullopt;
  }
  LucasCriterion lucas{*test.whole.lucas, traits_of(*test.whole.lucas).usual_parameters};
  if (stored && test.bases.empty() && flaw_of({lucas.test, stored->parameters}).empty()) {
    lucas.parameters = stored->parameters;
  }
  if (test.is_fibonacci) {
    lucas.parameters = kFibonacci;
    if (settings[option::kLucas].value_or(kFibonacci) != kFibonacci)
      settings.find(option::kLucas)->refuse_as_not("1,-1, which fibonacci stands for");
  }

  // The defaults are sound, so a flaw is the fault of the setting that was read last.
  const auto read = [&](const auto& option, auto& parameter) {
    parameter = settings[option].value_or(parameter);
    const std::string flaw(flaw_of(lucas));
    if (!flaw.empty()) throw InputError(settings.find(option)->origin, flaw);
  };
  read(option::kLucas, lucas.parameters);
  read(option::kJacobi, lucas.parameters.jacobi);
  read(option::kZeroSymbol, lucas.parameters.zero_symbol);
  return lucas;
}

std::vector<u64> read_bases(const NamedTest& test, const Settings& settings,
                            const std::optional<std::vector<u64>>& usual_bases = std::nullopt) {
  const std::optional<std::vector<u64>> bases = settings[option::kBases];
  if (test.needs_bases()) {
    if (!bases && !usual_bases) throw InputError("--bases is needed, as in --bases 2,7,61 or --bases primes:9");
    return bases ? *bases : *usual_bases;
  }
  if (!bases || bases == test.bases) return test.bases;

  const std::string& origin = settings.find(option::kBases)->origin;
  if (!test.bases.empty())
    throw InputError(origin,
                     fmt::format("{} has base 2 alone; --test {} takes others", test.name, name_of(test.whole)));
  const std::string hint = test.whole.lucas ? "; join it to one that has, as in --test strong+" + test.name : "";
  throw InputError(origin, fmt::format("the {} test has no bases{}", test.name, hint));
}

Criterion read_even_criterion(const Settings& settings) {
  settings.refuse("does not go with --even", option::kZeroBase, option::kTrialLimit, option::kFactors, option::kEngine,
                  option::kPrimeRule);
  if (const auto test = settings[option::kTest]; test && test->name != name_of(Test::fermat))
    settings.refuse("does not go with --even, whose test is a^n = a mod n", option::kTest);
  return {Test::even, read_criterion(settings, ZeroBase::fail).bases};
}

SearchRequest search_for(Criterion criterion, Range range, const Settings& settings) {
  return tasks::checked({.criterion = std::move(criterion),
                         .range = range,
                         .store = settings[option::kStore],
                         .title = settings[option::kTitle].value_or(""),
                         .shard = settings[option::kShard].value_or(Shard{}),
                         .engine = read_engine(settings),
                         .prime_rule = settings[option::kPrimeRule].value_or(PrimeRule::proof),
                         .tuning = settings[option::kTuning].value_or(""),
                         .drop_unfinished = settings.has(option::kDropUnfinished),
                         .keep = settings[option::kKeep].value_or(Keep::records)});
}

Completeness parse_completeness(std::string_view statement) {
  Settings settings;
  for (const std::string& word : cell_texts(statement, ' ')) {
    const std::size_t equals = word.find('=');
    const AnyOption* key = option_named(word.substr(0, equals), place::kStatement);
    if (equals == std::string::npos || key == nullptr ||
        !settings.insert(*key,
                         {word.substr(equals + 1), fmt::format("{}: {}", option::kCompleteFor.flag(), key->name)}))
      throw is_not(word, "a part of a statement such as 'test=fermat bases=2 below=1e12'");
  }
  return {read_criterion(settings, ZeroBase::fail), read_range(settings)};
}

DesignForm design_form_for(const std::filesystem::path& path) {
  if (path == "-") return DesignForm::toml;
  constexpr std::array<std::string_view, 4> kEndings = {".toml", ".c", ".rs", ".py"};
  const auto* ending = std::ranges::find(kEndings, lower_case(path.extension().string()));
  if (ending == kEndings.end()) throw is_not(path.string(), "a name that ends in .toml, .c, .rs or .py");
  return static_cast<DesignForm>(ending - kEndings.begin());
}

std::vector<NamedTest> read_compared_tests(const Settings& settings) {
  std::vector<NamedTest> tests =
      settings[option::kComparedTests].value_or(parse_tests("fermat,euler,euler-jacobi,strong"));
  for (const NamedTest& test : tests) {
    if (test.whole.test == Test::carmichael)
      throw InputError(option::kComparedTests.flag(), "the Carmichael numbers are always counted");
    if (std::ranges::count(tests, test.name, &NamedTest::name) > 1)
      settings.refuse("names " + test.name + " twice", option::kComparedTests);
  }
  if (std::ranges::none_of(tests, [](const NamedTest& test) { return test.whole.lucas.has_value(); }))
    refuse_lucas_settings(settings);
  return tests;
}

}  // namespace

Settings overridden(Settings file, Settings flags) {
  if (flags.has_any(option::kTo, option::kBelow)) file.erase(option::kTo, option::kBelow);
  std::optional<LucasParameters> sequence = flags[option::kLucas];
  if (const std::optional<NamedTest> test = flags[option::kTest]) {
    if (!test->needs_bases()) file.erase(option::kBases);
    if (!test->whole.lucas) file.erase(option::kLucas, option::kJacobi, option::kZeroSymbol);
    if (test->is_fibonacci) sequence = kFibonacci;
  }
  if (sequence) {
    file.erase(option::kLucas);
    sequence->rule == LucasRule::fixed ? file.erase(option::kZeroSymbol) : file.erase(option::kJacobi);
  }
  flags.complete_with(std::move(file));
  return flags;
}

Settings with_job_file(const Settings& flags, Places command) {
  const std::optional<std::string> path = flags[option::kJob];
  if (!path) return flags;
  JobFile file = read_job_file(*path, command);
  if (!file.rungs.empty()) throw InputError(*path, "has rungs, so it is a routine, which only 'verify' takes", " ");
  return overridden(std::move(file.settings), flags);
}

RunSettings read_run(const Settings& settings, std::optional<std::chrono::duration<double>> usual_limit) {
  using Clock = std::chrono::steady_clock;
  constexpr u64 kMostThreads = 4096;
  RunSettings run{.quiet = settings.has(option::kQuiet)};
  if (const std::optional<u64> threads = settings[option::kThreads]) {
    if (*threads < 1 || *threads > kMostThreads)
      settings.find(option::kThreads)->refuse_as_not(fmt::format("from 1 to {}", kMostThreads));
    run.threads = static_cast<unsigned>(*threads);
  }
  if (const auto limit = settings.has(option::kTimeLimit) ? settings[option::kTimeLimit] : usual_limit) {
    run.deadline = Clock::now() + std::chrono::ceil<Clock::duration>(*limit);
  }
  return run;
}

Criterion read_criterion(const Settings& settings, ZeroBase usual_zero_base,
                         const std::optional<std::vector<u64>>& usual_bases) {
  const NamedTest test = settings[option::kTest].value_or(NamedTest{});
  Criterion criterion{.test = test.whole.test,
                      .bases = {},
                      .zero_base = settings[option::kZeroBase].value_or(usual_zero_base),
                      .trial_limit = settings[option::kTrialLimit].value_or(0),
                      .lucas = read_lucas(test, settings)};
  if (const auto factors = settings[option::kFactors]) {
    std::tie(criterion.fewest_factors, criterion.most_factors) = *factors;
    if (criterion.most_factors < 2)
      settings.find(option::kFactors)->refuse_as_not("enough for a composite, which has at least 2 prime factors");
  }
  criterion.bases = read_bases(test, settings, usual_bases);
  return criterion;
}

Range read_range(const Settings& settings, std::optional<u128> usual_to) {
  const u128 from = std::max<u128>(settings[option::kFrom].value_or(1), 1);
  if (const Setting* below = settings.find(option::kBelow)) {
    settings.refuse("and " + below->origin + " exclude each other", option::kTo);
    return checked(Range{from, *settings[option::kBelow]});
  }
  const std::optional<u128> to = settings.has(option::kTo) ? settings[option::kTo] : usual_to;
  if (!to) throw InputError("a bound is needed, as in --to 1e12 or --below 2^64");
  return checked(Range{from, *to});
}

std::optional<EngineKind> read_engine(const Settings& settings) {
  // The first word is "auto".
  const std::size_t word = settings[option::kEngine].value_or(0);
  return word == 0 ? std::nullopt : std::optional(static_cast<EngineKind>(word - 1));
}

KnownResults read_known(const Settings& settings) {
  KnownResults known{.installed = !settings.has(option::kAfresh)};
  for (const std::string& path : settings.each(option::kKnown)) known.files.emplace_back(path);
  for (const std::string& statement : settings.each(option::kCompleteFor)) {
    known.complete_for.push_back(at_origin(option::kCompleteFor.flag(), [&] { return parse_completeness(statement); }));
  }
  return known;
}

ListStyle read_list_style(const Settings& settings) {
  const ListFormat format = settings[option::kFormat].value_or(ListFormat::plain);
  if (format != ListFormat::bfile) settings.refuse("needs --format bfile", option::kFirstIndex);
  return {format, settings[option::kFirstIndex].value_or(1)};
}

SearchRequest read_search(const Settings& settings) {
  const Criterion criterion =
      settings.has(option::kEven) ? read_even_criterion(settings) : read_criterion(settings, ZeroBase::fail);
  return search_for(criterion, read_range(settings), settings);
}

SearchRequest read_plain_claim(const Settings& settings, std::optional<u128> usual_to) {
  const Criterion criterion = read_criterion(settings, ZeroBase::pass);
  return search_for(criterion, read_range(settings, usual_to), settings);
}

DesignRequest read_design(const Settings& settings) {
  const std::string output = settings[option::kOutput].value_or("-");
  const DesignForm form = at_origin(option::kOutput.flag(), [&] { return design_form_for(output); });
  const u128 last = read_range(settings).to;
  if (high_word(last) != 0) throw InputError("design goes up to 2^64");
  const std::optional<u64> rows = settings[option::kTableRows];
  if (settings.has(option::kMore) == rows.has_value()) throw InputError("give either --more K or --table N");
  return {.last = low_word(last),
          .fixed_bases = settings[option::kBases].value_or(std::vector<u64>()),
          .trial_limit = settings[option::kTrialLimit].value_or(0),
          .aim = rows ? DesignRequest::Aim::table : DesignRequest::Aim::more_bases,
          .size = rows ? *rows : *settings[option::kMore],
          .seed = settings[option::kSeed].value_or(DesignRequest{}.seed),
          .form = form};
}

CraftRequest read_craft(const Settings& settings) {
  const bool quarter = settings.has(option::kQuarter);
  if (quarter) settings.refuse("and --quarter exclude each other", option::kBases);
  return {
      .criterion = read_criterion(settings, ZeroBase::fail, quarter ? std::optional(std::vector<u64>()) : std::nullopt),
      .quarter = quarter,
      .bits = settings[option::kBits],
      .count = settings[option::kHowMany].value_or(CraftRequest{}.count),
      .seed = settings[option::kSeed].value_or(CraftRequest{}.seed)};
}

AuditRequest read_audit(const Settings& settings) {
  return {.store = settings[option::kStoreToRead].value(),
          .sample = settings[option::kSample].value_or(AuditRequest{}.sample),
          .seed = settings[option::kSeed]};
}

MergeRequest read_merge(const Settings& settings) {
  if (!settings.has(option::kStore)) throw InputError("a merge needs a store to write");
  const std::vector<std::string> inputs = settings.each(option::kInputs);
  return {*settings[option::kStore], {inputs.begin(), inputs.end()}, settings[option::kKeep]};
}

// The Lucas options go to each Lucas test of the list.
ComparisonRequest read_comparison(const Settings& settings) {
  const std::vector<NamedTest> tests = read_compared_tests(settings);
  ComparisonRequest request{.engine = read_engine(settings), .above_base = settings.has(option::kAboveBase)};
  for (const NamedTest& test : tests) {
    request.tests.push_back({test.name, {test.whole.test, test.bases}});
    if (test.whole.lucas) request.tests.back().criterion.lucas = read_lucas(test, settings);
  }
  // If no test takes the bases, they may still repeat a test's own.
  const NamedTest taker = std::ranges::max(
      tests, {}, [](const NamedTest& test) { return std::pair(test.needs_bases(), test.bases.size()); });
  const std::vector<u64> bases = read_bases(taker, settings);
  if (taker.needs_bases()) request.bases = bases;
  request.to = read_range(settings).to;
  return request;
}

std::vector<Test> read_census_tests(const Settings& settings) {
  settings.refuse("does not go with --liars, which counts every base of each number", option::kBases,
                  option::kAboveBase, option::kEngine);
  std::vector<Test> tests;
  for (const NamedTest& test : read_compared_tests(settings)) {
    if (test.whole.lucas) throw InputError("--liars takes no Lucas test, and " + test.name + " has one");
    tests.push_back(test.whole.test);
  }
  return tests;
}

Selection read_selection(const Settings& settings, const Criterion& stored, Range stored_range) {
  Selection selection{.range = read_range(settings, kMaxU128)};
  // Where the one end that is given lies beyond the store, the range stays open, and is reported as not covered.
  Range& range = selection.range;
  if (!settings.has(option::kFrom) && stored_range.from <= range.to) range.from = stored_range.from;
  if (!settings.has_any(option::kTo, option::kBelow) && range.from <= stored_range.to) range.to = stored_range.to;

  // Lucas options without --test change the parameters of the store's own test.
  const NamedTest test = settings[option::kTest].value_or(NamedTest{.whole = whole_test_of(stored)});
  if (settings.has(option::kTest)) selection.test = test.whole.test;
  selection.lucas = read_lucas(test, settings, stored.lucas);
  selection.bases = settings[option::kBases].value_or(std::vector<u64>());
  selection.bases.insert(selection.bases.end(), test.bases.begin(), test.bases.end());
  selection.only_these_bases = !test.bases.empty();

  selection.exposing_bases = settings[option::kFails].value_or(std::vector<u64>());
  if (const auto factors = settings[option::kFactors])
    std::tie(selection.fewest_factors, selection.most_factors) = *factors;
  selection.divisor = settings[option::kDivisibleBy].value_or(1);
  if (selection.divisor == 0) throw InputError(option::kDivisibleBy.flag(), "nothing is divisible by 0");

  // A filter that is switched off, as Python can do, selects the other numbers.
  const auto read_pair = [&](const auto& yes, const auto& no) {
    return std::pair(settings.has(yes) || settings[no] == false, settings.has(no) || settings[yes] == false);
  };
  std::tie(selection.carmichael, selection.not_carmichael) = read_pair(option::kCarmichael, option::kNotCarmichael);
  std::tie(selection.squarefree, selection.not_squarefree) = read_pair(option::kSquarefree, option::kNotSquarefree);
  std::tie(selection.baillie_psw, selection.not_baillie_psw) = read_pair(option::kBailliePsw, option::kNotBailliePsw);
  return selection;
}

Inquiry read_inquiry(const Settings& settings) {
  // A dossier shows every Lucas test, so their options need no --test that names one.
  const NamedTest test = settings[option::kTest].value_or(NamedTest{});
  Settings asked = settings;
  if (!test.whole.lucas && !settings.has(option::kPassing))
    asked.erase(option::kLucas, option::kJacobi, option::kZeroSymbol);
  Inquiry inquiry;
  inquiry.criterion = checked(read_criterion(asked, ZeroBase::fail, std::vector<u64>{2}));
  if (const Setting* bases = settings.find(option::kBases)) inquiry.bases_as_typed = parse_bases_as_typed(bases->text);

  const LucasCriterion lucas = read_lucas(test.whole.lucas ? test : parse_test("lucas"), settings).value();
  const bool is_shared = test.is_fibonacci || settings.has(option::kLucas);
  inquiry.zero_symbol = lucas.parameters.zero_symbol;
  inquiry.lucas_parameters =
      parameters_by_test(is_shared ? std::optional(lucas.parameters) : std::nullopt, inquiry.zero_symbol);
  inquiry.lucas_parameters.at(static_cast<std::size_t>(lucas.test)) = lucas.parameters;

  inquiry.miller = settings.has(option::kMiller);
  inquiry.baillie_psw = settings.has(option::kBailliePsw);
  inquiry.time_limit = settings[option::kTimeLimit].value_or(inquiry.time_limit);
  if (const Setting* rounds = settings.find(option::kRounds)) {
    inquiry.rounds = *settings[option::kRounds];
    if (inquiry.rounds < 1 || inquiry.rounds > kMaxBases) rounds->refuse_as_not(fmt::format("from 1 to {}", kMaxBases));
    if (inquiry.criterion.bases.empty())
      throw InputError(rounds->origin, fmt::format("the {} test has no bases", test_name_of(inquiry.criterion)));
    inquiry.seed = settings[option::kSeed].value_or(std::random_device()());
  } else {
    settings.refuse("needs --rounds", option::kSeed);
  }
  if (settings.has(option::kPassing)) {
    settings.refuse("does not go with --passing, which prints only numbers", option::kJson, option::kExplain,
                    option::kRounds, option::kMiller, option::kBailliePsw);
  }
  return inquiry;
}

}  // namespace psphunt::request
