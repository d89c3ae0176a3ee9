"""The Python package on strings, and its process."""

import doctest
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import zdecomp

POINTS = (["x^2 - 2", "y^3 - 3*y^2"], "x, y")
NAMES = [f"x{i}" for i in range(13)]
# Nearly the cyclic 13-roots, which no run finishes within the life of a test.
HARD = (["+".join("*".join(NAMES[(i + j) % 13] for j in range(d)) for i in range(13)) for d in range(1, 14)], NAMES)
needs_proc = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="reads /proc")


def children(pid):
    return [int(n) for task in Path(f"/proc/{pid}/task").iterdir() for n in (task / "children").read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.01)
    raise AssertionError("it did not happen")


def degree_of_power(n):
    return zdecomp.info([f"x^{n}"], "x").degree


def test_the_help_shows_what_happens():
    assert doctest.testmod(zdecomp) == (0, 3)
    assert all(getattr(zdecomp, name).__doc__ for name in zdecomp.__all__)


def test_a_decomposition_has_the_names_of_the_json():
    found = zdecomp.primdec(*POINTS)
    assert (found.proof, found.dimension, found.degree, found.ring.variables) == ("proven", 0, 6, ["x", "y"])
    assert [(c.primary, c.prime, c.multiplicity) for c in found.components] == [
        (["y-3", "x^2-2"], ["y-3", "x^2-2"], 1),
        (["y^2", "x^2-2"], ["y", "x^2-2"], 2),
    ]
    assert zdecomp.verify(*POINTS, result=found)
    assert not zdecomp.verify(*POINTS, result={**found.json, "components": found.json["components"][:1]})


def test_every_other_command():
    assert zdecomp.radical(*POINTS).basis == ["y^2-3*y", "x^2-2"]
    assert zdecomp.gb(["x - y^2"], "x y", order="lp").basis == ["x-y^2"]
    assert zdecomp.info(["x^2"], "x", staircase=True).staircase == ["1", "x"]
    assert zdecomp.minass(*POINTS, form="rur").components[0].rur.polynomial.startswith("T^2")
    assert zdecomp.minpoly(*POINTS, element="-x").polynomial == "T^2-2"
    assert zdecomp.charpoly(*POINTS, element="x").polynomial == "T^6-6*T^4+12*T^2-8"
    assert zdecomp.reduce(*POINTS, polynomial="x^3").polynomial == "2*x"
    assert len(zdecomp.idempotents(*POINTS).idempotents) == 2
    assert len(zdecomp.factor(["x^2-2"], "x,y", polynomial="y^2-2", over_ideal=True).factors) == 2
    (point,) = zdecomp.solve(*POINTS, positive=True).points
    assert (complex(point.coordinates[0]), point.coordinates[1].exact) == (pytest.approx(2**0.5), "3")
    tests = (zdecomp.is_radical, zdecomp.is_primary, zdecomp.is_prime, zdecomp.is_maximal)
    assert [bool(test(["x^2"], "x,y")) for test in tests] == [False, True, False, False]
    assert zdecomp.is_radical(["x^2"], "x").witness == ["x"]


@pytest.mark.parametrize(("field", "count"), [("QQ", 1), (5, 2), ("ZZ/7", 1), ("GF(9)", 2), ("(0,t)", 1)])
def test_fields(field, count):
    assert len(zdecomp.minass(["x^2 + 1"], ["x"], field).components) == count


def test_the_integers():
    found = zdecomp.primdec(["12*x", "3*x*y"], "x,y", "ZZ")
    assert found.ring.integers
    assert [(c.characteristic, c.primary) for c in found.components] == [(0, ["x"]), (3, ["3"]), (2, ["4", "y"])]
    assert zdecomp.verify(["12*x", "3*x*y"], "x,y", "ZZ", result=found)
    assert zdecomp.primdec(["12*x"], "x").components[0].characteristic is None


def test_the_algebraic_closure():
    split, whole = (c.absolute for c in zdecomp.minass(["(x^2+1)*(x^3-y^2)"], "x,y", absolute=True).components)
    assert (split.conjugates, split.minpoly, whole.conjugates, whole.prime) == (2, "a^2+1", 1, ["x^3-y^2"])


def test_the_cheaper_questions():
    mixed = (["x^3", "x^2*y"], "x,y")
    assert [(c.prime, c.embedded) for c in zdecomp.ass(*mixed).components] == [(["x"], False), (["y", "x"], True)]
    assert [part.dimension for part in zdecomp.equidim(*mixed).components] == [1, 0]
    assert [part.basis for part in zdecomp.equidim(*mixed, top=True).components] == [["x^2"]]
    assert not zdecomp.is_unmixed(*mixed)
    assert zdecomp.radical(*mixed, form="generators").basis == ["x"]


