import random

from harness import SOURCE_DIR, long_test
from routines import RoutineTest, model_calls_prime, model_counterexamples, toml_of
from textbook import passes

HASHED = {"below": 200000, "hash": "(n >> 1) % 3", "table": [[3], [64], [729]]}


def random_routine(rng):
    def bases(count):
        return [rng.choice([4, 64, 729, 4096, 15625, 45045, rng.randrange(2, 3000)]) for _ in range(count)]

    routine = {"zero_base": rng.choice(["pass", "fail"]), "rungs": [{"below": rng.randrange(10, 150), "test": "none"}]}
    routine.update(rng.choice([{}, {"trial_limit": 5}, {"trial_primes": [2, 3, 7, 29]}]))
    for below in (rng.randrange(200, 9000), 20001):
        rung = {"below": below, "test": rng.choice(["fermat", "euler", "euler-jacobi", "strong"])}
        if rng.random() < 0.6:
            rows = rng.randrange(1, 9)
            rung.update(hash=f"(n * 77 >> 3) % {rows}", table=[bases(rng.choice([1, 1, 2])) for _ in range(rows)])
        if "hash" not in rung or rng.random() < 0.4:
            rung["bases"] = bases(1)
        rung.update({"except": [341, 2047, 4033, 8321, rng.randrange(20000)], "except_shapes": rng.sample(range(2, 7), 2)})
        routine["rungs"].append(rung)
    return routine


