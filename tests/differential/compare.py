#!/usr/bin/env python3
"""Compares the ideals that zdecomp reads from scripts with those that Singular and Macaulay2 compute from them.

The scripts are generated probes, and the examples that are installed with the two systems. A difference is silent if
zdecomp gives another ideal and no warning. The exit code is 1 if there is one, or if nothing could be compared.
"""

import argparse
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import installed
import peers
import probes
from cases import Case

Reply = dict[str, Any]

# These warnings do not say that the ideal may differ from the system's.
NO_EXCUSE = re.compile(
    "generic values|other calls|is taken to leave|as in Singular(?! before)|changes bases but no ideal"
)


def batch(zdecomp: str, jobs: list[tuple[list[str], str]]) -> list[Reply]:
    lines = "".join(json.dumps({"args": words, "input": text}) + "\n" for words, text in jobs)
    argv = [zdecomp, "batch", "--threads", "1", "--timeout", "3"]
    done = subprocess.run(argv, input=lines, capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def as_result(ring: Reply, answer: peers.Answer) -> str:
    """The system's generators as a stored result in zdecomp's ring, which zdecomp reads without evaluating a script."""
    return json.dumps({"schema": 1, "proof": "proven", "ring": ring, "basis": answer.generators or ["0"]})


def verdict(ours: Reply, theirs: Reply, answer: peers.Answer) -> str:
    def bare(names: list[str]) -> list[str]:
        return sorted(re.sub(r"[ (){}]", "", name) for name in names)

    ring = ours["ring"]
    is_same_ring = ring["characteristic"] == answer.characteristic and bare(ring["variables"]) == bare(answer.variables)
    if is_same_ring and theirs.get("error", {}).get("code") == 3:
        return "too slow to compare"
    if is_same_ring and theirs.get("basis") == ours["basis"]:
        return "equal"
    return "SILENT DIFFERENCE" if all(map(NO_EXCUSE.search, ours["warnings"])) else "different, with a warning"


def compare(cases: list[Case], args: argparse.Namespace) -> Counter[str]:
    """The systems are asked only about the cuts that zdecomp reads, since a refusal is never a wrong ideal."""
    cuts = [(case, cut) for case in cases for cut in case.cuts]
    replies = batch(args.zdecomp, [(["gb", "--dialect", case.system], case.script(cut)) for case, cut in cuts])
    ours = {peers.key(case, cut): reply for (case, cut), reply in zip(cuts, replies, strict=True)}
    asked = [
        replace(case, cuts=tuple(cut for cut in case.cuts if "basis" in ours[peers.key(case, cut)])) for case in cases
    ]
    answers = peers.answers([case for case in asked if case.cuts], args.cache)
    both = [tag for tag, reply in ours.items() if "basis" in reply and tag in answers]
    jobs = [(["gb"], as_result(ours[tag]["ring"], answers[tag])) for tag in both]
    theirs = dict(zip(both, batch(args.zdecomp, jobs), strict=True))
    counts: Counter[str] = Counter()
    for tag, (case, cut) in {peers.key(case, cut): (case, cut) for case, cut in cuts}.items():
        if tag in theirs:
            outcome = verdict(ours[tag], theirs[tag], answers[tag])
            detail = f"zdecomp: {ours[tag]['ring']['variables']} {ours[tag]['basis']}\nsystem: {answers[tag]}"
        elif "error" in ours[tag]:
            outcome = "refused" if ours[tag]["error"]["code"] in (2, 3) else "CRASH"
            detail = ours[tag]["error"]["message"]
        else:
            outcome, detail = "no answer from the system", ""
        counts[outcome] += 1
        if outcome.isupper() or outcome.startswith(args.show):
            print(f"== {outcome}: {case.name}\n{case.script(cut)[-1500:]}{detail[:1000]}\n")
    return counts


def count_loading(examples: list[Case], args: argparse.Namespace) -> None:
    chosen = list(filter(installed.decomposes, examples))
    jobs = [(["factor", "1", "--dialect", case.system], "\n".join(case.statements) + "\n") for case in chosen]
    loaded = 0
    for case, reply in zip(chosen, batch(args.zdecomp, jobs), strict=True):
        loaded += "error" not in reply
        if "error" in reply and args.show == "unloaded":
            print(f"== not loaded: {case.name}\n{reply['error']['message']}\n")
    print(f"examples that decompose an ideal: {loaded} of {len(chosen)} load")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("zdecomp")
    parser.add_argument("--systems", nargs="+", choices=["singular", "m2"], default=["singular", "m2"])
    parser.add_argument("--probes", type=int, default=1500, help="the number of probes for each system")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--examples", default="", help="a regular expression on `package:example`; '^$' takes none")
    parser.add_argument("--show", default="none", help="also print the cases with this outcome, or `unloaded`")
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir(), "zdecomp-differential.json"))
    args = parser.parse_args()
    # The systems run in sessions of their own, and are ended as this exception unwinds.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    args.zdecomp, args.cache = os.path.abspath(args.zdecomp), args.cache.resolve()
    total: Counter[str] = Counter()
    # Some examples write files.
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for system in args.systems:
            found = installed.singular_examples if system == "singular" else installed.m2_examples
            examples = (
                [case for case in found() if re.search(args.examples, case.name)] if args.examples != "^$" else []
            )
            for title, cases in [("probes", probes.generate(system, args.probes, args.seed)), ("examples", examples)]:
                counts = compare(cases, args)
                print(f"{system} {title}: {dict(counts.most_common())}", flush=True)
                total += counts
            count_loading(examples, args)
    compared = total["equal"] + total["different, with a warning"] + total["SILENT DIFFERENCE"]
    print(f"{compared} comparisons, {total['SILENT DIFFERENCE']} silent differences, {total['CRASH']} crashes")
    return 0 if compared and not total["SILENT DIFFERENCE"] and not total["CRASH"] else 1


if __name__ == "__main__":
    sys.exit(main())