def test_options_and_indexed_names():
    assert len(zdecomp.minass(["x^2 + t^2"], "x", "(0,i,t)", minpoly="i^2+1").components) == 2
    assert zdecomp.gb(["t*(x-t^2)", "t*(y-t^3)"], "t,x,y", saturate=["t"], eliminate=["t"]).basis == ["x^3-y^2"]
    assert zdecomp.gb(["x - t"], "x", "(0,t)", set={"t": 3}).basis == ["x-3"]
    assert zdecomp.radical(["p_(1,2)^2"], "p_(1,2), q(3)").ring.variables == ["p_(1,2)", "q(3)"]
    assert zdecomp.gb([], "x").basis == []


def test_a_refusal_is_an_error_and_text_stays_text():
    for polynomial, message in [("x + z", "`z`"), ("x; ideal J = 1", "x; ideal J"), ('x"]}', 'x"]}')]:
        with pytest.raises(zdecomp.Error, match=message) as caught:
            zdecomp.radical([polynomial], "x")
        assert caught.value.code == 2
    with pytest.raises(zdecomp.Error, match="not prime"):
        zdecomp.radical(["x"], "x", field=15)
    with pytest.raises(TypeError, match="float"):
        zdecomp.radical([0.5], "x")
    with pytest.raises(TypeError, match="list of polynomials"):
        zdecomp.radical("xy", "x,y")
    with pytest.raises(zdecomp.LimitError, match="time limit"):
        zdecomp.gb(*HARD, field=32003, timeout=0.1)
    assert degree_of_power(2) == 2


def test_a_missing_program_is_named(monkeypatch):
    monkeypatch.setenv("ZDECOMP", "/absent/zdecomp")
    zdecomp.set_threads(None)
    with pytest.raises(zdecomp.Error, match="cannot run /absent/zdecomp"):
        degree_of_power(2)


@needs_proc
def test_one_process_serves_all_calls_and_is_replaced_when_it_dies():
    degree_of_power(1)
    (batch,) = children(os.getpid())
    assert (degree_of_power(2), children(os.getpid())) == (2, [batch])
    os.kill(batch, signal.SIGINT)
    wait_until(lambda: not is_running(batch) and len(os.listdir(f"/proc/{batch}/task")) == 1)
    assert degree_of_power(3) == 3


def test_threads_and_forks_get_their_own_answers():
    exponents = list(range(1, 40))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(degree_of_power, exponents)) == exponents
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(degree_of_power, exponents) == exponents
    assert degree_of_power(2) == 2


@needs_proc
@pytest.mark.parametrize(
    ("send", "number", "output"),
    [(os.killpg, signal.SIGINT, "stopped 2\n"), (os.kill, signal.SIGINT, "stopped 2\n"), (os.kill, signal.SIGKILL, "")],
)
def test_ctrl_c_or_the_end_of_python_stops_the_work(send, number, output):
    script = f"""
import signal, zdecomp
signal.signal(signal.SIGINT, signal.default_int_handler)
zdecomp.set_threads(1)
try:
    zdecomp.gb(*{HARD}, field=32003, timeout=60)
except KeyboardInterrupt:
    print("stopped", zdecomp.info(["x^2"], "x").degree)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, process_group=0) as python:

        def busy_worker():
            workers = [worker for batch in children(python.pid) for worker in children(batch)]
            ticks = {w: int(Path(f"/proc/{w}/stat").read_text().rpartition(") ")[2].split()[11]) for w in workers}
            return next((worker for worker in workers if ticks[worker] > 10), None)

        worker = wait_until(busy_worker)
        send(python.pid, number)
        assert python.stdout.read() == output
    wait_until(lambda: not is_running(worker))


def test_special_values_are_polynomials_in_the_parameters():
    assert zdecomp.primdec(["a*x^2 + b*x + c"], "x", "QQ(a,b,c)", special=True).special == ["a", "4*a*c-b^2"]
    assert zdecomp.primdec(["x"], "x").special is None


def test_a_numeric_point_names_its_embedding():
    points = zdecomp.solve(["x - a^2"], "x", "QQ(a)", minpoly="a^3 - 2", numeric=True).points
    assert sorted(point.real for point in points) == [False, False, True]
    assert all(abs(complex(point.embedding) ** 2 - complex(point.coordinates[0])) < 1e-12 for point in points)