class Routines(RoutineTest):
    def test_random_routines_against_the_model(self):
        rng = random.Random(1)
        answers = 0
        for _ in range(30):
            routine = random_routine(rng)
            expected = model_counterexamples(routine)
            answers += len(expected)
            for engine in ("rows", "sieve"):
                self.assertEqual(self.wrong_numbers(self.write(routine), "--engine", engine), expected, toml_of(routine))
        self.assertGreater(answers, 1000)

    def test_each_kind_of_fault_is_named(self):
        rungs = [{"below": 100, "bases": [2, 13]}, {"below": 3000, "bases": [2], "except": [2039]}]
        text = self.psphunt("verify", self.write({"zero_base": "fail", "rungs": rungs}), expect=1).stdout
        for line in ("13 is prime, and is rejected", "2039 is prime, but is listed as an exception", "2047 = 23 * 89"):
            self.assertIn(line, text)
        self.assertRegex(text, r"Rung 2: +100 <= n < 3000, strong to base 2, 1 exception: WRONG for 2 numbers")
        self.assertEqual(self.wrong_numbers(self.write({"rungs": [{"below": 1000, "test": "frobenius"}]})), [5])

    def test_one_changed_entry_is_caught_just_when_it_lets_a_composite_through(self):
        routine = {"rungs": [{"below": 5000, "hash": "n >> 1 & 15", "table": [[2, 3]] * 16}]}
        outcomes = set()
        for row in range(16):
            changed = {"rungs": [{**routine["rungs"][0], "table": [[2, 3]] * row + [[7]] + [[2, 3]] * (15 - row)}]}
            expected = model_counterexamples(changed)
            self.assertEqual(self.wrong_numbers(self.write(changed)), expected)
            outcomes.add(bool(expected))
        self.assertEqual(outcomes, {False, True})

    def test_a_hashed_rung_runs_on_ranks_resumes_and_is_audited(self):
        name = self.write({"rungs": [{"below": "3e8", "hash": "n % 41", "table": list(range(100, 141))}]})
        expected = self.verdict(name, "--engine", "sieve")
        self.assertGreater(expected["count"], 500)
        self.psphunt("verify", name, "--engine", "rows", "--store", "saved", "--time-limit", "0.1s", expect=None)
        resumed = self.verdict(name, "--engine", "rows", "--store", "saved", ranks=2)
        [store] = (self.folder / "saved").glob("*.h5")
        again = self.verdict(name, "--store", "saved", "--reach", "1ms")
        self.assertEqual(again["rungs"][0]["known"], [f"saved/{store.name}"])
        for verdict in (resumed, again):
            self.assertEqual(verdict["counterexamples"], expected["counterexamples"])
        self.psphunt("audit", store, "--sample", "20%")
        self.assertEqual(len(self.numbers("query", store)), expected["count"])
        self.assertIn("hashed table", self.psphunt("report", store, "--output", "-").stdout)
        self.assertEqual(self.info(store)["table"]["hash"], "n % 41")
        other = self.write({"rungs": [{"below": "3e8", "hash": "n % 41", "table": [*range(100, 140), 4096]}]}, "other.toml")
        self.assertEqual(self.verdict(other, "--store", "saved")["rungs"][0]["known"], [])

    def test_a_rung_out_of_reach_is_unsettled_and_the_others_are_checked(self):
        far = {"below": "2^80", "test": "strong+strong-lucas", "bases": [3, 5]}
        text = self.psphunt("verify", self.write({"rungs": [{"below": 2047, "bases": [2]}, far]}), expect=3).stdout
        self.assertRegex(text, r"Rung 1: .*: right, by .*\nRung 2: .*UNSETTLED above, as its search would take about")
        self.assertNotIn("holds", text)
        self.assertEqual(self.wrong_numbers(self.write({"rungs": [{"below": 2048, "bases": [2]}, far]})), [2047])
        stopped = self.verdict(self.write({"rungs": [{"below": "2^60", "bases": [3, 5, 7, 11, 13, 17, 19, 23, 29]}]}), "--time-limit", "1ms")
        self.assertEqual(stopped["rungs"][0]["unsettled"], "stopped")

    def test_a_hash_that_may_leave_its_table_settles_nothing(self):
        rung = {"below": "2^40", "bases": "primes:12", "hash": "h = n" + " * n" * 100 + "; (h ^ h) != 0", "table": [2]}
        self.assertEqual(self.verdict(self.write({"rungs": [rung]}))["rungs"][0]["unsettled"], "hash-may-leave-table")

    def test_several_files_have_one_verdict(self):
        good = self.write({"rungs": [{"below": 2047, "bases": [2]}]}, "good.toml")
        job = self.write("bases = 2\nbelow = 3300\n", "job.toml")
        self.assertEqual(self.psphunt("verify", good, good).stdout.count("File: "), 2)
        verdict = self.verdict(good, job)
        self.assertEqual([verdict["count"], [each["holds"] for each in verdict["files"]]], [2, [True, False]])
        self.assertEqual(verdict["counterexamples"][0], {"n": "2047", "is_prime": False, "factors": ["23", "89"]})
        self.assert_refused("verify", job, "absent.toml", naming="absent.toml")

    def test_flags_cut_a_routine_short(self):
        routine = {"rungs": [{"below": 1000, "bases": [3]}, HASHED]}
        wrong = model_counterexamples(routine)
        self.assertEqual(self.wrong_numbers(self.write(routine), "--from", 2000, "--below", 9000), [n for n in wrong if 2000 <= n < 9000])
        self.assert_refused("verify", "routine.toml", "--bases", 2, naming="--bases does not go with a routine")
        self.assert_refused("search", "routine.toml", naming="only 'verify'")

    def test_a_table_pasted_as_bases_gets_a_warning(self):
        self.assertIn("hashed table", self.psphunt("verify", "--bases", ",".join(map(str, range(5, 700, 7))), "--below", 1000).stderr)
        self.assertNotIn("hashed table", self.psphunt("verify", "--bases", "primes:100", "--below", 1000).stderr)

    def test_a_mistake_is_named_with_its_line(self):
        first = "[[rung]]\nbelow = 100\nbases = [2]\n[[rung]]\nbelow = 9000\n"
        for rest, cause in {
            "bases = [2]\nfrom = 103": "line 7: from: the rung before ends with 99, so this leaves a gap",
            "bases = [2]\nfrom = 99": "line 7: from: the rung before ends with 99, so this overlaps",
            "bases = [2]\n[[rung]]\nbelow = 50": "line 7: the rungs must ascend",
            "bases = [2]\n[[rung]]\nbases = [2]\n[[rung]]\nbases = [2]": "line 7: a rung needs its bound",
            "": "line 4: a rung needs bases",
            "basis = [2]": "line 6: unknown key 'basis'",
            "hash = 'n & 1'": "line 6: hash needs a table",
            "hash = 'n &'\ntable = [2]": "line 6: hash: a number, a name or a ( is missing",
            "hash = 'n & 7'\ntable = [2, 3, 5, 7]": "line 6: hash: n = 101 gets the row 5, but the table has only 4 rows",
            "hash = '0 % (n - 103)'\ntable = [2]": "line 6: hash: for n = 103 it divides by 0",
            "hash = '0'\ntable = [2,\n1]": "line 8: table: '1' is not a base",
            "hash = '0'\ntable = 'absent.txt'": "line 7: table: cannot read absent.txt",
            "bases = [2]\nexcept = '121,703'": "line 7: except: '121,703' is not an array",
            "bases = [2]\nexcept_shapes = [1]": "line 7: except_shapes",
            "test = 'baillie-psw'\nbases = [3]": "line 7: bases",
            "bases = [2]\n[[rung]]\nbelow = '2^65'\nhash = '0'\ntable = [2]": "line 9: hash takes only n below 2^64",
        }.items():
            self.assert_refused("verify", self.write(first + rest), naming=cause)
        self.assert_refused("verify", self.write("trial_primes = [2, 9]\n" + first), naming="line 1: trial_primes: '9' is not a prime")

    def test_a_table_file_reads_as_people_save_it(self):
        expected = model_counterexamples({"rungs": [{**HASHED, "below": 20000, "table": [[4], [64, 4096], [729]]}]})
        (self.folder / "beside").mkdir()
        name = self.write({"rungs": [{**HASHED, "below": 20000, "table": "table.txt"}]}, "beside/routine.toml")
        table = self.folder / "beside/table.txt"
        for text, encoding in [
            ("4\n64 4096\n729", "utf-8"),
            ("b1;b2\n4;\n64;4096\n729;", "utf-8"),
            ('4;\n64;"4,096"\n729;', "utf-8"),
            ("static const int bases[3][2] = {{4},\n{64,4096},\n{729}};", "utf-8"),
            ("BASES = (\n    (4,),\n    (64, 4096),\n    (729,),\n)\n", "utf-8"),
            ("base;other\r\n4;\r\n\r\n64;4096\r\n729;\r\n", "utf-16"),
            ('# a note\n{4},\n{"64",\t0x1000}, // row 1\n{729}\n', "utf-8-sig"),
        ]:
            table.write_bytes(text.encode(encoding))
            self.assertEqual(self.wrong_numbers(name), expected, text)
        for text, cause in {
            "4\n15,591\n729": "line 2: '15,591' may be one base",
            "15 591\n2 118\n7 429": "line 1: '15 591' may be one base",
            "15591 7\n2,018\n7": "line 2: '2,018' may have digits in groups",
            "4\n017\n7": "line 2: '017' is not a base",
            "4\n#NUM!\n729\n5": "table.txt, line 2",
            "#N/A\n4\n729\n5": "table.txt, line 1",
            "4\n12 289;\n1729": "line 2: '12 289;' may be one base",
            "2;3\n15,591;\n1729;": "line 2: '15,591;' may be one base",
            "4;\n64;4 096\n729;": "line 2: '64;4 096' may have digits in groups",
            "{4},\n{64, 3}, {5, 7},\n{729}": "line 2: '{64, 3}, {5, 7},' has several rows",
            "{4},\n{64,\n4096},\n{729}": "line 2: '{64,' does not end in a bracket",
            "4\n64\n4096\n729": "names only the rows up to 2, counted from 0, but the table has 4",
            "{4} {64,\n3},\n{729}": "line 1: '{4} {64,' has several rows",
            "[4; 64\n3\n729]": "line 1: '[4; 64' has several rows",
            "[1] = {4},\n{64},\n{729}": "line 1: '[1] = {4},' has a label",
            '{"0": [4],\n"2": [729],\n"1": [64]}': "line 2: '\"2\": [729],' has a label",
            "3,56E+04\n2,92E+03\n729": "line 1: '56E+04' looks rounded",
            "2,34,567\n15,591\n729": "line 1: '2,34,567' may be one base",
            "{2, 15 591},\n{3},\n{5}": "line 1: '{2, 15 591},' may have digits in groups",
            "{2}, /* row 0 */\n{3},\n{5},\n{7}": "line 1: '{2}, /* row 0 */' is ambiguous",
        }.items():
            table.write_text(text)
            self.assert_refused("verify", name, naming=cause)

    def test_a_semicolon_does_not_turn_separators_into_digit_groups(self):
        rung = {"below": 2000, "hash": "(n>>1)&1", "table": [[2, 3], [12, 289]]}
        expected = model_counterexamples({"rungs": [rung]})
        self.assertIn(91, expected)
        for text in ("int bases[2][2] = {\n{2,3},\n{12,289}};", "2 3;\n12 289;", "2,3\n12,289;", "2;3\n12;289"):
            self.write(text, "table.txt")
            self.assertEqual(self.wrong_numbers(self.write({"rungs": [{**rung, "table": "table.txt"}]})), expected, text)

    def test_a_range_that_no_rung_covers_is_never_settled(self):
        name = self.write({"rungs": [{"from": 101, "below": 2046, "bases": [2]}]})
        for flags, uncovered in {
            "--below 2^64": [(2046, 2**64 - 1)],
            "--to 2047": [(2046, 2047)],
            "--from 1": [(3, 100)],
            "--from 99 --to 3000": [(99, 100), (2046, 3000)],
            "--from 100 --to 2046": [],
            "--below 1000": [],
        }.items():
            verdict = self.verdict(name, *flags.split())
            self.assertEqual([(int(gap["from"]), int(gap["to"])) for gap in verdict["uncovered"]], uncovered, flags)
            self.assertEqual(verdict["holds"], None if uncovered else True, flags)
        text = self.psphunt("verify", name, "--below", 3000, expect=3).stdout
        self.assertIn("2046 <= n < 3000: UNSETTLED", text)
        self.assertNotIn("holds", text)
        self.assertEqual(self.wrong_numbers(self.write({"rungs": [{"below": 3000, "bases": [2]}]}), "--below", "2^64"), [2047])

    def test_a_plain_claim_has_the_cost_of_its_search(self):
        routine = self.write({"rungs": [{"below": "1e9", "bases": [2, 3]}]})
        of_routine, of_claim = (self.verdict(*args)["rungs"][0]["core_seconds"] for args in ([routine], ["--bases", "2,3", "--below", "1e9"]))
        self.assertTrue(0.5 < of_claim / of_routine < 2)

    def test_unused_rows_and_exceptions_get_a_warning(self):
        rung = {"below": 1000, "hash": "n >> 1 & 1", "table": [2, 2, 2], "except": [1009]}
        warnings = self.psphunt("verify", self.write({"rungs": [rung]})).stderr
        self.assertIn("hash names only the rows up to 1", warnings)
        self.assertIn("1009 lies outside this rung", warnings)


