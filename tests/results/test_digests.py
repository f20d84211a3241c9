"""What results print, and show in a notebook."""

import pickle

import pytest

import platebend as pb

PLATE = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)


def test_a_solution_prints_its_peaks():
    solution = pickle.loads(pickle.dumps(pb.solve(PLATE, pb.Uniform(4e3))))
    for text in (str(solution), solution._repr_html_()):
        assert "10.53" in text and "10.17" in text and "200.0 kN" in text and "Warning" not in text
    assert "\n" not in repr(solution)


def test_it_prints_design_values_and_repeats_its_warnings():
    plate = pb.Plate(a=4, b=4, h=0.16, E=1e7, nu=0.2)
    with pytest.warns(pb.TheoryWarning):
        solution = pb.solve(plate, pb.Point(5e4, 2, 2))
    for text in (str(solution), solution._repr_html_()):
        assert "20.80*" in text and "spread over a square" in text and "Warning: " in text


def test_an_envelope_names_its_combinations_as_text():
    cases = [pb.LoadCase("<b>", pb.Uniform(4e3))]
    envelope = pb.analyse(PLATE, cases).envelope("ultimate")
    assert "14.75" in str(envelope) and "1.4 <b>" in str(envelope)
    assert "1.4 &lt;b&gt;" in envelope._repr_html_()


def test_checks_show_their_verdict_first():
    slab = pb.concrete.Slab(a=6, b=6, h=0.1, fck=25e6, d=0.075, As=4e-4, g=3.5e3, q=2e3)
    concrete = pb.Plate(a=4, b=4, h=0.14, E=27e9, nu=0.2)
    dead = pb.LoadCase("<i>", pb.SelfWeight(25e3))
    for check, verdict, step in (
        (pb.concrete.check_deflection(slab), "FAILS", "&gt; 24.00 mm"),
        (pb.concrete.design(concrete, dead, fck=30e6), "OK", "1.4 &lt;i&gt;"),
        (pb.Limits(deflection=0.01).check(pb.solve(PLATE, pb.Uniform(4e3))), "FAILS", "1.053"),
    ):
        html = check._repr_html_()
        assert html.index(f"Verdict: {verdict}") < html.index(step)
        assert set(check.not_checked()) <= set(check.caveats())


def test_a_mode_has_no_peaks_to_print():
    shape = pb.vibration(PLATE, 7850, count=1)[0]
    assert str(shape) == repr(shape) and shape._repr_html_() is None
