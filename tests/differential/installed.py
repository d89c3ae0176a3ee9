"""The examples that are installed with Singular and Macaulay2. They are read from the installation at each run."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from cases import Case, Cut

SINGULAR_DECOMPOSES = re.compile(r"\b(?:(?:primdec|minAss|absPrimdec|equidim)\w*|modPrimdecGTZ|assPrimes|zerodec)\s*\(")
M2_DECOMPOSES = re.compile(
    r"\b(?:primaryDecomposition|minimalPrimes|minprimes|decompose|associatedPrimes|ass)\b(?!\s*[,)])"
)
# An echo would mix the input with the answers, and a pause would swallow the next statement.
DISTURBS_SESSION = re.compile(r"echo\s*=|pause\s*\(")


def output_of(argv: list[str], text: str) -> str:
    return subprocess.run(argv, input=text, capture_output=True, text=True, timeout=120, check=True).stdout


def singular_statements(text: str) -> Iterator[str]:
    """The statements of the block whose opening brace `text` starts with, without comments."""
    depth, statement = 0, ""
    for match in re.finditer(r'"(?:\\.|[^"\\])*"|//[^\n]*|/\*.*?\*/|.', text, re.DOTALL):
        token = match.group()
        depth += (token in "({") - (token in ")}")
        if depth == 0:
            return
        if match.start() > 0 and not token.startswith(("//", "/*")):
            statement += token
        if depth == 1 and token in ";}":
            yield statement.strip()
            statement = ""


def singular_examples() -> Iterator[Case]:
    search_path = output_of(["Singular", "-q"], 'system("SingularLib"); quit;').strip()
    folder = next(folder for folder in map(Path, search_path.split(":")) if (folder / "primdec.lib").exists())
    for library in sorted(folder.glob("*.lib")):
        text = library.read_text(encoding="latin-1")
        for example in re.finditer(r"^example\s*(?=\{)", text, re.MULTILINE):
            procedures = re.findall(r"^(static\s+)?proc\s+(\w+)", text[: example.start()], re.MULTILINE)
            # A static procedure cannot be called from a script.
            if not procedures or procedures[-1][0]:
                continue
            statements = [own for own in singular_statements(text[example.end() :]) if not DISTURBS_SESSION.match(own)]
            statements.insert(0, f'LIB "{library.name}";')
            declarations = [re.match(r"ideal\s+([A-Za-z]\w*)\s*=", statement) for statement in statements]
            cuts = [Cut(count, found[1]) for count, found in enumerate(declarations, 1) if found]
            name = f"{library.name}:{procedures[-1][1]}"
            yield Case("singular", name, library.name, tuple(statements), tuple(cuts))


def m2_inputs(transcript: str) -> Iterator[tuple[str, bool]]:
    """Each input of a session, and whether its value is an ideal."""
    for block in re.split(r"^(?=i+\d+ : )", transcript, flags=re.MULTILINE)[1:]:
        first, *rest = block.split("\n")
        indent = first.index(":") + 2
        lines = [first[indent:]]
        for line in rest:
            if not line.startswith(" " * indent) or not is_open("\n".join(lines)):
                break
            lines.append(line[indent:])
        if lines[0].strip():
            yield "\n".join(lines), re.search(r"^o+\d+ : (?:Monomial)?Ideal of", block, re.MULTILINE) is not None


def is_open(text: str) -> bool:
    """Whether Macaulay2 would ask for another line."""
    code = re.sub(r'"(?:\\.|[^"\\])*"|--[^\n]*', " 0 ", re.sub(r"--[^\n]*", "", text)).rstrip()
    is_unbalanced = sum(map(code.count, "([{")) > sum(map(code.count, ")]}")) or '"' in code
    return (
        is_unbalanced or not code or re.search(r"(?:[-+/^=>|,:]|(?<!_)\*|\b(?:do|list|then|else))$", code) is not None
    )


def m2_examples() -> Iterator[Case]:
    prefix = Path(output_of(["M2", "-q", "--silent", "-e", "print prefixDirectory; exit 0"], "").strip())
    for path in sorted(prefix.glob("share/doc/Macaulay2/*/example-output/*.out")):
        package = path.parent.parent.name
        inputs = list(m2_inputs(path.read_text(errors="replace")))
        statements = (f'needsPackage "{package}"' if package != "Macaulay2Doc" else "", *(text for text, _ in inputs))
        cuts = [Cut(count, "oo") for count, (_, is_ideal) in enumerate(inputs, 2) if is_ideal]
        yield Case("m2", f"{package}:{path.stem}", package, statements, tuple(cuts))


def decomposes(case: Case) -> bool:
    """Whether the example decomposes an ideal, draws nothing at random, and has a commutative ring over a field."""
    text = re.sub(r'--[^\n]*|"(?:\\.|[^"\\])*"', "", "\n".join(case.statements))
    if case.system == "singular":
        asks, foreign = SINGULAR_DECOMPOSES, r"\b(?:integer|real|complex|module|nc_algebra|[dDlwW]s)\b"
    else:
        asks, foreign = M2_DECOMPOSES, r"\bZZ\s*\[|\b(?:RR|CC)(?:_\d+)?\s*\[|SkewCommutative|WeylAlgebra|lieAlgebra"
    return bool(asks.search(text)) and not re.search(foreign, text) and "random" not in text.lower()