class KnownResults(RoutineTest):
    def test_the_shipped_routines_hold(self):
        routines = [*(SOURCE_DIR / "config/routines").glob("*.toml")]
        self.assertEqual([each["holds"] for each in self.verdict(*routines)["files"]], [True, True])
        self.psphunt("verify", *(SOURCE_DIR / "results").glob("*.toml"), "--below", "2^26")

    def test_the_installed_stores_settle_what_they_imply(self):
        sinclair = self.verdict(SOURCE_DIR / "config/sinclair.toml", "--trial-limit", 47)
        self.assertEqual([sinclair["holds"], sinclair["rungs"][0]["known"]], [True, ["results/sinclair.h5"]])
        psi12 = 318665857834031151167461
        self.assertEqual(self.wrong_numbers("--bases", "primes:12", "--to", psi12), [psi12])
        self.assertIsNone(self.verdict("--bases", "primes:12", "--below", psi12, "--afresh", "--time-limit", "0.1s")["holds"])

    def test_a_store_of_a_wider_question_is_taken(self):
        for name, claim in {"sinclair": ["--trial-limit", 47], "psi12": ["--below", 318665857834031151167461]}.items():
            store = SOURCE_DIR / f"results/{name}.h5"
            job = SOURCE_DIR / f"config/{name}.toml"
            self.assertIn(f"{store} has all", self.psphunt("verify", job, *claim, "--zero-base", "pass", "--store", store).stdout)

    def test_a_store_is_used_only_where_it_implies_the_claim(self):
        stores = {
            "fermat.h5": "--test fermat --bases 2 --to 1e6",
            "strong.h5": "--bases 4 --to 1e6 --trial-limit 7",
            "window.h5": "--bases 3 --from 5e5 --to 3e6 --zero-base pass",
            "lucas.h5": "--test lucas --to 1e6",
            "factors.h5": "--bases 5 --to 1e6 --factors 2",
        }
        for name, question in stores.items():
            self.psphunt("search", *question.split(), "--store", name)
        known = [word for name in stores for word in ("--known", name)]
        for claim, used in {
            "--bases 2 --to 1e6": ["fermat.h5"],
            "--test euler --bases 2,4094 --to 2e6 --trial-limit 11": ["fermat.h5"],
            "--test fermat --bases 2,4096,1905 --to 1e6 --zero-base fail": ["fermat.h5"],
            "--bases 4,1024 --to 1e6 --trial-limit 11": ["strong.h5"],
            "--bases 4 --to 1e6 --trial-limit 5": [],
            "--test euler --bases 4 --to 1e6 --trial-limit 7": [],
            "--bases 3 --to 2e6": ["window.h5"],
            "--bases 3 --to 4e6": [],
            "--test strong-lucas --to 1e6": ["lucas.h5"],
            "--test lucas --zero-symbol skip --to 1e6": [],
            "--bases 5 --to 1e6": [],
        }.items():
            searched = self.verdict(*claim.split(), "--afresh")
            filtered = self.verdict(*claim.split(), "--afresh", *known)
            self.assertEqual(filtered["rungs"][0]["known"], used, claim)
            self.assertEqual(filtered["counterexamples"], searched["counterexamples"], claim)
            self.assertEqual(filtered["count"], searched["count"], claim)
            self.assertGreater(searched["count"], 0, claim)

    def test_a_hashed_rung_is_filtered_with_the_divisors_of_its_bases(self):
        routine = {"rungs": [{"below": 20000, "bases": [4], "hash": "n % 3", "table": [[4096], [341 * 2047], [4095 * 85]]}]}
        self.psphunt("search", "--bases", 4, "--to", 30000, "--store", "a.h5")
        self.assertIn(2047, model_counterexamples(routine))
        self.assertEqual(self.wrong_numbers(self.write(routine), "--known", "a.h5"), model_counterexamples(routine))

    def test_a_plain_list_needs_a_statement(self):
        listed = self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "1e7").stdout
        self.write("Pseudoprimes\r\n" + listed.replace("\n", "\r\n"), "list.txt")
        claim = ["--bases", "2,3", "--to", "1e7", "--known", "list.txt"]
        self.assert_refused("verify", *claim, naming="is not Feitsma's list: it has 750 numbers")
        self.assert_refused("verify", *claim, "--complete-for", "bases=2 to=1e7", naming="341 is not among")
        self.assert_refused("verify", *claim, "--complete-for", "test=fermat bases=2 trial_limit=3 to=1e7", naming="561 is not among")
        self.assert_refused("verify", *claim, "--complete-for", "base 2", naming="a statement such as")
        verdict = self.verdict(*claim, "--complete-for", "test=fermat bases=2 to=1e7")
        self.assertEqual(verdict["counterexamples"], self.verdict(*claim[:4])["counterexamples"])
        self.assertIn("list.txt is complete on the user's word.", verdict["rungs"][0]["relies_on"])
        self.assertTrue(verdict["rungs"][0]["rests_on_a_list"])
        right = ["--bases", "2,3,5", "--to", "1e7", "--known", "list.txt", "--complete-for", "test=fermat bases=2 to=1e7"]
        for arguments in (right, [self.write({"rungs": [{"to": "1e7", "bases": [2, 3, 5]}]}), *right[4:]]):
            self.assertIn("The claim holds if the list that it relies on is complete", self.psphunt("verify", *arguments).stdout)
        self.write(listed + "oops\n", "list.txt")
        self.assert_refused("verify", *claim, "--complete-for", "test=fermat bases=2 to=1e7", naming="line 751")

    def test_an_empty_list_is_a_list(self):
        claim = ["--bases", 2, "--known", self.write("", "list.txt"), "--to"]
        self.assertEqual(self.verdict(*claim, 2000, "--complete-for", "bases=2 to=2000")["rungs"][0]["known"], ["list.txt"])
        self.assert_refused("verify", *claim, 3000, "--complete-for", "bases=2 to=3000", naming="it is empty, and so lacks 2047")
        self.assert_refused("verify", *claim, 3000, naming="it has 0 numbers")
        self.assert_refused("verify", self.write('known = "list.txt"\nbases = 2\nto = 9\n'), naming="an empty file")

    def test_the_carmichael_numbers_are_filtered_out_of_those_to_base_2(self):
        self.psphunt("search", "--test", "fermat", "--bases", 2, "--to", "1e6", "--store", "a.h5")
        verdict = self.verdict("--test", "carmichael", "--to", "1e6", "--known", "a.h5")
        self.assertEqual([verdict["count"], verdict["rungs"][0]["known"]], [43, ["a.h5"]])


