"""The pages of `report` and `compare`, in a real browser with no network."""

import functools
import resource
import shutil
import unittest

import h5py
import numpy as np
from harness import ProgramTest
from stores import forged, make_up_records, replace_column

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
except ImportError:
    webdriver = None

MARKUP = '<img src=x onerror="document.title=1"></title><script>x</script> & ψ'

# What a reader would see as broken: a plot's part outside its frame or on top of another label, or a page too wide.
LAYOUT_FAULTS = """
const faults = [];
if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
for (const svg of document.querySelectorAll('svg')) {
  const frame = svg.getBoundingClientRect(), labels = [];
  if (/nan|inf/i.test(svg.innerHTML)) faults.push('a coordinate is no number');
  for (const part of svg.querySelectorAll('text, rect, circle, polyline')) {
    const box = part.getBoundingClientRect();
    if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 ||
        box.bottom > frame.bottom + 1) faults.push('outside: ' + part.outerHTML.slice(0, 80));
    if (part.tagName != 'text') continue;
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

    def open_page(self):
        self.browser.get((self.folder / "page.html").as_uri())
        for width in (500, 1280):
            self.browser.set_window_size(width, 900)
            self.assertEqual(self.browser.execute_script(LAYOUT_FAULTS), [])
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
        self.assertEqual(self.texts("#counts td")[:4], ["2", "22", "1.79", "1251"])
