"""Runs the `console` blocks of a page, and holds the page to what they print.

A line that starts with `$ ` is a command. The lines after it must be in its output, in that order,
with `…` for any text and numbers within 5%. A picture whose title is a path is a copy of that file.
With SOAPMAP_RENEW_DOCS=1 the page gets the new numbers and pictures instead.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest
from PIL import Image

RENEW = os.environ.get("SOAPMAP_RENEW_DOCS") == "1"
NUMBER = r"[-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?"
PICTURE = re.compile(r'!\[[^]]*\]\((\S+) "([^"]+)"\)')


def value(number):
    return float(number.replace("−", "-").replace(",", ""))


def pattern(shown):
    """Matches a line with the same words, and captures its numbers."""

    def words(text):
        return r"\s+".join(map(re.escape, re.split(r"\s+", text))).replace("…", ".*")

    return re.compile(f"({NUMBER})".join(map(words, re.split(NUMBER, shown.strip()))))


def as_printed(shown, printed):
    """Finds a line of the page among the printed ones, and returns it with their numbers."""
    match = next(filter(None, (pattern(shown).fullmatch(line.strip()) for line in printed)), None)
    assert match, f"not printed, or not in this order: {shown}"
    if not RENEW:
        expected = [value(number) for number in re.findall(NUMBER, shown)]
        assert list(map(value, match.groups())) == pytest.approx(expected, rel=0.05), match.string
    numbers = iter(match.groups())
    return re.sub(NUMBER, lambda _: next(numbers), shown)


def run(command, folder):
    done = subprocess.run(
        ["bash", "-c", f"exec 2>&1; {command}"], cwd=folder, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}"
    return done.stdout.splitlines()


def save_small(picture, path, width):
    """Keeps the repository small: a picture for the screen, in 256 colours."""
    with Image.open(picture) as image:
        small = image.convert("RGB")
    small.thumbnail((width, width), Image.Resampling.LANCZOS)
    palette = small.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2)
    small.quantize(palette=palette).save(path, optimize=True)  # dithers, so that scales stay smooth


def follow(page: Path, folder: Path):
    """Runs a page's commands in a folder. A block without one shows more of the last output."""
    lines, output, unread, in_block = page.read_text(encoding="utf-8").split("\n"), [], None, False
    for i, line in enumerate(lines):
        if line.startswith("```"):
            in_block, unread = line == "```console", iter(output)
        elif in_block and line.startswith("$ "):
            output = run(line[2:], folder)
            unread = iter(output)
        elif in_block and line != "…":
            lines[i] = as_printed(line, unread)
        elif picture := PICTURE.fullmatch(line):
            copy, source = page.parent / picture[1], folder / picture[2]
            assert source.is_file(), line
            if RENEW:
                save_small(source, copy, 1400 if source.stem == "findings" else 640)
    assert output, f"{page} has no commands"
    if RENEW:
        page.write_text("\n".join(lines), encoding="utf-8")
