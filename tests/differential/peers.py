"""Asks the real systems for the ideals at the cuts of scripts, many scripts to a process, and keeps their answers."""

import hashlib
import json
import os
import re
import signal
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import groupby
from pathlib import Path

from cases import Case, Cut

# Macaulay2 takes seconds to start, but slows down as its rings pile up.
CASES_IN_A_PROCESS = 250
SECONDS_FOR_A_PROCESS = 20
SECONDS_FOR_A_CASE = 2

SINGULAR_START = """
proc zdReport(string zdTag, ideal zdIdeal) {
  short = 0; string zdNames; string zdAll; ideal zdWhole = zdIdeal, ideal(basering);
  for (int zdK = 1; zdK <= nvars(basering); zdK++) { zdNames = zdNames + varstr(zdK) + ";"; }
  for (zdK = 1; zdK <= ncols(zdWhole); zdK++) { zdAll = zdAll + string(zdWhole[zdK]) + ";"; }
  print(newline + "@ideal " + zdTag + "|" + string(char(basering)) + "|" + zdNames + "|" + zdAll);
}
intvec zdOptions = option(get);
string zdKept; list zdNow; int zdI;
zdKept = "," + string(names(Top)) + ",";
"""
SINGULAR_RESET = """
zdNow = names(Top); degBound = 0; option(set, zdOptions);
for (zdI = 1; zdI <= size(zdNow); zdI++) {
  if (!find(zdKept, "," + zdNow[zdI] + ",") && defined(`zdNow[zdI]`)) {
    if (typeof(`zdNow[zdI]`) != "package" && typeof(`zdNow[zdI]`) != "proc") { kill `zdNow[zdI]`; }
  }
}
"""
M2_RESET = """
clearAll
zdReport = (zdTag, zdIdeal) -> (
  zdRing := ring zdIdeal; zdMap := id_zdRing;
  zdIsFlat := isField coefficientRing zdRing and isPolynomialRing ambient zdRing;
  if not zdIsFlat then (zdRing, zdMap) = flattenRing zdRing;
  zdAll := join(first entries zdMap gens zdIdeal, (ideal zdRing)_*);
  zdJoin := zdList -> concatenate apply(zdList, zdItem -> toString zdItem | ";");
  zdNames := zdJoin gens ring ideal zdRing;
  print concatenate(newline, "@ideal ", zdTag, "|", toString char zdRing, "|", zdNames, "|", zdJoin zdAll);
  zdIdeal);
alarm 10;
"""


@dataclass(frozen=True)
class Answer:
    characteristic: str
    variables: list[str]
    # These include the relations of a quotient ring.
    generators: list[str]


def key(case: Case, cut: Cut) -> str:
    return hashlib.sha256(case.script(cut).encode()).hexdigest()[:20]


def session(cases: list[Case]) -> str:
    is_singular = cases[0].system == "singular"
    library = f'LIB "{cases[0].group}";' if cases[0].group.endswith(".lib") else ""
    lines = [library, SINGULAR_START] if is_singular else []
    for case in cases:
        lines += [
            SINGULAR_RESET if is_singular else M2_RESET,
            'print(newline + "@case");' if is_singular else 'print "\\n@case"',
        ]
        for count, statement in enumerate(case.statements[: case.cuts[-1].count], 1):
            lines.append(statement)
            lines += [f'zdReport("{key(case, cut)}", {cut.expression});' for cut in case.cuts if cut.count == count]
    return "\n".join([*lines, "quit;" if is_singular else "exit 0", ""])


def output_within(seconds: int, argv: list[str], text: bytes) -> bytes:
    """What a process prints in that time. Its whole group is ended then, since Singular's parallel procedures fork."""
    pipe = subprocess.PIPE
    with subprocess.Popen(argv, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, start_new_session=True) as process:
        try:
            return process.communicate(text, timeout=seconds)[0]
        except subprocess.TimeoutExpired as expired:
            return expired.stdout or b""
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def run(cases: list[Case]) -> dict[str, Answer]:
    """The answers for the cuts that the system reaches with no error before them."""
    quiet_m2 = ["M2", "-q", "--silent", "--no-debug", "--no-prompts", "--no-readline", "--no-tty", "--print-width", "0"]
    argv = ["Singular", "-q", "-t", "--no-warn", "--no-shell"] if cases[0].system == "singular" else quiet_m2
    limit = SECONDS_FOR_A_PROCESS + SECONDS_FOR_A_CASE * len(cases)
    output = output_within(limit, argv, session(cases).encode())
    answers, has_failed = {}, False
    for line in output.decode(errors="replace").splitlines():
        has_failed = line != "@case" and (has_failed or re.match(r" *\? |.*:\d+:\d+.*error", line) is not None)
        if line.startswith("@ideal ") and line.endswith((";", "|")) and line.count("|") == 3 and not has_failed:
            tag, characteristic, variables, generators = line.removeprefix("@ideal ").split("|")
            answers[tag] = Answer(characteristic, variables.split(";")[:-1], generators.split(";")[:-1])
    return answers


def answers(cases: Iterable[Case], cache: Path) -> dict[str, Answer]:
    """The answers by the keys of their cuts. `cache` also remembers the cuts for which the system has none."""
    known = json.loads(cache.read_text()) if cache.exists() else {}
    missing = [case for case in cases if any(key(case, cut) not in known for cut in case.cuts)]
    for _, same in groupby(missing, lambda case: (case.system, case.group)):
        group = list(same)
        for start in range(0, len(group), CASES_IN_A_PROCESS):
            part = group[start : start + CASES_IN_A_PROCESS]
            known |= {key(case, cut): None for case in part for cut in case.cuts}
            known |= {tag: asdict(answer) for tag, answer in run(part).items()}
            cache.write_text(json.dumps(known))
    return {tag: Answer(**answer) for tag, answer in known.items() if answer}
