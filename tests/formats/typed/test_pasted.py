"""Text as it is pasted from pages, PDFs and LaTeX."""

import pytest

from tests.formats.helpers import only_warning, quietly, refusal, summary

MEANT = "max 5 x1 + 4 x2 | r1: 2 x1 + x2 <= 20 | r2: -x1 + 3 x2 <= 30 | x1 >= 0 | x2 >= 0"
ROWS = "2x1 + x2 <= 20\n-x1 + 3x2 <= 30\nx1, x2 >= 0"


def rows(statements):
    return f"max x + y\ns.t.\n{statements}\nx, y >= 0"


@pytest.mark.parametrize(
    "head",
    [
        "Max(Z) = 5x1 + 4x2",
        "Zmax = 5x1 + 4x2",
        "Z(max) = 5x1 + 4x2",
        "F(x) = 5*x1 + 4*x2 --> max",
        "F = 5x1 + 4x2 (max)",
        "[MAX] Z = R$ 5,00x1 + R$ 4,00x2",
        "(Max) Z = 5.x1 + 4.x2",
        "max 5x1 + 4x2 = Z",
        "Maximize profit\nZ = 5x1 + 4x2\nsubject to:-",
        "**Maximize:** Z = $5x1 + $4x2\n**Subject to the constraints:**",
        "3. Solve the following LPP graphically. Find the maximum value of Z = 5x1 + 4x2",
    ],
)
def test_objectives(head):
    model = quietly(f"{head}\n{ROWS}")
    assert (summary(model), model.warnings) == (MEANT, [])


@pytest.mark.parametrize(
    "body",
    [
        "2x1 + x2 <= 20 ------(1)\n-x1 + 3x2 <= 30 ------(2)\nx1, x2 >= 0 ------(3)",
        "2x1 + x2 <= 20...(i)\n-x1 + 3x2 <= 30 . . . (ii)\nx1, x2 >= 0",
        "2x1 + x2 ≤ 20(1)\n-x1 + 3x2 ≤ 30(2)\nx1, x2 ≥ 0",
        "2x1 + x2 ≤ 20 – (1)\n-x1 + 3x2 ≤ 30 – (2)\nx1, x2 ≥ 0",
        "2x1 + x2 ≤ 20①\n-x1 + 3x2 ≤ 30②\nx1, x2 ≥ 0",
        "2x1 + x2 <= 20 --- 1\n-x1 + 3x2 <= 30 --- 2\nx1, x2 >= 0",
        "- 2x1 + x2 <= 20\n- -x1 + 3x2 <= 30\n- x1 >= 0\n- x2 >= 0",
        "* 2x1 + x2 <= 20\n* -x1 + 3x2 <= 30\n* x1 & x2 >= 0",
        "a. 2x1 + x2 <= 20\nb. -x1 + 3x2 <= 30\nc. (x1, x2) >= 0",
        "2x1 + x2 ≤ 20 -x1 + 3x2 ≤ 30 x1, x2 ≥ 0",
        "2x1 + x2 ≤ 20 -x1 + 3x2 ≤ 30 x1 ≥ 0 x2 ≥ 0",
        "2x1 + x2 <= 20, Oven hours\n-x1 + 3x2 <= 30   Machine 2\nx1, x2 >= 0",
        "2x1 + x2 <= 20 (hours)\n-x1 + 3x2 <= 30 (hours)\nxi >= 0, i = 1, . . . , 2",
        "2 x 1 + x 2 <= 20\n−x 1 + 3 x 2 <= 30\nx 1, ..., x 2 >= 0",
        "2x1 + x2 <= 20\nsubject to -x1 + 3x2 <= 30\nx1, ..., xn >= 0",
        "| 2x1 + x2 <= 20 |\n| -x1 + 3x2 <= 30 |\nwith all variables non-negative",
        "1º) 2.x1 + x2 <= 20\n2º) -x1 + 3.x2 <= 30\nsendo x1, x2 >= 0",
        "2x1 + x2 <= 20 -> madeira\n-x1 + 3x2 <= 30\nNão negatividade:\nx1 >= 0, x2 >= 0",
        "2x1 + x2 <= 20\nand -x1 + 3x2 <= 30\nand x1, x2 >= 0",
        "s.a. 2x1 + x2 <= 20 e -x1 + 3x2 <= 30 e x1, x2 >= 0",
        "st 2x1 + x2 <= 20\nst -x1 + 3x2 <= 30\nst x1, x2 >= 0",
        "s.t. 2x1 + x2 <= 20\ns.t. -x1 + 3x2 <= 30\ns.t. x1 >= 0 ∧ x2 >= 0",
        "0.5(4)x1 - - x2 <= 40(0.5)\n-x1 + + 3x2 <= 2(20 - 5)\nx1, x2 >= 0",
        "2x1 + x2 <= 0.1(200)\n-x1 + 3x2 <= 30\nx1, x2 >= 0",
        f"{ROWS}\nSolve it by the simplex method.",
    ],
)
def test_labels_marks_and_remarks(body):
    assert summary(quietly(f"max 5x1 + 4x2\n{body}")) == MEANT


