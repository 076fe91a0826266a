"""The pages of `report` and `compare`, in a real browser with no network."""

import functools
import resource
import shutil
import unittest

import h5py
import numpy as np
from harness import ProgramTest
from stores import forged, make_up_records, replace_column
from textbook import TESTS

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
except ImportError:
    webdriver = None

PHONE_WIDTH = 360
IS_SHOWN = "node.getBoundingClientRect().width > 0"
MARKUP = '<img src=x onerror="document.title=1"></title><script>x</script> & ψ'

# What a reader would see as broken: a plot's part outside its frame or on top of another label, text too small
# to read, rows hidden in a box, or a page too wide.
LAYOUT_FAULTS = """
const faults = [];
if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
for (const box of document.querySelectorAll('.scroll')) {
  if (box.scrollHeight > box.clientHeight) faults.push('a table scrolls up and down');
}
for (const svg of document.querySelectorAll('.plot > svg')) {
  const frame = svg.getBoundingClientRect(), labels = [];
  if (/nan|inf/i.test(svg.innerHTML)) faults.push('a coordinate is no number');
  for (const part of svg.querySelectorAll('text, rect, circle, polyline, path')) {
    if (getComputedStyle(part).fontSize == '0px') continue;
    const box = part.getBoundingClientRect();
    if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 ||
        box.bottom > frame.bottom + 1) faults.push('outside: ' + part.outerHTML.slice(0, 80));
    if (part.tagName != 'text') continue;
    if (parseFloat(getComputedStyle(part).fontSize) * part.getScreenCTM().a < 11 && !part.hasAttribute('transform'))
      faults.push('too small: ' + part.textContent);
    if (labels.some(other => box.left + 1 < other.right && other.left + 1 < box.right && box.top + 2 < other.bottom &&
                             other.top + 2 < box.bottom)) faults.push('overlap: ' + part.textContent);
    labels.push(box);
  }
}
return faults;
"""


class OutputTest(ProgramTest):
    def test_a_report_never_takes_the_place_of_a_store(self):
        self.psphunt("search", "--bases", "2", "--to", "3000", "--store", "s.h5")
        self.assert_refused("report", "s.h5", "--output", "s.h5", naming="would be lost")
        self.assert_refused("report", "s.h5", "--output", ".", naming="not the name of a file")
        self.assertEqual(self.numbers("query", "s.h5"), [2047])
        self.assertIn("23 · 89", self.psphunt("report", "s.h5", "--output", "-").stdout)

    def test_a_failed_write_leaves_the_page_that_was_there(self):
        page = self.folder / "page.html"
        page.write_text("before")
        limit = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (1000, 1000))
        done = self.psphunt("compare", "--bases", "2", "--to", "1000", "--output", page, expect=4, preexec_fn=limit)
        self.assertIn("File too large", done.stderr)
        self.assertEqual((list(self.folder.iterdir()), page.read_text()), ([page], "before"))


