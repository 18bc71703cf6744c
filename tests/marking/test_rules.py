"""The marking rules, on answers worked out apart from the program.

The muff coupling carries 40 kW at 350 rpm: T = 1 091 348 N·mm, d_req = 51.80 mm, d = 55 mm.
"""

from dataclasses import replace

import pytest

import grader
from grader.marking.rules.registry import RULES, boxes_of

BANK = grader.load_bank()
MUFF = BANK["muff-coupling"].variant({"P": 40, "N": 350, "tau_all": 40, "sigma_c_all": 80, "tau_ci_all": 15})
RIGHT = {
    **{"T": 1091000, "d_req": 51.8, "d": 55, "D_o": 125, "L": 195, "tau_sleeve": 2.96, "sleeve_ok": "safe"},
    **{"b": 16, "h": 10, "l_key": 97.5, "tau_key": 25.4, "sigma_key": 81.4, "key_ok": "not safe"},
}
JOURNAL = BANK["journal-design"].variant(
    {"W": 20000, "N": 900, "d": 100, "p_all": 1.5, "Z": 0.017, "ZNp_rec": 28.445, "psi": 0.0013}
    | {"t_o": 55, "t_a": 15.5, "C_d": 1232, "s": 1900, "dt_oil": 10}
)


def statuses(variant, **answers):
    return [str(mark.status) for name, mark in variant.mark(answers).items() if name in answers]


def shaft(d_req):
    """A plain shaft whose least diameter is exactly this."""
    tau_all = 16 * 954929.66 / (3.14159265 * d_req**3)
    return BANK["shaft-torsion"].variant({"P": 25, "N": 250, "tau_all": tau_all})


def test_three_figure_answers_earn_everything_and_blanks_nothing():
    assert all(
        mark.status == "correct" and mark.awarded == mark.maximum for mark in MUFF.mark(RIGHT).values()
    )
    assert {(mark.status, mark.awarded) for mark in MUFF.mark({"T": " "}).values()} == {("blank", 0)}


def test_the_band_is_one_per_cent_with_its_edges():
    answer = MUFF.solution["T"]
    assert (answer.unit, answer.low, answer.high) == (
        "N*mm",
        pytest.approx(1080434.7),
        pytest.approx(1102261.7),
    )
    typed = (answer.low, answer.high, answer.low - 10, answer.high + 10)
    assert [statuses(MUFF, T=number)[0] for number in typed] == ["correct", "correct", "wrong", "wrong"]


def test_two_figures_pass_only_within_two_and_a_half_per_cent():
    assert statuses(MUFF, tau_key=25) == ["correct"]  # 25.44
    assert statuses(MUFF, tau_key=25.1) == ["wrong"]
    assert statuses(JOURNAL, p=1.3) == ["correct"]  # 1.333, so just 2.5 % off
    assert statuses(JOURNAL, ZNp=11) == ["wrong"]  # 11.475


def test_a_band_widens_for_a_difference_of_near_equal_heats():
    close = BANK["journal-design"].variant(JOURNAL.givens | {"C_d": 1520})  # 463.03 - 450.30 = 12.73
    assert statuses(close, H_c=13) == ["correct"]
    assert statuses(close, H_c=14) == ["wrong"]


def test_zero_has_an_absolute_band():
    cool = BANK["journal-design"].variant(JOURNAL.givens | {"C_d": 5000})
    assert [statuses(cool, H_c=typed)[0] for typed in ("0", "0.0001", "1")] == ["correct", "correct", "wrong"]


def test_an_interpolated_value_has_three_per_cent():
    givens = {
        "F_r": 8228,
        "F_a": 3002,
        "N": 1150,
        "L_h": 20000,
        "K_s": 1,
        "V": 1,
        "d_min": 78.74,
        "series": 63,
    }
    variant = BANK["ball-bearing-selection"].variant(givens)  # Y = 1.923, in a 6316
    assert [statuses(variant, Y=typed)[0] for typed in (1.97, 1.99)] == ["correct", "wrong"]
    bearings = [
        statuses(variant, bearing=typed)[0] for typed in ("SKF 6316-2Z", "6315", "6318", "6320", "9999")
    ]
    assert bearings == ["correct", "wrong", "partial", "wrong", "wrong"]


def test_an_exact_step_allows_three_figures_but_not_a_forgotten_clearance():
    gears = BANK["gear-proportions"].variant({"m": 6, "z_1": 20, "z_2": 80, "beta": 26})  # d_f2 = 519.05
    assert [statuses(gears, d_f2=typed)[0] for typed in (519, 522.05, 520)] == ["correct", "wrong", "wrong"]


