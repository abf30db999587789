"""The frames of the static site, and its folder. tests/browser/test_site.py opens it."""

import json
import math

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from geoprimer.cli import main
from geoprimer.publishing import frames, site_folder, stops
from geoprimer.teaching import Choice, Slider, figure
from geoprimer.teaching.explorers import Explorer


@st.composite
def controls(draw):
    if draw(st.booleans()):
        control = Choice("", [f"option {n}" for n in range(draw(st.integers(1, 40)))])
    else:
        step, low = draw(st.sampled_from([1, 5, 0.1, 0.25, 1e-5])), draw(st.integers(-50, 50))
        control = Slider("", "", round(low * step, 9), round((low + draw(st.integers(1, 400))) * step, 9), step)
    return control, draw(st.sampled_from(control.values))


@given(st.lists(controls(), min_size=1, max_size=7), st.integers(15, 200))
def test_a_plan_is_capped_and_moves_every_control_from_its_default_to_both_ends(pairs, most):
    sliders, defaults = ({f"c{n}": pair[part] for n, pair in enumerate(pairs)} for part in (0, 1))
    plan = stops.plan(sliders, defaults, most)
    settings = [{name: plan.stops[name][stop] for name, stop in zip(sliders, f, strict=True)} for f in plan.frames]
    assert len(set(plan.frames)) == len(plan.frames) <= most
    for name, control in sliders.items():
        assert all(map(control.offers, plan.stops[name]))
        assert (plan.stops[name][0], plan.stops[name][-1]) == (control.ends[0], control.ends[-1])
        assert all(defaults | {name: value} in settings for value in plan.stops[name])  # site.js falls back on these
    if (everything := math.prod(len(control.values) for control in sliders.values())) <= most:
        assert len(plan.frames) == everything


def test_two_sliders_combine_at_round_values():
    plan = stops.plan({"a": Slider("", "", 0, 90, 1), "b": Slider("", "", -1, 1, 0.01)}, {"a": 47, "b": 0}, 60)
    assert plan.stops == {"a": [0, 15, 30, 45, 47, 60, 75, 90], "b": [-1, -0.8, -0.4, 0, 0.4, 0.8, 1]}
    assert len(plan.frames) == 56


def test_each_frame_shows_its_own_setting_and_a_failure_is_kept_as_a_message(tmp_path):
    def draw(red=0.0, blue="no"):
        fig, ax = figure(1)
        ax.grid(False)
        ax.set_facecolor((red, 0 / (red != 0.5), blue == "yes"))
        return fig

    explorer = Explorer(draw, {"red": Slider("", "", 0, 1, 0.5), "blue": Choice("", ["yes", "no"])})
    drawn = frames.draw(explorer, 15, tmp_path)
    assert drawn["controls"] == [{"texts": ["0.0", "0.5", "1.0"], "start": 0}, {"texts": ["yes", "no"], "start": 1}]
    for key, colour in {"0,0": (0, 0, 255), "0,1": (0, 0, 0), "2,0": (255, 0, 255), "2,1": (255, 0, 0)}.items():
        with Image.open(tmp_path / drawn["pictures"][key]) as image:
            assert image.getpixel((400, 50)) == pytest.approx(colour, abs=8)
    assert list(drawn["failures"]) == ["1,0", "1,1"] and "ZeroDivisionError" in drawn["failures"]["1,0"]


def test_a_notebook_is_run_again_only_when_it_has_changed_and_its_error_is_named(tmp_path, capsys):
    def notebook(source):
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), tmp_path / "a.ipynb")
        return [tmp_path / "a.ipynb"]

    for unchanged in [notebook("")] * 2:
        assert json.loads((frames.update(unchanged, tmp_path, 15) / "a" / frames.INDEX).read_text()) == []
    assert capsys.readouterr().out.count("Drawing") == 1
    with pytest.raises(OSError, match=r"a\.ipynb could not be drawn: ZeroDivisionError"):
        frames.update(notebook("1 / 0"), tmp_path, 15)


def listed(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != site_folder.RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_new_site_replaces_the_old_and_keeps_what_the_lecturer_added_or_changed(tmp_path):
    (tmp_path / ".git").mkdir()
    site_folder.write({"a": b"1", "old/b": b"1", "c": b"1"}, tmp_path)
    (tmp_path / "CNAME").write_bytes(b"mine")
    (tmp_path / "c").write_bytes(b"mine")
    site_folder.write({"a": b"2", "new/d": b"2"}, tmp_path)
    after = {"a": b"2", "new/d": b"2", "CNAME": b"mine", "c": b"mine"}
    assert listed(tmp_path) == after and not (tmp_path / "old").exists()

    (tmp_path / "a").write_bytes(b"mine")
    with pytest.raises(ValueError, match=r"what you changed or put in .*: CNAME, a"):
        site_folder.write({"a": b"3", "CNAME": b"3", "new/d": b"3"}, tmp_path)
    assert listed(tmp_path) == after | {"a": b"mine"}


@pytest.mark.parametrize(
    ("name", "content", "flags", "cause"),
    [
        ("thesis.txt", "", [], "holds other files"),
        (site_folder.RECORD, "{", [], "is damaged"),
        (site_folder.RECORD, '{"format": 2}', [], "a newer geoprimer"),
        (".git", "", ["--frames", "3"], "--frames must be from 15"),
    ],
)
def test_a_folder_that_will_not_do_is_refused_before_the_build(tmp_path, name, content, flags, cause, capsys):
    (tmp_path / name).write_text(content)
    assert main(["site", str(tmp_path), "--build-in", str(tmp_path.with_name("build")), *flags]) == 2
    assert cause in capsys.readouterr().err and [path.name for path in tmp_path.iterdir()] == [name]


def test_the_build_may_not_be_in_the_site(tmp_path, capsys):
    assert main(["site", str(tmp_path), "--build-in", str(tmp_path)]) == 2
    assert "does not hold it" in capsys.readouterr().err