@unittest.skipUnless(webdriver and shutil.which("chromedriver"), "needs chromium-driver and python3-selenium")
class BrowserTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        # Chromium's sandbox does not start as root. No name resolves, so nothing can leave the machine.
        for flag in ["--headless", "--no-sandbox", "--disable-dev-shm-usage", "--disable-gpu"]:
            options.add_argument(flag)
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
        options.add_argument("--disable-background-networking")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)", selector
        )

    def set_width(self, width):
        # A window cannot be as narrow as a phone.
        metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def count(self, selector, condition):
        script = f"return [...document.querySelectorAll(arguments[0])].filter(node => {condition}).length"
        return self.browser.execute_script(script, selector)

    def open_page(self):
        self.browser.get((self.folder / "page.html").as_uri())
        for width in (PHONE_WIDTH, 700, 1280):
            self.set_width(width)
            self.assertEqual(self.browser.execute_script(LAYOUT_FAULTS), [], width)
        self.assertEqual(self.texts("script, [src], [href]"), [])
        self.assertEqual(self.browser.get_log("browser"), [])

    def search(self, *args):
        self.psphunt("search", *args, "--store", "s.h5")

    def open_report(self):
        self.psphunt("report", "s.h5", "--output", "page.html")
        self.open_page()

    def test_no_finds(self):
        self.search("--bases", "2,7,61", "--to", "1e6")
        self.open_report()
        self.assertEqual(self.texts(".complete"), ["Complete"])
        self.assertIn("there are no strong pseudoprimes to bases 2, 7, 61", self.texts(".claim")[0])
        self.assertEqual(self.texts("#growth, #finds table"), [])
        self.assertTrue(self.texts("#work rect"))

    def test_one_find(self):
        self.search("--bases", "primes:4", "--to", "3215031751")
        self.open_report()
        self.assertEqual(self.texts("#finds td")[:3], ["1", "3215031751", "151 · 751 · 28351"])
        self.assertEqual(len(self.texts("#growth circle")), 1)
        self.assertEqual(self.texts("#survival rect"), ["all: 1", "+11: 0"])
        self.assertEqual(self.texts("#theorems li"), self.info("s.h5")["theorems"])

    def test_counts_by_test_and_survivors_are_the_published_ones(self):
        self.search("--test", "fermat", "--bases", "2", "--to", "1e7")
        self.open_report()
        self.assertLess({"fermat: 750", "euler-jacobi: 375", "strong: 162"}, set(self.texts("#growth .legend span")))
        self.assertEqual(self.texts("#survival rect")[:3], ["all: 750", "+3: 187", "+5: 95"])
        self.assertEqual(self.texts("dt"), [*TESTS, "Carmichael number"])

        self.assertEqual((self.count("#finds tr", IS_SHOWN), self.texts("summary")), (51, ["Show all 750 rows"]))
        self.browser.find_element("css selector", "summary").click()
        self.assertEqual(self.count("#finds tr", IS_SHOWN), 751)

    def test_a_million_finds_from_a_thousand_ranks(self):
        self.search(
            "--test", "fermat", "--bases", "2", "--to", "1e5", "--engine", "sieve", "--tuning", "intervals=1000"
        )
        with forged(self.folder / "s.h5") as file:
            make_up_records(file, 1_000_000)
            file["segments/0"].attrs.modify("to", np.array((0, 10**14), file["segments/0"].attrs["to"].dtype))
            for name, column in list(file["contributors"].items()):
                replace_column(file["contributors"], name, np.repeat(column[:1], 1000))
            file["contributors/rank"][:] = file["segments/0/units/contributor"][:] = np.arange(1000)
        self.open_report()
        self.assertEqual(len(self.texts("#finds tr")), 2001)
        self.assertIn("The first 2,000 of 1,000,000", self.texts("#finds .note")[0])
        self.assertLess((self.folder / "page.html").stat().st_size, 1_500_000)

    def test_a_window_at_a_great_height(self):
        psi13 = 3317044064679887385961981
        self.search("--bases", "primes:13", "--from", psi13, "--to", psi13 + 10, "--engine", "sieve")
        self.open_report()
        self.assertIn(f"bound − {psi13 - 1}", self.texts("#growth text"))

    def test_an_unfinished_store_says_so(self):
        self.search(
            "--test", "carmichael", "--to", "1e6", "--engine", "sieve", "--tuning", "intervals=4", "--shard", "1/2"
        )
        self.open_report()
        self.assertEqual(self.texts(".complete, .incomplete"), ["Incomplete"])
        self.assertIn("shard 2/2", self.texts("header li")[0])
        [text] = self.texts("body")
        self.assertNotRegex(text, "The least is|none is left")
        self.assertIn("of the finds so far", text)

    def test_a_title_and_a_host_name_stay_text(self):
        self.search("--bases", "2", "--to", "1e4", "--title", MARKUP)
        with forged(self.folder / "s.h5") as file:
            replace_column(file["contributors"], "host", np.array([MARKUP.encode()], h5py.string_dtype(length=99)))
        self.open_report()
        self.assertEqual([self.browser.title, *self.texts("h1"), self.texts("#work td")[0]], [MARKUP] * 3)

    def test_a_comparison(self):
        self.psphunt("compare", "--bases", "2..20", "--to", "10000", "--above-base", "--output", "page.html")
        self.open_page()
        self.assertEqual(len(self.texts("#shares rect")), 4 * 19)
        self.assertIn("fermat, base 8: 1299", self.texts("#reported circle"))
        self.assertEqual(self.texts("#counts th"), 3 * ["base", *TESTS])
        first_rows = "2 22 14 12 5  2 1.79 1.14 0.98 0.41  2 1251 1243 1241 1234"
        self.assertEqual(self.texts("#counts tr:nth-child(2) td"), first_rows.split())
        self.assertEqual(self.texts("dt"), [*TESTS, "Carmichael number"])
        self.assertEqual(self.count("#shares text[style]", IS_SHOWN), 19)

        self.set_width(PHONE_WIDTH)
        self.assertEqual(self.count("#shares text[style]", IS_SHOWN), 10)
        self.assertEqual(self.count("#counts tr", IS_SHOWN), 3 * 20)
        self.assertEqual(self.count(".scroll", "node.scrollWidth > node.clientWidth"), 0)

    def test_a_comparison_of_lucas_tests_with_long_bases(self):
        tests = "baillie-psw,fermat+extra-strong-lucas,fibonacci"
        self.psphunt("compare", "--test", tests, "--bases", "2^64-9..2^64-1", "--to", "1000", "--output", "page.html")
        self.open_page()
        self.assertEqual(self.count(".scroll", "node.scrollWidth > node.clientWidth"), 0)
        definitions = dict(zip(self.texts("dt"), self.texts("dd"), strict=True))
        self.assertLess({"strong", "fermat", "strong-lucas", "lucas", "rule selfridge", "rule baillie"}, set(definitions))
        self.assertEqual(definitions["fibonacci"], "n must pass lucas (P = 1, Q = -1).")
        self.assertIn("both strong to base 2 and strong-lucas (rule selfridge)", definitions["baillie-psw"])

    def test_the_liars(self):
        self.psphunt("compare", "--liars", "--to", "1e5", "--output", "page.html")
        self.open_page()
        for test in TESTS:
            self.assertEqual((len(self.texts(f"#{test} circle.ring")), len(self.texts(f"#{test} .level"))), (16, 2))
        self.assertEqual(self.texts("#fermat circle.ring")[0], "561 = 3 · 11 · 17: 320 of 560 bases lie")

        # 9 has exactly the greatest share that the strong test allows, so its dot lies on the lower line.
        def heights(selector, attribute):
            nodes = self.browser.find_elements("css selector", selector)
            return [float(node.get_dom_attribute(attribute)) for node in nodes]

        quarter, half = heights("#strong .level", "y1")
        self.assertEqual(min(heights("#strong circle", "cy")), quarter)
        self.assertTrue(half < min(heights("#euler-jacobi circle.ring", "cy")) < quarter)
        self.assertLess(min(heights("#fermat circle.ring", "cy")), half)
        self.assertLess((self.folder / "page.html").stat().st_size, 500_000)