def test_an_error_is_charged_once():
    # Twice the torque: d_req = 65.26, so 70 mm, with a 20 x 12 key.
    answers = {
        "T": 2182700,
        "d_req": 65.3,
        "d": 70,
        "D_o": 155,
        "L": 245,
        "tau_sleeve": 3.11,
        "b": 20,
        "h": 12,
    }
    marks = MUFF.mark(answers | {"l_key": 122.5, "tau_key": 25.5, "sigma_key": 84.8, "key_ok": "unsafe"})
    assert [name for name, mark in marks.items() if mark.awarded < mark.maximum] == ["T", "sleeve_ok"]
    assert (marks["d_req"].status, marks["d_req"].reason) == (
        "carried",
        "Follows from your T = 2\u202f182\u202f700\u00a0N·mm.",
    )


def test_a_blank_or_unreadable_step_stands_for_what_follows():
    assert statuses(MUFF, T=2182700, d_req="see sheet", D_o=155, tau_sleeve=3.11) == [
        "wrong",
        "review",
        "carried",
        "carried",
    ]


def test_a_miscopied_box_does_not_spoil_what_was_calculated_rightly():
    # T is doubled, d_req is miscopied from 65.3, and d is chosen for the number they really had.
    marks = MUFF.mark({"T": 2182700, "d_req": 56.3, "d": 70, "tau_sleeve": 3.11})
    assert (marks["T"].status, marks["d_req"].status) == ("wrong", "wrong")
    # With nothing right, they wait for a person.
    assert [marks[name].hold.released.status for name in ("d", "tau_sleeve")] == ["carried", "carried"]


def test_a_unit_slip_earns_half_and_a_typed_unit_wins():
    slip = MUFF.mark({"T": "1091", "d_req": "5.18"})
    assert (slip["T"].status, slip["T"].awarded, slip["d_req"].status) == (
        "partial",
        slip["T"].maximum / 2,
        "carried",
    )
    assert statuses(MUFF, T="1091 N-m") == ["correct"]
    assert statuses(MUFF, T="1091000 kW") == ["wrong"]


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ({"sigma_key": 40.7}, "half the key's height"),
        ({"tau_sleeve": 29.6}, "power of ten"),
        ({"d_req": 25.9}, "radius"),
        ({"tau_key": -25.4}, "sign"),
    ],
)
def test_a_reason_names_the_likely_cause(answers, words):
    mark = MUFF.mark(answers)[next(iter(answers))]
    assert mark.status == "wrong"
    assert words in mark.reason


def test_radians_for_degrees_is_named():
    element = BANK["principal-stresses"].variant({"sigma_x": 55.4, "sigma_y": 0, "tau_xy": 19.79})  # 17.77°
    assert "adians" in element.mark({"phi_sigma": 0.310})["phi_sigma"].reason


@pytest.mark.parametrize(
    ("size", "status"),
    [(55, "correct"), (60, "partial"), (57, "partial"), (52, "partial"), (65, "wrong"), (50, "wrong")],
)
def test_a_size_against_the_reference(size, status):
    assert statuses(MUFF, d=size) == [status]


def test_later_steps_use_a_size_that_is_not_in_the_table():
    assert statuses(MUFF, T=1091000, d=57, D_o=130, L=200) == ["correct", "partial", "carried", "carried"]


def test_too_small_is_wrong_however_near():
    assert statuses(shaft(50.4), d_req=50.4, d=50) == ["correct", "wrong"]
    assert statuses(shaft(50.4), d_req=50, d=50) == ["correct", "wrong"]
    assert statuses(shaft(50.04), d_req=50.04, d=50) == ["correct", "wrong"]


def test_only_rounding_to_three_figures_excuses_a_shortfall():
    assert statuses(shaft(50.04), d_req="50.0", d=50, tau=38.9) == ["correct"] * 3
    assert statuses(shaft(50.04), d_req="50.0", d=55) == ["correct"] * 2


def test_a_requirement_written_high_but_in_band_justifies_its_size():
    assert statuses(shaft(49.8), d_req=50.2, d=55, tau=29.2) == ["correct"] * 3


@pytest.mark.parametrize(
    ("typed", "status"), [(125, "correct"), (123, "partial"), (130, "partial"), (120, "wrong")]
)
def test_a_rounded_dimension_is_judged_like_a_size(typed, status):
    assert statuses(MUFF, D_o=typed) == [status]


