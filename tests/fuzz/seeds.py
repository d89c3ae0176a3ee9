#!/usr/bin/env python3
"""Writes the probes of the differential test into FOLDER/corpus, and their words into FOLDER/words, for libFuzzer."""

import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "differential"))
import probes

PROBES_FOR_A_SYSTEM = 400
OTHER_FORMATS = [
    "x,y\n7\nx^2-3*y,\ny^2+1/2\n",
    "i1 : R = GF(4)[x]\n\no1 = R\n\ni2 : I = ideal(x^2-a) -- c\n",
    '{"schema":1,"ring":{"characteristic":"3","parameters":["a"],"minpoly":"a^2+1","variables":["x"],"order":"dp"},'
    '"components":[{"rur":{"polynomial":"T-a","numerators":["a"]}},{"prime":["x"]}]}',
]

folder = Path(sys.argv[1])
(folder / "corpus").mkdir(parents=True, exist_ok=True)
cases = probes.generate("singular", PROBES_FOR_A_SYSTEM, 0) + probes.generate("m2", PROBES_FOR_A_SYSTEM, 0)
scripts = [case.script(case.cuts[0]) for case in cases] + OTHER_FORMATS
for number, script in enumerate(scripts):
    (folder / "corpus" / f"seed-{number}").write_text(script)
words = {*re.findall(r"[A-Za-z]{2,}|[-+*/^=<>|#:.]+", " ".join(scripts)), "0", "-1", "2147483647", "()", "{}"}
(folder / "words").write_text("".join(f'"{word}"\n' for word in sorted(words)))