def test_the_objective_may_follow_the_rows():
    assert summary(quietly(f"{ROWS}\nMaximise Z = 5x1 + 4x2")) == MEANT


@pytest.mark.parametrize(
    "text",
    [
        r"""$$\begin{aligned}
        \max \quad & 5x_1 + 4x_{2} \\ % the profit
        \text{s.t.} \quad & 2x_1 +
            x_2 \le 20 \tag{1} \\[2pt]
        & - x_1 + \frac{6}{2}\,x_2 \leq 30 && \text{(wood)} \\
        & x_1, x_2 \in \mathbb{R}_{\ge 0}
        \end{aligned}$$""",
        r"\max_{x_1, x_2 \ge 0} 5x_1 + 4x_2 \left\{\begin{array}{rcl} 2x_1 + x_2 &\le& 20 \\"
        r"-x_1 + 3 \cdot x_2 &\le& 30 \end{array}\right.",
        r"\max\{5x_1 + 4x_2 : 2x_1 + x_2 \le 20, -x_1 + 3x_2 \le 30, x_1, x_2 \ge 0\}",
        r"\max 5x_1+4x_2 \\ 2x_1+x_2\le20 \\ -x_1+3x_2\le30 \\ \multicolumn{3}{c}{x_j \ge 0}",
        "Max $5x_1+4x_2$\n- $2x_1+x_2\\le20$\n- $-x_1+3x_2\\le30$\n- $x_j\\ge0\\;\\forall j$",
    ],
)
def test_latex(text):
    assert summary(quietly(text)) == MEANT


def test_a_fault_in_latex_is_given_the_line_of_its_source():
    text = "\\begin{aligned} \\max x \\\\ x \\le 1 \\\\\nx \\ge 0 \\\\ x < 3 \\end{aligned}"
    assert (refusal(text).line, "strict" in str(refusal(text))) == (2, True)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("x, y ∈ B", "0 <= x <= 1 | 0 <= y <= 1 | x, y integer"),
        ("x ≥ 0, y ≶ 0", "x >= 0 | y free"),
        ("x non-positive, y no restringida", "x <= 0 | y free"),
        ("x, y >= 0, both integers", "x >= 0 | y >= 0 | x, y integer"),
        ("x, y ∈ {0, 1, 2, ...}", "x >= 0 | y >= 0 | x, y integer"),
        ("x >= 0 (y free)", "x >= 0 | y free"),
        ("x >= 0 and\n-∞ < y < ∞", "x >= 0 | y free"),
        ("x >= 0 y free", "x >= 0 | y free"),
        ("x, y ∈ R, x >= 0", "x >= 0 | y free"),
        ("all variables are non-negative whole numbers", "x >= 0 | y >= 0 | x, y integer"),
        ("c: x >= 0, y >= 0 and integers", "c: x >= 0 | x free | y >= 0 | x, y integer"),
        ("0 <= x <= 2, y <= 5, y >= -1", "0 <= x <= 2 | -1 <= y <= 5"),
        ("x >= 0, y >= 0, y <= 5", "x >= 0 | 0 <= y <= 5"),
        ("x <= 4, x, y >= 0", "r1: x <= 4 | x >= 0 | y >= 0"),
        ("x <= 2 y, x >= 0, y >= 0", "r1: x - 2 y <= 0 | x >= 0 | y >= 0"),
    ],
)
def test_signs_and_bounds(written, meant):
    model = quietly(f"max x + y\ns.t.\n{written}")
    assert (summary(model), model.warnings) == (f"max x + y | {meant}", [])