def test_a_bolt_of_second_choice_is_adequate_but_not_standard():
    bracket = BANK["bolted-bracket"].variant(
        {"W": 20, "L": 500, "L_1": 50, "L_2": 400, "n": 4, "sigma_t_all": 90}
    )
    typed = ("M20", "m 20x2.5", "M18", "M24", "M16", "M30")  # the core must be 14.1 mm
    assert [statuses(bracket, d=text)[0] for text in typed] == [
        "correct",
        "correct",
        "partial",
        "partial",
        "wrong",
        "wrong",
    ]


def test_a_tabled_size_may_be_rounded_to_three_figures():
    givens = {"W": 34, "z": 2, "sigma_d": 70, "tau_d": 35, "mu": 0.15, "lift": 300, "t": 20}
    screw = BANK["acme-screw"].variant(givens)  # 243 mm² calls for the 7/8 in screw, of 22.225 mm
    typed = ("22.225", "22.23", "22.2", "7/8-6", "22")
    assert [statuses(screw, D=text)[0] for text in typed] == ["correct"] * 4 + ["wrong"]


def test_any_steel_that_is_strong_enough_will_do():
    variant = BANK["required-strength"].variant(
        {"d": 42, "M_h": 0, "M_v": 0, "T": 2373, "K_t": 1.6, "n_d": 2}
    )
    steels = ("AISI 1340 OQT 1000", "4140 OQT 400", "AISI 1050 OQT 400")  # 904 MPa is needed
    assert [statuses(variant, steel_mises=steel)[0] for steel in steels] == ["correct", "correct", "wrong"]


def test_either_neighbour_is_nearest_only_near_their_midpoint():
    givens = {"P": 37.3, "N_1": 1160, "duty": "heavy", "driver": "normal torque", "hours": 12, "D_1": 315}
    givens |= {"P_basic": 19.69, "P_added": 0.86, "L_0": 3175}
    near, far = (
        BANK["v-belt-drive"].variant(givens | {"N_2": speed}) for speed in (675, 685)
    )  # 541.3, 533.4 mm
    assert [statuses(near, D_2=size)[0] for size in (530, 560, 500)] == ["correct", "correct", "wrong"]
    assert [statuses(far, D_2=size)[0] for size in (530, 560)] == ["correct", "wrong"]


def test_the_reference_is_worked_again_with_a_valid_choice():
    assert statuses(JOURNAL, l_over_d=1.2, l=120, p=1.67, pressure_ok="unsafe") == ["correct"] * 4
    assert statuses(JOURNAL, l_over_d=1.2, l=150) == ["correct", "wrong"]
    assert statuses(JOURNAL, l_over_d=2.5, l=250) == ["wrong", "carried"]


def test_the_ends_of_a_choice_may_be_rounded():
    givens = {"P": 3000, "N": 150, "tau_all": 60, "n_b": 8, "k_bolts": 1.6}  # d = 260, so from 86.67
    assert [statuses(BANK["marine-coupling"].variant(givens), t_f=t)[0] for t in (86, 80)] == [
        "correct",
        "wrong",
    ]


def test_a_verdict_follows_the_students_own_numbers():
    assert statuses(MUFF, T=1091000, tau_key=25.4, sigma_key=40.7, key_ok="safe")[-1] == "carried"
    assert statuses(MUFF, T=1091000, tau_key=25.4, sigma_key=40.7, key_ok="unsafe")[-1] == "wrong"
    assert statuses(MUFF, T=1091000, key_ok="unsafe")[-1] == "wrong"


def test_a_verdict_on_the_givens_alone_needs_no_numbers():
    cone = BANK["cone-clutch"].variant({"T": 67.8, "R_m": 127, "f": 0.25, "alpha": 12})
    assert statuses(cone, release="sticks") == ["correct"]


@pytest.mark.parametrize("number", [0, 50, 16.5])
def test_one_number_in_every_box_earns_nothing(number):
    answers = {name: "safe" if name.endswith("_ok") else number for name in RIGHT}
    assert sum(mark.awarded for mark in MUFF.mark(answers).values()) == 0


def test_sizes_that_follow_invented_numbers_earn_nothing():
    assert (
        statuses(MUFF, T=777, d_req=33, d=35, D_o=85, b=10, tau_sleeve=9, sleeve_ok="safe") == ["wrong"] * 7
    )


def test_an_ambiguous_comma_takes_the_reading_that_is_right_and_says_so():
    mark = JOURNAL.mark({"p": "1,333"})["p"]
    assert (mark.status, mark.reason) == ("correct", "Correct. Read as 1.333\u00a0MPa.")
    assert statuses(JOURNAL, p="1,999") == ["wrong"]


