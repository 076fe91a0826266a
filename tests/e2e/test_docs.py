"""Runs the ```console blocks of the README and docs/.

A line that starts with "$ " is a command. It must exit 0, or N if it ends in "# exits N". The lines below it must be
among the lines it prints, in that order; "..." stands for anything. The commands of a page share a folder.
"""

import os
import re
import subprocess
from pathlib import Path

from harness import PATIENCE_SECONDS, PSPHUNT, SOURCE_DIR, ProgramTest, environment

ANY_RANK_COUNT = {"OMPI_MCA_rmaps_base_oversubscribe": "1", "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}


def examples_in(page):
    """Pairs of a command and the lines shown below it."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = example.splitlines()
            yield command, [line for line in shown if line.strip() not in ("", "...")]


def first_missing(shown, printed):
    remaining = iter(printed.splitlines())
    for line in shown:
        pattern = ".*".join(map(re.escape, line.rstrip().split("...")))
        if not any(re.fullmatch(pattern, candidate.rstrip()) for candidate in remaining):
            return line
    return None


class DocsTest(ProgramTest):
    def make_checkout_lookalike(self, name):
        folder = self.folder / name
        folder.mkdir()
        for linked in ("config", "jobs", "results"):
            (folder / linked).symlink_to(SOURCE_DIR / linked)
        (folder / "build").symlink_to(Path(PSPHUNT).parent)
        return folder

    def check_example(self, folder, command, shown):
        path = {"PATH": f"{Path(PSPHUNT).parent}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            env=environment({**path, **ANY_RANK_COUNT}),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        stated = re.search(r"# exits (\d+)$", command)
        self.assertEqual(done.returncode, int(stated[1]) if stated else 0, done.stdout)
        self.assertIsNone(first_missing(shown, done.stdout), done.stdout)

    def test_the_examples_print_what_they_show(self):
        count = 0
        for page in [SOURCE_DIR / "README.md", *sorted((SOURCE_DIR / "docs").glob("*.md"))]:
            folder = self.make_checkout_lookalike(page.stem)
            for command, shown in examples_in(page):
                count += 1
                with self.subTest(page=page.name, command=command):
                    self.check_example(folder, command, shown)
        self.assertGreater(count, 0)

    def test_the_links_lead_somewhere(self):
        for page in [SOURCE_DIR / "README.md", *(SOURCE_DIR / "docs").glob("*.md")]:
            for target in re.findall(r"\]\((?!\w+:|#)([\w./-]+\w)[#)]", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")
