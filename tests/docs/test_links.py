"""Every relative link, anchor and back-quoted repository path in README.md and docs/ must exist."""

import re
from pathlib import Path
from urllib.parse import unquote

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOLDERS = (".ci", ".github", "algorithms", "cmake", "docs", "examples", "generators", "harness", "results", "scripts",
           "tests")
CODE_SPAN = re.compile(r"`([^`]+)`")


def prose_of(page):
    """The page without its fenced blocks, which may name files that the reader creates."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """The anchors that GitHub gives the headings. A repeated heading gets -1, -2, and so on."""
    names = [re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
             for heading in re.findall(r"^#+ (.*)", prose_of(page), flags=re.MULTILINE)]
    return {f"{name}-{names[:i].count(name)}" if name in names[:i] else name for i, name in enumerate(names)}


def link_works(page, link):
    path, _, anchor = unquote(link).partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or target.suffix != ".md" or anchor in anchors_of(target))


def broken_links(page):
    links = re.findall(r"\]\(([^)\s]+)[^)]*\)", CODE_SPAN.sub("code", prose_of(page)))
    return [link for link in links if not re.match(r"[a-z]+:", link) and not link_works(page, link)]


def is_missing_path(word):
    """A path starts at a top folder, or is the tail of the path of a C++ file, such as ranges/kd_tree.hpp.

    An include's prefix geobound/ is dropped. A part in capitals, as in harness/families/NAME/, stands for any name.
    """
    path = word.removeprefix("geobound/")
    pattern = re.sub(r"\b[A-Z]{2,}\b", "*", path).rstrip("/")
    if "/" not in path:
        return False
    if path.split("/")[0] in FOLDERS:
        return not any(ROOT.glob(pattern))
    if path.endswith((".hpp", ".cpp")) and not path.startswith(("/", "out/", "build/")):
        return not any(any((ROOT / folder).rglob(pattern)) for folder in FOLDERS)
    return False


def missing_paths(page):
    words = re.findall(r"[\w./*-]+", " ".join(CODE_SPAN.findall(prose_of(page))))
    return [word for word in words if is_missing_path(word)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_anchors_exist(page):
    assert broken_links(page) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_quoted_paths_exist(page):
    assert missing_paths(page) == []


def test_faults_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("""# The `first` heading
[a](#the-first-heading) [b](page.md) [`c`](gone.md) [d](page.md#gone) [e](https://example.org) `f[0](g)`
`scripts/test --help` `scripts/gone` `harness/families/NAME/` `ranges/kd_tree.hpp` `intervals/kd_tree.hpp` `stab/short`
`#include <geobound/algorithms/gone.hpp>`
```sh
# gone
```
""")
    assert broken_links(page) == ["gone.md", "page.md#gone"]
    assert missing_paths(page) == ["scripts/gone", "intervals/kd_tree.hpp", "geobound/algorithms/gone.hpp"]