def test_a_fraction_where_a_percentage_is_asked():
    screw = BANK["screw-drive-power"].variant(
        {"W": 100, "d_o": 50, "pitch": 8, "starts": 1, "mu": 0.15, "v": 360}
    )
    assert statuses(screw, eta="0.267") == ["correct"]


@pytest.mark.parametrize("typed", ["1e300", "-1e300", "1e-300", "-5", "0"])
def test_extreme_numbers_anywhere_are_judged_without_a_fault(typed):
    for name in RIGHT:
        marks = MUFF.mark(RIGHT | {name: typed})
        assert marks[name].awarded == 0
        assert [other for other, mark in marks.items() if mark.status == "review" and other != name] == []


def test_a_carried_answer_shortened_for_its_box_may_be_calculated_on_in_full():
    # With C = 8 for 10, K_w is 1.184; written as 1.2, it still gives 8*1.184*500*50/(pi*5^3) = 603.
    spring = BANK["helical-spring-stress"].variant({"D_m": 50, "d_w": 5, "n": 20, "F": 500, "G": 80000})
    assert [statuses(spring, C=8, K_w=1.2, tau_w=stress)[-1] for stress in (603, 611, 590)] == [
        "carried",
        "carried",
        "wrong",
    ]


def test_an_answer_in_the_reference_band_is_correct_though_it_also_follows_a_slip():
    # A torque 2 % high moves its cube root by only 0.66 %.
    assert statuses(MUFF, T=1113000, d_req=52.1) == ["wrong", "correct"]


def test_a_verdict_against_both_the_students_figure_and_the_reference_is_wrong():
    # 81.4 MPa is written as 80.7, which is in its band and still above the 80 allowed.
    assert statuses(MUFF, tau_key=25.4, sigma_key=80.7, key_ok="safe") == ["correct", "correct", "wrong"]


def test_rounding_excuses_no_shortfall_in_a_size_that_is_not_standard():
    # Their 50 mm shaft needs a sleeve of 3.5*50 = 175 mm, and the reference one of 192.5.
    assert statuses(MUFF, T=1091000, d=50, L=174.9) == ["correct", "wrong", "wrong"]


def test_a_correct_answer_keeps_its_value_once_a_choice_has_left_the_key():
    assert JOURNAL.mark({"l_over_d": 1.2, "l": 120})["l"].value == 120


def test_a_fault_in_the_marker_goes_to_a_person_and_the_rest_is_marked(monkeypatch, request):
    monkeypatch.setitem(RULES, "size", replace(RULES["size"], judge=lambda *arguments: {}["missing"]))
    boxes_of.cache_clear()
    request.addfinalizer(boxes_of.cache_clear)
    assert statuses(MUFF, T=1091000, d=60, tau_key=25.4) == ["correct", "review", "correct"]


def test_a_blend_of_right_and_wrong_inputs_does_not_make_a_small_size_do():
    # The eye needs P/(b*p_all), which is 16.1 mm by their figures and by the key's. Mixed, they give 15.2.
    givens = {"W": 116, "z": 4, "span": 1100, "l_band": 100, "n": 12, "n_f": 2, "delta": 65}
    spring = BANK["leaf-spring"].variant(givens | {"sigma_all": 450, "E": 210000, "p_all": 9})
    marks = [statuses(spring, P=15400, L=500, t=9, b=106, d_eye=eye)[-1] for eye in (16, 17)]
    assert marks == ["wrong", "correct"]


def test_a_size_left_blank_on_a_knife_edge_may_have_gone_either_way():
    # A requirement written as 70 may have been 70.04, which calls for 75 mm and a sleeve of 165.
    typed = (155, 165, 145)
    assert [statuses(MUFF, T=1091000, d_req=70, D_o=size)[-1] for size in typed] == [
        "carried",
        "carried",
        "wrong",
    ]


def test_boxes_left_blank_after_a_slip_may_each_have_been_rounded():
    # T_e = 1.11e6 gives d_solid = 50.1, where all the digits give 50.03, and so a saving of 20.5 % for 20.2.
    hollow = BANK["hollow-shaft"].variant(
        {"P": 40, "N": 500, "M": 800, "F_a": 10000, "K": 0.65, "tau_all": 45}
    )
    assert statuses(hollow, T=764000, d_o_req=58.8, saving=20.5) == ["correct", "wrong", "carried"]


def test_a_carried_requirement_is_taken_as_written():
    # This torque calls for 49.9 mm, but 50 mm serves neither the 50.3 written nor the reference's 51.8.
    assert statuses(MUFF, T=975900, d_req=50.3, d=50) == ["wrong", "carried", "wrong"]
