"""The examples of the documentation, and the Markov chain's against Storm."""

import doctest
import random
import re

import pytest
import spot
import stormpy

import rerail
from support import BRANCHING, NAMES, ROOT


def run_page(path):
    """Runs its `python` blocks, and checks its `pycon` blocks, in order. Returns their names."""
    text, names, runner = path.read_text(), {"__name__": "example"}, doctest.DocTestRunner()
    for block in re.finditer(r"(?ms)^```(python|pycon)\n(.*?)^```$", text):
        line = text.count("\n", 0, block.start(2))
        if block[1] == "python":
            exec(compile("\n" * line + block[2], path, "exec"), names)
        else:
            test = doctest.DocTestParser().get_doctest(block[2], {}, path.name, str(path), line)
            test.globs = names
            assert runner.run(test, clear_globs=False).failed == 0
    assert runner.tries > 0
    return names


@pytest.fixture(scope="module")
def page():
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        return run_page(ROOT / "docs" / "python.md")


def test_the_short_examples_hold():
    assert "rerail" in run_page(ROOT / "README.md")
    assert "rerail" in run_page(ROOT / "docs" / "finite.md")
    results = doctest.testmod(rerail)
    assert results.attempted > 0 and results.failed == 0


def random_chain(rng):
    """A first stretch that is left for good, and four closed ones, so that chance matters."""
    stretches = [range(3), range(3, 4), range(4, 6), range(6, 9), range(9, 13)]
    lines = ["dtmc", "module m", "s : [0..12] init 0;"]
    for stretch in stretches:
        for state in stretch:
            choices = range(13) if state < 3 else stretch
            steps = [f"{weight}:(s'={rng.choice(choices)})" for weight in (0.5, 0.3, 0.2)]
            lines.append(f"[] s={state} -> {' + '.join(steps)};")
    lines.append("endmodule")
    for name in NAMES:
        states = " | ".join(f"s={state}" for state in rng.sample(range(13), 7))
        lines.append(f'label "{name}" = {states};')
    return "\n".join(lines)


def in_storms_syntax(formula):
    text = spot.unabbreviate(spot.formula(formula), "i").to_str("spot", True)
    return re.sub(r"([GFX])", r"\1 ", re.sub(r"\b([abc])\b", r'"\1"', text))


@pytest.mark.parametrize("formula", BRANCHING)
def test_the_minimal_automaton_gives_storms_probabilities(page, tmp_path, formula):
    rng, language, between = random.Random(formula), rerail.formula(formula), 0
    assert not language.minimal().is_deterministic
    (query,) = stormpy.parse_properties(f"P=? [ {in_storms_syntax(formula)} ]")
    for _ in range(25):
        (tmp_path / "chain.pm").write_text(random_chain(rng))
        chain = stormpy.build_model(stormpy.parse_prism_program(str(tmp_path / "chain.pm")))
        expected = float(stormpy.model_checking(chain, query)[chain.initial_states[0]])
        assert page["probability"](chain, language) == pytest.approx(expected, abs=1e-5)
        between += 0.01 < expected < 0.99
    assert between >= 3
