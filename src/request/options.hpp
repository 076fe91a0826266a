// Every option, declared once: its name, its kind, and the places that take it, each with its help. The flags, the keys
// of job files, Python's keywords, --help, the man page and the completions all follow from this table, in its order.
#pragma once

#include "request/option_kinds.hpp"

namespace psphunt::option {

using namespace request::kind;
using namespace request::place;
using request::Option;
using enum request::Trait;

// Operands.

inline const Option<Path> kJob{
    "JOB",
    "",
    {{kSearching & ~kVerify, "A TOML file whose keys are the options below; a flag overrides it"},
     {kVerify, "Routine files, or TOML files whose keys are the options below; a flag overrides them", kRepeated}}};
inline const Option<Path> kStoreToRead{
    "STORE",
    "",
    {{kQuery, "The store; if it cannot answer in full, the exit code is 3", kRequired},
     {kInfo | kReport, "The store, finished or not", kRequired},
     {kAudit, "The store to check", kRequired}}};
inline const Option<Path> kInputs{"INPUTS", "", {{kMerge, "The stores to join", kRequired | kRepeated}}};
inline const Option<Natural> kNumbers{
    "N", "", {{kCheck, "Numbers of up to 100000 digits; without any, standard input is read", kRepeated}}};

// The test.

inline const Option<TestName> kTest{
    "test",
    "T",
    {{kSearching | kCheck | kCraft | kRung | kStatement,
      "fermat, euler, euler-jacobi (solovay-strassen), strong (miller-rabin; default), carmichael; lucas, "
      "strong-lucas, extra-strong-lucas, almost-extra-strong-lucas, frobenius, fibonacci; a test with bases joined to "
      "a Lucas test, as in fermat+lucas; or baillie-psw"},
     {kQuery, "Those that also pass this stronger test, such as strong, strong-lucas or strong+lucas"}},
    {"fermat", "euler", "euler-jacobi", "strong", "carmichael", "miller-rabin", "solovay-strassen", "lucas",
     "strong-lucas", "extra-strong-lucas", "almost-extra-strong-lucas", "frobenius", "fibonacci", "baillie-psw"}};
inline const Option<TestNames> kComparedTests{
    "test",
    "LIST",
    {{kCompare, "Such as strong,lucas,fermat+lucas; by default the four tests with bases"}},
    kTest.words};
inline const Option<Bases> kBases{
    "bases",
    "LIST",
    {{kSearching | kCraft | kRung | kStatement, "Such as 2,7,61 or primes:9 or 2..20, or a mix"},
     {kCheck, "Such as 2,7,61 or primes:9 or 2..20; 2 by default"},
     {kDesign, "Fixed bases, which every n meets"},
     {kQuery, "Those that also pass these bases"},
     {kCompare, "Each is taken on its own; such as 2..20"}}};
inline const Option<Sequence> kLucas{
    "lucas",
    "RULE|P,Q",
    {{kTesting | kRung | kStatement,
      "How a Lucas test gets P and Q: selfridge, baillie, odd-p, or fixed ones such as 1,-1"}},
    {"selfridge", "baillie", "odd-p"}};
inline const Option<Symbol> kJacobi{
    "jacobi", "1|-1", {{kTesting | kStatement, "With fixed P and Q, only the n with this symbol (D/n) pass"}}};
inline const Option<Word<ZeroSymbol>> kZeroSymbol{
    "zero-symbol",
    "reject|skip",
    {{kTesting | kRung | kStatement, "What a rule does at a D with (D/n) = 0; reject by default"}},
    {"reject", "skip"}};
inline const Option<Word<ZeroBase>> kZeroBase{
    "zero-base",
    "fail|pass",
    {{kSearching | kRoutine | kRung,
      "What a base that is 0 mod n does: mathematics fails it, is_prime routines pass it"},
     {kCheck, "What a base that is 0 mod n does; fail by default"}},
    {"fail", "pass"}};
inline const Option<Switch> kEven{
    "even", "", {{kSearch | kPlan, "In place of a test: the even composites n with a^n = a mod n for every base a"}}};
inline const Option<Switch> kQuarter{
    "quarter", "", {{kCraft, "In place of bases: numbers to which a quarter of all bases lie in the strong test"}}};
inline const Option<Path> kRoutineFile{
    "routine",
    "FILE.toml",
    {{kCheck, "An is_prime routine, as 'verify' takes it, in place of the test and the bases"}}};

// The numbers that are asked about.

inline const Option<Number> kFrom{
    "from",
    "A",
    {{kSearching | kStatement, "The first n; 1 by default"}, {kQuery, "The first n; the store's by default"}}};
inline const Option<Number> kTo{"to",
                                "B",
                                {{kSearching | kStatement, "The last n, below 2^128"},
                                 {kDesign, "Stands for --below B+1"},
                                 {kQuery, "The last n; the store's by default"},
                                 {kCompare, "The last n"}}};
inline const Option<StrictBound> kBelow{"below",
                                        "B",
                                        {{kSearching | kQuery | kCompare | kStatement, "Stands for --to B-1"},
                                         {kDesign, "The routine is to be right for every n below B, up to 2^64"}}};
inline const Option<Count> kBits{
    "bits", "N", {{kCraft, "The exact length, up to 8192; by default as small as a short search finds"}}};
inline const Option<Count> kTrialLimit{
    "trial-limit",
    "T",
    {{kSearching | kCraft | kRoutine | kStatement, "Leave out numbers with a prime factor up to T"},
     {kDesign, "The routine first divides by the primes up to T"}}};
inline const Option<FactorCounts> kFactors{
    "factors",
    "K",
    {{kSearching & ~kVerify, "Only numbers with K prime factors, repeats counted; also 3..5 or 4.."},
     {kQuery, "Those with K prime factors, repeats counted; also 3..5 or 4.."},
     {kVerify, kOnlyToBeRefused}}};
inline const Option<Bases> kFails{"fails", "LIST", {{kQuery, "Those that fail this base, or at least one of these"}}};
inline const Option<Number> kDivisibleBy{"divisible-by", "D", {{kQuery, "The multiples of D"}}};
inline const Option<Switch> kCarmichael{"carmichael", "", {{kQuery, "Those that are Carmichael numbers"}}};
inline const Option<Switch> kNotCarmichael{"not-carmichael", "", {{kQuery, "Those that are not"}}};
inline const Option<Switch> kNotSquarefree{"not-squarefree", "", {{kQuery, "Those with a repeated prime factor"}}};
inline const Option<Switch> kSquarefree{"squarefree", "", {{kQuery, "Those without one"}}};
inline const Option<Switch> kBailliePsw{"baillie-psw",
                                        "",
                                        {{kQuery, "Those that pass the Baillie-PSW test"},
                                         {kCheck, "Run Baillie-PSW even where it takes longer than the time limit"}}};
inline const Option<Switch> kNotBailliePsw{"not-baillie-psw", "", {{kQuery, "Those that fail it"}}};

// Routine files.

inline const Option<Natural> kRungFrom{"from", "", {{kRung}}};
inline const Option<Natural> kRungTo{"to", "", {{kRung}}};
inline const Option<Natural> kRungBelow{"below", "", {{kRung}}};
inline const Option<Count> kTrialPrimes{"trial-primes", "", {{kRoutine, "", kRepeated}}};
inline const Option<Text> kHash{"hash", "", {{kRung}}};
inline const Option<Table> kTable{"table", "", {{kRung}}};
inline const Option<Number> kExcept{"except", "", {{kRung, "", kRepeated}}};
inline const Option<Count> kExceptShapes{"except-shapes", "", {{kRung, "", kRepeated}}};

// How to search, and where to save.

inline const Option<Word<std::size_t>> kEngine{
    "engine",
    "E",
    {{kSearch | kPlan | kFirst, "auto (the default), construct, sieve or prefix"},
     {kVerify, "auto (the default), construct or sieve; or rows, for a hashed table"},
     {kTrace, "construct, which is the only one with pivots"},
     {kCompare, "auto (the default), construct or sieve"}},
    {"auto", "construct", "sieve", "rows", "prefix"}};
inline const Option<Word<PrimeRule>> kPrimeRule{
    "prime-rule",
    "RULE",
    {{kSearching & ~kTrace, "How the sieve recognises primes: proof (the default), or baillie-psw (unproved)"}},
    {"proof", "baillie-psw"}};
inline const Option<Text> kTuning{
    "tuning", "KEY=VALUE,...", {{kSearching, "Engine settings, which change the time and never the finds"}}};
inline const Option<Path> kStore{
    "store",
    "FILE.h5",
    {{kSearch | kFirst, "Save here as the search goes; the same command resumes it"},
     {kVerify | kRoutine, "Save here as the search goes, and resume from it; for a routine file, a folder"},
     {kPlan, "Is accepted as in 'search', and not opened"},
     {kMerge, "The joined store; if it exists, what it holds is joined too", kRequired}}};
inline const Option<Word<Keep>> kKeep{
    "keep",
    "records|counts",
    {{kSearch | kPlan | kMerge, "With counts, the store keeps its ledger and tables of counts, but no numbers"},
     {kVerify | kFirst, kOnlyToBeRefused}},
    {"records", "counts"}};
inline const Option<Text> kTitle{
    "title", "TEXT", {{(kSearching & ~kTrace) | kRoutine, "A name for the search, kept in the store"}}};
inline const Option<Share> kShard{"shard",
                                  "I/N",
                                  {{kSearch, "Do only the I-th of N equal shares, for 'merge' to join; needs --store"},
                                   {kPlan, "Estimate only the I-th of N equal shares"},
                                   {kVerify | kFirst, kOnlyToBeRefused}}};
// No file may ask to give work up.
inline const Option<Switch> kDropUnfinished{
    "drop-unfinished",
    "",
    {{kSearch, "Give up the store's unfinished search of a wider range, such as one to a mistyped bound, and its finds",
      kNotInFiles}}};

// Known results.

inline constexpr std::string_view kHelpOnKnown =
    "A store or a list of pseudoprimes, to filter in place of a search; may be repeated";
inline const Option<Path> kKnown{
    "known",
    "FILE",
    {{kVerify | kRoutine, kHelpOnKnown, kRepeated}, {kFirst | kDesign, kHelpOnKnown, kRepeated | kNotInFiles}}};
inline const Option<Text> kCompleteFor{
    "complete-for",
    "TEXT",
    {{kVerify | kFirst | kDesign,
      "What a plain list of --known has all of, such as 'test=fermat bases=2 below=1e12'; once for each, in order",
      kRepeated | kNotInFiles}}};
inline const Option<Switch> kAfresh{
    "afresh", "", {{kVerify | kFirst | kDesign, "Do not use the stores that are installed with psphunt", kNotInFiles}}};

// verify, first, design, craft, trace, audit and compare.

inline const Option<Time> kReach{
    "reach",
    "TIME",
    {{kVerify | kRoutine, "Leave a rung unsettled if it would take longer; by default 1h, or a longer --time-limit"}}};
inline const Option<Path> kVectors{
    "vectors", "FILE.csv", {{kVerify | kRoutine, "Write a regression suite for the routine"}}};
inline const Option<Switch> kPseudoprime{
    "pseudoprime", "", {{kFirst, "The least pseudoprime, as in the OEIS: never a prime, never a divisor of a base"}}};
inline const Option<Switch> kEachBase{
    "each-base",
    "",
    {{kFirst, "That for each base alone, as lines 'BASE N'; without it, n must pass all bases at once", kNotInPython}}};
inline const Option<Count> kMore{"more", "K", {{kDesign, "Look for at most K further bases, of up to 64 bits"}}};
inline const Option<Count> kTableRows{"table", "N", {{kDesign, "Look for a hash and a table of N bases below 2^16"}}};
inline const Option<Count> kHowMany{"count", "K", {{kCraft, "How many different numbers; 1 by default"}}};
inline const Option<Text> kPivots{
    "pivots",
    "A..B,...",
    {{kTrace, "The intervals to search, each as one unit; may be repeated", kRequired | kRepeated}}};
inline const Option<Percentage> kSample{
    "sample", "P%", {{kAudit, "The share of the units to compute again; 1% by default"}}};
inline const Option<Switch> kAboveBase{
    "above-base", "", {{kCompare, "Count only the pseudoprimes greater than their base"}}};
inline const Option<Switch> kLiars{
    "liars",
    "",
    {{kCompare,
      "Instead, give the share of bases that lie for each composite; B is 10000 by default, and at most 10^6"}}};

// check.

inline const Option<Path> kListFile{
    "file", "F", {{kCheck, "A plain list, an OEIS b-file or a CSV table; - is standard input", kNotInPython}}};
inline const Option<Text> kColumn{
    "column",
    "NAME|K",
    {{kCheck, "The column of the table that holds the numbers, by its header or counted from 1", kNotInPython}}};
inline const Option<Word<request::Reading>> kLayout{
    "layout",
    "product|all|grouped",
    {{kCheck, "Numbers side by side are factors, or each one to check, or groups of digits", kNotInPython}},
    {"product", "all", "grouped"}};
inline const Option<Switch> kExplain{
    "explain", "", {{kCheck, "Show each chain, the Jacobi symbols, the search for Lucas parameters and the reasons"}}};
inline const Option<Count> kRounds{"rounds", "K", {{kCheck, "Also try K random bases"}}};
inline const Option<Count> kSeed{"seed",
                                 "S",
                                 {{kCheck, "Of the random bases; by default a new one, which is printed"},
                                  {kDesign, "The same seed gives the same routine; 1 by default"},
                                  {kCraft, "The same seed gives the same numbers; 1 by default"},
                                  {kAudit, "Of the sample; by default a new one, which is printed"}}};
inline const Option<Switch> kMiller{
    "miller", "", {{kCheck, "Also try every base up to 2 ln^2 n: a proof if the Riemann hypothesis (GRH) holds"}}};
inline const Option<Switch> kPassing{
    "passing", "", {{kCheck, "Print only the composites that pass, one a line", kNotInPython}}};

// What to print.

inline const Option<Word<ListFormat>> kFormat{
    "format",
    "F",
    {{kSearch | kQuery, "plain (the default), csv, json, or bfile for the OEIS", kNotInPython}},
    {"plain", "csv", "json", "bfile"}};
inline const Option<Word<ListFormat>> kCraftedFormat{
    "format",
    "F",
    {{kCraft, "plain (the default); or csv or json, with the factors", kNotInPython}},
    {"plain", "csv", "json"}};
inline const Option<Word<std::size_t>> kComparisonFormat{
    "format", "F", {{kCompare, "text (the default), csv, json, or html with plots"}}, {"text", "csv", "json", "html"}};
inline const Option<Count> kFirstIndex{
    "first-index",
    "I",
    {{kSearch | kQuery, "The index of a b-file's first line, which the OEIS calls its offset; 1 by default",
      kNotInPython}}};
inline const Option<Count> kLimit{"limit", "N", {{kQuery, "Only the first N", kNotInPython}}};
inline const Option<Switch> kCount{"count", "", {{kQuery, "Print how many there are", kNotInPython}}};
inline const Option<Switch> kByPowerOfTen{
    "by-power-of-ten", "", {{kQuery, "Print how many lie below each power of ten", kNotInPython}}};
inline const Option<Switch> kByPowerOfTwo{
    "by-power-of-two", "", {{kQuery, "Print how many lie below each power of two", kNotInPython}}};
inline const Option<Switch> kByFactors{
    "by-factors",
    "",
    {{kQuery, "Print how many have each number of prime factors; with --by-power-of-ten or -two, a table of both",
      kNotInPython}}};
inline const Option<Switch> kSuggestBase{
    "suggest-base",
    "",
    {{kQuery, "Print the least further base, or a small set, that exposes them all", kNotInPython}}};
inline const Option<BasesOrPrimes> kAmong{
    "among", "LIST", {{kQuery, "The bases that it may suggest: a list, or primes; 2..10000 by default", kNotInPython}}};
inline const Option<Switch> kJson{"json",
                                  "",
                                  {{kVerify | kPlan | kInfo, "Print a JSON object", kNotInFiles | kNotInPython},
                                   {kCheck, "Print a JSON array, with an object for each number", kNotInPython}}};
inline const Option<Path> kOutput{
    "output",
    "FILE",
    {{kDesign, "A routine file if it ends in .toml; an is_prime if it ends in .c, .rs or .py", kRequired},
     {kCompare, "Write here; its ending stands for --format"},
     {kReport, "The page; - for standard output", kRequired}}};

// How to run.

inline const Option<Count> kThreads{
    "threads", "N", {{kOnTeam, "Threads of each rank; by default a node's allowed cores are shared out"}}};
inline const Option<Time> kTimeLimit{
    "time-limit",
    "TIME",
    {{(kOnTeam & ~kPlan & ~kDesign & ~kCraft) | kTrace, "Stop after this long, such as 30s, 90m or 12h, and exit 3"},
     {kPlan, "Time samples for at most this long, such as 10s"},
     {kDesign | kCraft, "Give up after this long, and exit 1; 1h by default"},
     {kCheck, "For each number's proof or factors, and again for --miller; 10s by default"}}};
inline const Option<Switch> kQuiet{"quiet", "", {{kOnTeam, "Show no progress", kNotInFiles | kNotInPython}}};

}  // namespace psphunt::option