class Vectors(RoutineTest):
    def test_they_are_true_and_catch_each_slip(self):
        table = [[7], [5]]
        rungs = [
            {"below": 2047, "bases": [2]},
            {"below": 20000, "bases": [2], "hash": "n >> 1 & 1", "table": table},
            {"below": 1373653, "bases": [2, 3]},
            {"below": 9080191, "bases": [31, 73]},
        ]
        vectors = self.vectors(self.write({"trial_limit": 5, "rungs": rungs}))
        # These bases are right below 3e24.
        bases = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
        for n, (prime, _) in vectors.items():
            self.assertEqual(prime, n in bases or (n > 1 and all(passes("strong", n, base) for base in bases)), n)
        for n in (0, 1, 2, 25, 49, 31, 73, 2046, 2047, 2053, 1373653, 1093**2, 5459, 2**32 - 5, 2**32 + 15, 2**64 - 59, 2**64 + 13):
            self.assertIn(n, vectors)
        self.assertIn("past the last bound", vectors[9080191][1])
        self.assertIn("the least composite beyond", vectors[9080191][1])

        def slips(changed):
            routine = {"trial_limit": 5, "rungs": changed}
            return [n for n, (prime, _) in vectors.items() if n % 2 and 1 < n < 9080191 and model_calls_prime(routine, n) != prime]

        self.assertEqual(slips(rungs), [])
        for i, rung in enumerate(rungs):
            for base in rung["bases"]:
                fewer = {**rung, "bases": [other for other in rung["bases"] if other != base]}
                self.assertTrue(slips([*rungs[:i], fewer, *rungs[i + 1 :]]), fewer)
        for row in range(2):
            self.assertTrue(slips([rungs[0], {**rungs[1], "table": [*table[:row], [], *table[row + 1 :]]}, *rungs[2:]]), row)

    def test_each_half_of_baillie_psw_is_met_at_any_height(self):
        vectors = self.vectors("--test", "baillie-psw", "--from", "2^63", "--below", "2^64")
        for half in ("only base 2", "only the Lucas test"):
            n = next(n for n, (_, why) in vectors.items() if half in why)
            self.assertTrue(2**63 < n < 2**64)
            self.assertIn("half", self.psphunt("check", n).stdout)