def test_a_term_repeated_in_the_objective_gets_a_warning():
    assert "'x' is in the objective twice" in only_warning(
        quietly("max 3x + 2x\nx, y >= 0, x <= y")
    )
    assert not quietly("max 5x - 2(x + y)\nx, y >= 0").warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (rows("x + y <= 45(2)"), "a factor, a label"),
        (rows("x + y <= 45 (2-1)"), "a factor, a label"),
        (rows("x + y <= 2(1/2)"), "mixed number"),
        (rows("x + y <= 20 - (1)"), "label or part of the sum"),
        (rows("x + y <= 20(2a)"), "label or part of the sum"),
        (rows("x -- y <= 20"), "run of signs"),
        (rows("x + y <= 20 - - 1"), "run of signs"),
        ("max x + y\nConstraints:\n- x + y <= 9\nx, y >= 0", "list mark or a minus"),
        ("- maximize x + y\n- x + y <= 9\nx, y >= 0", "list mark or a minus"),
        (rows("1-x + y <= 9\n2-2x + y <= 30"), "their numbers"),
        (rows("1 x + 2y <= 9\n2 x + 3y <= 30"), "their numbers"),
        (rows("x + y <= 9 - 1\nx + 3y <= 30 - 2"), "their numbers"),
        (rows("x + y <= 9\n12\n-x + y <= 3"), "a heading"),
        (rows("x + y <= 9\nLabour\n-x + y <= 3"), "a heading"),
        (rows("x + y <= 9\n(a)\n-x + y <= 3"), "a heading"),
        (rows("- x <= 4, y <= 6"), "list mark or a minus"),
        (rows("x <= 2y - ratio"), "a label"),
        ("Maximize profit\n-x1 + x2\nst x1, x2 >= 0", "a label"),
        ("max z -x1 + x2\nst x1, x2 >= 0", "a label"),
        ("max\nx\n-x1 + x2\nst x1, x2 >= 0", "a label"),
        ("max x -x1 + x2\nst x1 + x2 <= 1\nx >= 0", "may stand for x1"),
        (rows("0·5x + y <= 9"), "a decimal or a product"),
        (rows("x + y <= 9\nResposta: x = 2; y = 3"), "the answer"),
        (rows("x + y <= 9\nOptimal solution:\nx = 2\ny = 3"), "the answer"),
        (rows("x + y <= 9\nwhere x = chairs, y = tables"), "a description"),
        (rows("1.x + 2.y <= 9\n2.x + y <= 4"), "not '.'"),
        ("max x + y\nx + y <= 9\nx >= O, y >= O", "a zero"),
        ("max x1 + x2\nxl + x2 <= 9\nx1, x2 >= 0", "one variable or two"),
        ("max x + y\n\u0445 + y <= 9\nx, y >= 0", "one variable or two"),
        ("Maximizar x sujeito a 0 <= x <= 1.500", "group thousands"),
        (rows("- x + y <= 9\n- 2x + y <= 30"), "list mark or a minus"),
        (rows("1 - x + y <= 9\n2 - 2x + y <= 30"), "their numbers"),
        (rows("(1)x + y <= 9\n(2)x + 2y <= 30"), "their numbers"),
        (rows("x + y <= 9 hours\nx <= -3 hours"), "a unit"),
        (rows("x + y <= 9 - labour"), "a label"),
        (rows("C1 - x + y <= 9"), "a label"),
        (rows("Machine-time - 2x + y <= 9"), "a label"),
        (rows("Non-negativity - x >= 0.5"), "a label"),
        (rows("Machine-1 - x <= 9\nMachine-2 - y <= 4"), "'Machine-1' stands"),
        (rows("Mão-de-obra - 2x + y <= 9"), "'Mão-de-obra' stands"),
        (rows("x + y <= 9 sq-ft"), "a unit"),
        (rows("x + y <= 9 T-shirts"), "a unit"),
        (rows("Labour hours: x + y <= 9 man-hours"), "a unit"),
        (rows("T-shirts - x <= 9"), "a label"),
        ("max x\nx <= 9 man-hours\nx <= 8 machine-hours\nall variables >= 0", "'man-hours' stands"),
        (rows("x + y <= 2 Million Dollars"), "product"),
        (rows("x + y <= 9 (x, y integer)"), "remark or a declaration"),
        (rows("x + y <= 9 - x + y <= 3"), "outer sides"),
        (rows("cost = 3 x + y <= 40"), "outer sides"),
        (rows("x + y <= 50,3 x + y <= 90 x <= 9"), "outer sides"),
        (rows("each integer"), "in no constraint"),
        (rows("X + y <= 9"), "one variable or two"),
        (rows("x ∈ N"), "sets that can be named"),
        (rows("Solution: x = 2, y = 3"), "the answer"),
        (rows("Minimize: w = x - y"), "objective"),
        ("max 3 x + 2 y st y <= 12 x, y >= 0", "end this row or start the list"),
        ("max x st:- x <= 4", "punctuation or a minus"),
        ("Minimise and Maximise Z = x\nx >= 0", "both a minimum and a maximum"),
        ("F = x -> max (min)\nx >= 0", "both a minimum and a maximum"),
        ("Solve the integer program\nmax x st 0 <= x <= 4.5", "no variable is declared integer"),
        ("Solve it for even x\nmax x st 0 <= x <= 5", "not the start of a model"),
        ("max xA,1 + xA,2\nxA,1 <= 4", "cannot hold a comma"),
        ("max x1 + x2\nx1, x2 >= 0, i = 1,2", "an index"),
        ("max z = x1\nw1 = 6 - x1\nw2 = 4 - x1", "could be a dictionary"),
        (r"\max \sum_i x_i", r"'\sum' is not read"),
        (r"\max x_1x_2", "product"),
        (r"\max x \\ \begin{pmatrix} 1 \end{pmatrix}", "'pmatrix' is not read"),
        (r"\max \frac{1}{2", "cut off"),
        (r"\max " + "{" * 100, "limit"),
    ],
    ids=lambda text: text[-30:],
)
def test_what_has_two_readings_is_refused(text, words):
    assert words in str(refusal(text))


