"""What the package does to its process: imports, threads, stacks, signals, and the commands."""

import importlib.metadata
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import rerail
from support import FIXTURES, python

COMMANDS = Path(sysconfig.get_path("scripts"))


def test_spot_and_storm_are_neither_required_nor_imported():
    assert not importlib.metadata.requires("rerail-hoa")
    code = """if True:
        import sys, rerail
        rerail.automaton(rerail.formula("GFa").deterministic().to_hoa())
        rerail.synthesize("Ga", outputs=["a"]).controller.to_hoa()
        print({"spot", "stormpy"} & set(sys.modules))
        sys.modules["spot"] = None
        try:
            rerail.formula("a").minimal().to_spot()
        except ImportError as error:
            print(error)"""
    assert python(code).startswith("set()\nto_spot() needs Spot")


def test_deep_inputs_need_no_stack_of_the_callers():
    code = """if True:
        import pickle, threading, rerail

        def work():
            names = [f"p{index}" for index in range(2047)]
            wide = rerail.formula(f"G({' & '.join(names)} -> X q)")
            again = pickle.loads(pickle.dumps(wide))
            assert again == ~~wide and hash(again) == hash(wide) and wide.example() in again
            assert wide.minimal().successors(0, names) == [1] and wide.deterministic().to_dot()
            assert wide.watch().step(names) is None
            result = rerail.synthesize(f"G({' & '.join(names)} <-> q)", outputs=["q"])
            assert result.controller.start().step(names) == {"q": True}
            assert result.controller.to_hoa()
            assert rerail.formula("(" * 50_000 + "a" + ")" * 50_000) == rerail.formula("a")
            assert rerail.formula("X" * 3000 + " a").minimal().num_states == 3002
            print("done")

        threading.stack_size(128 * 1024)
        threading.Thread(target=work).start()"""
    assert python(code) == "done\n"


def pigeonhole(holes):
    """Each of `holes + 1` pigeons always has a hole to itself: an exponential diagram."""
    places = [[f"p{pigeon}_{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    housed = [f"G({'|'.join(row)})" for row in places]
    alone = [
        f"G({row[hole]} -> !({'|'.join(other[hole] for other in places[:pigeon])}))"
        for pigeon, row in enumerate(places[1:], 1)
        for hole in range(holes)
    ]
    return " & ".join(housed + alone)


# None of these would end soon. Each comes with the function that waits for the long call.
ENDLESS = {
    "translation": ("formula", 'rerail.formula("GF(a <-> X[40] a)", max_states=10**9)'),
    "determinization": (
        "automaton",
        """rerail.automaton(
        "HOA: v1 Start: 0 AP: 1 \\"a\\" Acceptance: 1 Inf(0) --BODY-- State: 0 [t] 0 [0] 1 "
        + "".join(f"State: {q} [t] {q + 1} " for q in range(1, 40))
        + "State: 40 [!0] 41 State: 41 {0} [0] 41 [!0] 0 --END--", max_states=10**9)""",
    ),
    "deterministic": (
        "deterministic",
        "rerail.automaton(sys.argv[1], max_states=10**9).deterministic()",
    ),
    "synthesis": ("synthesize", "rerail.synthesize(sys.argv[2], inputs=[], max_states=10**9)"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize("name", ENDLESS)
def test_an_interrupt_ends_the_work_and_leaves_the_module_usable(name):
    function, call = ENDLESS[name]
    # The signal waits for CPU time in that function, as on a busy machine a timer could ring while
    # the input is still read. A Python thread sends it, so the long call must not hold the GIL.
    code = f"""if True:
        import os, signal, sys, threading, time, traceback, rerail

        def interrupt():
            entered = time.process_time()
            while time.process_time() < entered + 0.5:
                time.sleep(0.01)
                frame = sys._current_frames()[threading.main_thread().ident]
                if frame.f_code.co_name != {function!r}:
                    entered = time.process_time()
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            {call}
        except KeyboardInterrupt as error:
            interrupted = time.process_time()
            while len(os.listdir("/proc/self/task")) > 1:
                assert time.process_time() < interrupted + 10, "the work goes on"
                time.sleep(0.01)
            print(traceback.extract_tb(error.__traceback__)[-1].name)
            print(rerail.formula("GFa & GFb").minimal().num_states)"""
    automaton = FIXTURES / "benchmarks/ks-history-deterministic-40.hoa"
    assert python(code, str(automaton), pigeonhole(24)) == f"{function}\n2\n"


def command(name, *arguments, text=""):
    line = [COMMANDS / name, *arguments]
    run = subprocess.run(line, input=text, capture_output=True, text=True, timeout=60)
    return run.returncode, run.stdout, run.stderr


def test_the_commands_are_installed():
    hoa = (FIXTURES / "example.hoa").read_text()
    minimal = rerail.automaton(hoa).minimal().to_hoa()
    assert command("rerail-hoa", "min", text=hoa) == (0, minimal, "")
    assert command("rerail-hoa", "realizable", "-f", "a", "--ins=a") == (1, "UNREALIZABLE\n", "")
    assert command("rerail-hoa", "--version")[1] == f"rerail-hoa {rerail.__version__}\n"
    status, _, message = command("rerail-hoa", "min", "-f", "G(a -> X[9] b)", "--max-states=9")
    assert status == 2 and "raise --max-states" in message
    assert "acc-name: Buchi\n" in command("rerail-ltl2da", 'G F "a"', "-")[1]
    assert "acc-name: generalized-Rabin" in command("rerail-ltl2dgra", "GFa & FGb", "-")[1]
    assert rerail.__version__ == importlib.metadata.version("rerail-hoa")


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_an_interrupt_ends_a_command():
    with subprocess.Popen(
        [sys.executable, "-m", "rerail", "empty", "-F", "-"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        # Whatever runs the tests may have this signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        print("false", file=process.stdin, flush=True)
        assert process.stdout.readline() == "empty\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
