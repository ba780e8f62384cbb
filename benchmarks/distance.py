"""Time the free distance beside komm, IT++ and a plain Dijkstra: python benchmarks/distance.py

Times are warm CPU times, the least of several runs where a run is short. A peer that is not
installed is left out, and one that disagrees on a distance stops the run. With the argument
`columns`, only the column distances of a long code are timed.
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from random import Random

from distance_dijkstra import plain_dijkstra

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.distance import column_distances, free_distance, structure
from mdsconv.distance.engine import ENGINE

HERE = Path(__file__).parent
INSTANCES = HERE.parent / "instances"
REPEATS = 200
MDS_2_1_7 = Code(8, [[[5, 6, 6, 2, 3, 6, 3, 2], [2, 6, 5, 5, 7, 4, 3, 5]]])


def timed(job: Callable[[], int], expected: int) -> float:
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < 0.5:
        start = time.process_time()
        distance = job()
        times.append(time.process_time() - start)
        if distance != expected:
            sys.exit(f"{job} gives {distance}, not {expected}")
    return min(times)


def ours(code: Code) -> tuple[int, float]:
    distance = free_distance(code).weight
    return distance, timed(lambda: free_distance(code).weight, distance)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{2 if seconds < 0.1 else 0}f}"


def beside(peer: float | None, own: float) -> tuple[str, str]:
    if peer is None:
        return "not installed", ""
    return milliseconds(peer), f"{peer / own:,.{1 if peer < 100 * own else 0}f}"


def good_binary_code(memory: int) -> Code:
    """The best of 200 random codes of rate 1/2, so that no tool's favourite is chosen."""
    random = Random(memory)
    codes = [
        Code(2, [[[1, *(random.randrange(2) for _ in range(memory - 1)), 1] for _ in range(2)]])
        for _ in range(200)
    ]
    sound = (code for code in codes if not structure(code).catastrophic)
    return max(sound, key=lambda code: free_distance(code).weight)


def build(folder: Path, name: str, *libraries: str) -> Path | None:
    program = folder / name
    command = ["g++", "-O2", str(HERE / f"{name}.cpp"), "-o", str(program), *libraries]
    built = shutil.which("g++") and subprocess.run(command, capture_output=True).returncode == 0
    return program if built else None


def time_itpp(program: Path, memory: int, octal: list[str], distance: int) -> float:
    command = [str(word) for word in (program, memory + 1, *octal, distance, REPEATS)]
    output = subprocess.run(command, capture_output=True, text=True).stdout.split()
    if not output or not int(output[0]):
        sys.exit(f"IT++ does not confirm the distance {distance} of {octal}")
    return float(output[1])


def komm_distance(code: Code) -> int:
    import komm

    taps = [sum(bit << power for power, bit in enumerate(entry)) for entry in code.generator[0]]
    # A new object each time, since komm remembers the answer.
    return komm.LowRateConvolutionalCode(taps).free_distance()


def binary_codes(itpp: Path | None) -> None:
    table("Memory", "Octal", "d", "mdsconv, ms", "IT++ `fast`, ms", "Ratio", "komm, ms", "Ratio")
    for memory in range(14, 21):
        code = good_binary_code(memory)
        distance, own = ours(code)
        octal = [f"{int(''.join(map(str, entry)), 2):o}" for entry in code.generator[0]]
        fast = time_itpp(itpp, memory, octal, distance) if itpp else None
        komm = timed(partial(komm_distance, code), distance) if find_spec("komm") else None
        times = milliseconds(own), *beside(fast, own), *beside(komm, own)
        row(memory, ", ".join(octal), distance, *times)


def name(code: Code) -> str:
    return f"{Parameters(code.n, code.k, structure(code).delta)} over GF({code.q})"


def larger_fields() -> None:
    examples = json.loads((INSTANCES / "paper_examples.json").read_text())["codes"]
    example = next(entry["code"] for entry in examples if entry["name"] == "example-5")
    plain_dijkstra(Code(2, [[[1, 1], [1]]]))
    table("Code", "d", "mdsconv, ms", "Plain Dijkstra, ms", "Ratio")
    for code in (Code.from_json(example), MDS_2_1_7):
        distance, own = ours(code)
        plain = timed(partial(plain_dijkstra, code), distance)
        row(name(code), distance, milliseconds(own), *beside(plain, own))


def large_codes() -> None:
    """MDS codes are the worst case, since no lighter codeword narrows the search."""
    table("MDS code", "d", "mdsconv, ms")
    for entry in json.loads((HERE / "distance_codes.json").read_text())["codes"]:
        code = Code.from_json(entry)
        distance, own = ours(code)
        row(name(code), distance, milliseconds(own))


def last_column(code: Code, last: int) -> int:
    return column_distances(code, last)[-1]


def long_code(peer: Path | None) -> None:
    generators = "f2d05351", "e4613c47"
    code = Code(2, [[[int(each, 16) >> power & 1 for power in range(32)] for each in generators]])
    table("j", "d_j", "mdsconv, ms", "Plain C++, ms", "Ratio")
    for last in (62, 72):
        distance, plain = last_column(code, last), None
        own = timed(partial(last_column, code, last), distance)
        if peer:
            found, seconds = subprocess.check_output([peer, *generators, str(last)]).split()
            if int(found) != distance:
                sys.exit(f"the plain program gives {int(found)} at j = {last}, not {distance}")
            plain = float(seconds)
        row(last, distance, milliseconds(own), *beside(plain, own))


def main() -> None:
    ENGINE.interpreted_steps = 0
    with tempfile.TemporaryDirectory() as folder:
        long_code(build(Path(folder), "distance_columns"))
    if sys.argv[1:] == ["columns"]:
        return
    large_codes()
    larger_fields()
    # Linux counts in kilobytes, macOS in bytes.
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (
        20 if sys.platform == "darwin" else 10
    )
    print(f"\nPeak memory for the two tables above, with numba and the baseline: {peak} MB")
    with tempfile.TemporaryDirectory() as folder:
        binary_codes(build(Path(folder), "distance_itpp", "-litpp"))


if __name__ == "__main__":
    main()