@pytest.mark.parametrize(
    ("row", "meant"),
    [
        ("gap = over-under", "gap - over + under = 0"),
        ("slack-x - y = 3", "slack - x - y = 3"),
        ("x + y = 10 - slack-x", "2 x + y + slack = 10"),
        ("x <= 2 cap-1", "x - 2 cap <= -1"),
        ("x <= 2 a-b", "x - 2 a + b <= 0"),
        ("x <= 2 hours - idle\nhours <= 4\nhours, idle >= 0", "x - 2 hours + idle <= 0"),
        ("x <= 2 units - 3\nunits + y <= 4\nunits >= 0", "x - 2 units <= -3"),
    ],
)
def test_a_difference_is_no_label_or_remark(row, meant):
    assert f"r1: {meant} |" in summary(quietly(f"max x + y\n{row}\nall variables >= 0"))


def test_the_bound_that_is_advised_makes_a_remark_a_sum():
    rest = "x <= 2 hours - idle\nx, idle >= 0"
    assert "bound above this line" in refusal(f"max x\n{rest}\nhours free").fix
    assert "x - 2 hours + idle <= 0" in summary(quietly(f"max x\nhours free\n{rest}"))


@pytest.mark.parametrize("sign", [">= 0", "free"])
def test_the_line_that_is_advised_makes_a_stray_word_a_variable(sign):
    text, line = f"max x\nunder-over - x = -3\nall variables {sign}", f"under {sign}"
    assert f"'{line}'" in refusal(text).fix
    assert "under - over - x = -3" in summary(quietly(f"{text}\n{line}"))


@pytest.mark.parametrize("declared", ["sales free", "sales, costs >= 0", "sales + costs <= 5"])
def test_a_hyphen_between_variables_is_a_minus_sign(declared):
    assert "r1: sales - costs - x <= 9" in summary(
        quietly(rows(f"sales-costs - x <= 9\n{declared}"))
    )


@pytest.mark.parametrize("row", ["c1: - x + y <= 4", "-x + y <= 4", "− x + y <= 4"])
def test_a_minus_sign_at_the_start_of_the_only_row(row):
    assert ": -x + y <= 4" in summary(quietly(rows(row)))


def test_a_quoted_message():
    assert summary(quietly(f"> max 5x1 + 4x2\n{ROWS}".replace("\n", "\n> "))) == MEANT


def test_a_letter_in_a_named_row_is_a_variable_of_its_own():
    assert "c: x = 4" in summary(quietly("max x1 + x2\nc: x = 4\nx, x1, x2 >= 0"))