class PublishedTables(RoutineTest):
    FORISEK_32 = "h = (n ^ n >> 16) * 0x45d9f3b; h = (h ^ h >> 16) * 0x45d9f3b; (h ^ h >> 16) & 255"

    def published(self, table, trial_limit=0, **rung):
        path = self.reference_file(f"witness_tables/{table}.txt")
        return self.write({"trial_limit": trial_limit, "rungs": [{**rung, "table": str(path)}]})

    @long_test
    def test_the_published_tables_for_32_bits(self):
        self.assertEqual(self.wrong_numbers(self.published("fj32_256", 7, to=4296595241, hash=self.FORISEK_32)), [4296595241])
        cut = "h = u32((n ^ n >> 16) * 0x45d9f3b); h = u32((h ^ h >> 16) * 0x45d9f3b); (h ^ h >> 16) & 255"
        routine = self.published("fj32_256", 11, below="2^32", hash=cut)
        verdict = self.verdict(routine, "--zero-base", "fail", "--from", 121)
        self.assertEqual([verdict["count"], verdict["counterexamples"][0]["n"]], [2082, "703"])
        # One more passes where a base that is 0 mod n is skipped: 7061 gets itself as its base.
        self.assertEqual(set(self.wrong_numbers(routine, "--below", 8000)) - {int(each["n"]) for each in verdict["counterexamples"]}, {7061})
        self.psphunt("verify", self.published("berg32", below="2^32", hash="u32(n * 0xad625b89) >> 24"))

    @long_test
    def test_the_published_tables_with_base_2(self):
        self.psphunt("verify", self.published("hurchalla44_3", below="2^44", bases=[2], hash="u16(n) >> 12"))
        self.psphunt("search", "--bases", 2, "--to", "1e13", "--store", "two.h5")
        forisek = "h = (n ^ n >> 32) * 0x45d9f3b3335b369; h = (h ^ h >> 32) * 0x3335b36945d9f3b; (h ^ h >> 32) & 16383"
        for table, rung in {
            "fj64_16k": {"trial_limit": 7, "hash": forisek},
            "berg64": {"from": "2^32", "hash": "u32(n * 0xad625b89) >> 18"},
            "flint35_32768": {"from": "2^32", "hash": "u32(n * 541578969) >> 17", "except_shapes": [*range(2, 10), 12]},
        }.items():
            self.psphunt("verify", self.published(table, to="1e13", bases=[2], **rung), "--known", "two.h5")
