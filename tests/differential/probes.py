"""Small random scripts, made from the templates in `singular.txt` and `m2.txt`.

A file has sections such as `[poly]`, with one template on each line. `<poly>` in a template stands for a template of
that section, and `<poly:a>` for the same text wherever it occurs in that template. Deep down a hole takes a template of
`[plain poly]`, if there is such a section. A probe is a line of `[ring]`, and a line of `[show poly]` with a
template in place of `<it>`. It defines `I`, and ` ;; ` ends a line in it.
"""

import re
from pathlib import Path
from random import Random

from cases import Case, Cut, System

# Deeper expressions make ideals whose bases take too long.
DEPTH = 2
HOLE = re.compile(r"<([a-z][a-z ]*)(:\w)?>")

Sections = dict[str, list[str]]


def read_sections(system: System) -> Sections:
    text = Path(__file__).with_name(f"{system}.txt").read_text()
    parts = re.split(r"^\[([a-z ]+)\]$", text, flags=re.MULTILINE)
    return {name: body.strip().splitlines() for name, body in zip(parts[1::2], parts[2::2], strict=True)}


def fill(template: str, sections: Sections, depth: int, random: Random) -> str:
    shared: dict[str, str] = {}

    def filling(hole: re.Match[str]) -> str:
        is_plain = depth >= DEPTH or (depth > 0 and random.random() < 0.7)
        choices = sections.get(f"plain {hole[1]}" if is_plain else hole[1]) or sections[hole[1]]
        text = fill(random.choice(choices), sections, depth + 1, random)
        return shared.setdefault(hole[0], text) if hole[2] else text

    return HOLE.sub(filling, template)


def generate(system: System, count: int, seed: int) -> list[Case]:
    """Every template of a section with a `[show …]` section has its turn, and so has every whole script.

    Each probe has a generator of its own, so that a new template leaves the cached answers to the others valid.
    """
    sections = read_sections(system)
    shown = [name.removeprefix("show ") for name in sections if name.startswith("show ")]
    turns = [(kind, template) for kind in shown for template in sections[kind]]
    cases = []
    for number in range(count):
        kind, template = turns[number % len(turns)]
        random = Random(f"{seed} {number // len(turns)} {template}")
        body = random.choice(sections[f"show {kind}"]).replace("<it>", fill(template, sections, 1, random))
        lines = [random.choice(sections["ring"]), *fill(body, sections, 1, random).split(" ;; ")]
        cases.append(Case(system, f"probe {number}", "probes", tuple(lines), (Cut(len(lines), "I"),)))
    return cases
