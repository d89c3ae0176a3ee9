-- Runs the tests of Macaulay2's own packages MinimalPrimes and PrimaryDecomposition with the hooks of ZDecomp in place.
-- usage: M2 --script tests/hosts/own-tests.m2 [PACKAGE...]
-- Each test prints its number and its result, and a failed one also the end of its output.

packageNames = if #scriptCommandLine > 1 then drop(scriptCommandLine, 1) else {"MinimalPrimes", "PrimaryDecomposition"}
-- Reading the tests loads a package anew, which would drop our hooks, so that comes first.
inputs = apply(packageNames, tests)
needsPackage("ZDecomp", FileName => currentFileDirectory | "../../src/hosts/ZDecomp.m2")
assert match("ZDecomp", toString hooks(primaryDecomposition, Ideal))

ourDecompose = lookup(decompose, Ideal)

passes = (name, key, input) -> (
    -- An `end` or a `restart` would leave this script too.
    text := replace("^ *restart\\b", "", first separate("\n *end\\b", code input));
    -- After a test, capture erases the value of each symbol that the test has imported.
    text = replace("importFrom_(\\w+) *\\{.*\\}", "debug $1", text);
    (hasFailed, output) := capture(text, PackageExports => name, UserMode => false);
    -- One test installs a method of its own.
    decompose Ideal := ourDecompose;
    << name << " " << key << (if hasFailed then " FAILED" else " ok") << endl;
    if hasFailed then print stack take(lines output, -12);
    not hasFailed)

results = flatten apply(packageNames, inputs, (name, all') -> apply(sort keys all', k -> passes(name, k, all'#k)))
<< endl << "passed " << number(results, identity) << " of " << #results << endl
