import pytest
from gmpy2 import mpq

from tests.formats.helpers import only_warning, quietly, refusal, summary
from tests.support import MODELS


def mps(rest="", *, head="", rows=" G r", columns=" x cost 1 r 1"):
    """Line 2 is `head`, 5 `rows`, 7 `columns` and 8 `rest`."""
    return f"NAME t\n{head}\nROWS\n N cost\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


MARKED = " m 'MARKER' 'INTORG'\n x cost 1 r 1\n m 'MARKER' 'INTEND'"
FIXED = """\
NAME          PLAN
* 345678901234567890123456789012345678901234567890123456789012
ROWS
 N  COST      $ to be minimised
 L  ROW 1
 G  ROW 2
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    COL 1     COST               2.5   ROW 1               1.           PLAN0001
              ROW 2              -.5   $ continues COL 1
    MARK 2    'MARKER'                 'INTEND'
RHS
              ROW 1                4   ROW 2               -1
BOUNDS
 UP MY BND    COL 1                3
 MI           COL 1
ENDATA
"""


def test_fixed_columns_allow_blanks_in_names():
    model = quietly(FIXED)
    assert summary(model) == (
        "min 5/2 COL 1 | ROW 1: COL 1 <= 4 | ROW 2: -1/2 COL 1 >= -1 | COL 1 <= 3 | COL 1 integer"
    )
    assert (model.name, model.warnings) == ("PLAN", [])


def test_an_error_in_a_fixed_file_is_reported_at_its_own_line():
    error = refusal(FIXED.replace("COL 1                3", "COL 2                x"))
    assert (error.line, error.column) == (15, 15)
    assert "'COL 2' is not in the COLUMNS" in error.cause


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [("E", 2, (5, 7)), ("E", -2, (3, 5)), ("E", 0, (5, 5))]
    + [(kind, w, sides) for kind, sides in (("L", (3, 5)), ("G", (5, 7))) for w in (2, -2)],
)
def test_ranges(kind, width, sides):
    row = quietly(mps(f"RHS\n b r 5\nRANGES\n w r {width}", rows=f" {kind} r")).rows["r"]
    assert (row.lower, row.upper) == sides


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("UP b x 1/6", (0, mpq(1, 6), False)),
        ("up x 1.5D+02", (0, 150, False)),
        ("UP b x 4\n MI b x", (None, 4, False)),
        ("MI x 0", (None, None, False)),
        ("UP b x -3\n LO b x -5", (-5, -3, False)),
        ("LO b x 0\n UP b x -3", (0, -3, False)),
        ("UP b x 0", (0, 0, False)),
        ("FX b x 2", (2, 2, False)),
        ("FR x", (None, None, False)),
        ("LO b x -Inf\n UP b x Infinity", (None, None, False)),
        ("BV b x 1", (0, 1, True)),
        ("LI b x 2\n UI b x 9", (2, 9, True)),
        ("UP b x 1e25 $ not a stand-in", (0, 10**25, False)),
    ],
)
def test_bounds(written, meant):
    model = quietly(mps(f"BOUNDS\n {written}"))
    x = model.variables["x"]
    assert (x.lower, x.upper, x.integer) == meant
    assert not model.warnings


@pytest.mark.parametrize("bound", ["LO b x 0", "PL b x", "MI b x"])
def test_any_bound_lifts_the_binary_default(bound):
    model = quietly(mps(f"BOUNDS\n {bound}", columns=MARKED))
    assert model.variables["x"].upper is None
    assert model.variables["x"].integer
    assert not model.warnings


@pytest.mark.parametrize("head", ["OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE", "objsense\nmax"])
def test_sense(head):
    assert quietly(mps(head=head)).sense == "max"


def test_objname_picks_the_objective():
    model = quietly(mps(head="OBJNAME\n gain", rows=" N gain", columns=" x cost 1 gain 7"))
    assert summary(model) == "min 7 x | cost: x free | x >= 0"


def test_keywords_as_names_and_lines_without_indentation():
    text = mps("RHS\nRHS RHS 4", rows="G RHS", columns="NAME RHS 2\nSOS cost 1")
    assert summary(quietly(text)) == "min SOS | RHS: 2 NAME >= 4 | NAME >= 0 | SOS >= 0"


@pytest.mark.parametrize(
    ("text", "line", "words", "meant"),
    [
        (mps("RHS\n b cost 10"), 9, "negated", "min x - 10"),
        (mps("BOUNDS\n UP b x -3"), 9, "minus infinity", "x <= -3"),
        (mps("BOUNDS\n UP b x 1e100"), 9, "infinite", "x >= 0"),
        (mps(columns=MARKED.replace("r 1", "r 1\n y r 1")), 8, "1 more", "0 <= y <= 1"),
        (mps(rows=" N r"), 5, "free row", "r: x free"),
        (mps("RHS\n a r 1\n b r 2"), 10, "first RHS", "r: x >= 1"),
        (mps("RANGES\n a r 1\n b r 2"), 10, "first RANGES", "r: 0 <= x <= 1"),
        (mps("BOUNDS\n UP a x 1\n LO b x 2"), 10, "first BOUNDS", "0 <= x <= 1"),
        (mps() + "some words", 10, "after ENDATA", "min x"),
        ("*SENSE:Maximize\n" + mps(), 1, "PuLP", "max x"),
    ],
)
def test_points_where_readers_differ_are_warned_about(text, line, words, meant):
    model = quietly(text)
    assert meant in summary(model).split(" | ")
    assert only_warning(model).startswith(f"line {line}: ")
    assert words in only_warning(model)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (mps(columns=" x r 1\n y r 1\n x r 2"), 9, "line 7 and on line 9"),
        (mps(columns=" x r 0 r 2"), 7, "line 7 and on line 7"),
        (mps("RHS\n b r 1\n b r 2"), 10, "line 9 and on line 10"),
        (mps(rows=" G r\n L r"), 6, "line 5 and on line 6"),
        (mps(rows=" X r"), 5, "N, L, G or E"),
        (mps(columns=" x R 1"), 7, "'R' is not in the ROWS"),
        (mps(columns=" x r 1,5"), 7, "not a number"),
        (mps(columns=" x r 1_0"), 7, "not a number"),
        (mps(columns=" x r nan"), 7, "not a number"),
        (mps(columns=" x r 1e999999999"), 7, "limit"),
        (mps(columns=" x r 1 cost"), 7, "pairs"),
        (mps(columns=" m 'MARKER' 'INTEND'"), 7, "INTORG"),
        (mps("BOUNDS\n UP b x 1\n FR b"), 10, "'b' is not in the COLUMNS"),
        (mps("BOUNDS\n FR b 1 x"), 9, "'1' is not in the COLUMNS"),
        (mps("BOUNDS\n UP b x"), 9, "a number"),
        (mps("BOUNDS\n XX b x 1"), 9, "a type"),
        (mps("BOUNDS\n UP b x -inf"), 9, "cannot be the upper"),
        (mps("BOUNDS\n SC b x 1"), 9, "semi-continuous"),
        (mps("QUADOBJ\n x x 1"), 8, "quadratic"),
        (mps("QCMATRIX r\n x x 1"), 8, "quadratic"),
        (mps() + "NAME t\nQUADOBJ\n x x 1\nENDATA", 11, "quadratic"),
        (mps("SOS\n S1 SOS s 1"), 8, "SOS"),
        (mps(columns=" S1 s 'MARKER' 'SOSORG'"), 7, "SOS"),
        (mps("INDICATORS\n IF r x 1"), 8, "indicator"),
        (mps() + "BOUNDS\n UP b x 1", 10, "after ENDATA"),
        (mps("RHS\nRHS"), 9, "second RHS"),
        (mps("BONDS\n UP b x 1"), 8, "heading"),
        (mps(head="OBJSENSE UP"), 2, "MAX or MIN"),
        (mps(columns=" x r 1\n y r 1").removesuffix("ENDATA\n"), 8, "cut off"),
        ("NAME t\nENDATA", 2, "no ROWS"),
    ],
)
def test_refusals(text, line, words):
    error = refusal(text)
    assert words in str(error)
    assert error.line == line


def test_every_cut_is_refused():
    text = (MODELS / "dialects" / "negative-up.mps").read_text().rstrip()
    for length in range(1, len(text)):
        assert refusal(text[:length]).line


def test_the_fallback_to_fixed_columns_is_logged_with_its_cause(caplog):
    with caplog.at_level("INFO", logger="exactlp.formats.mps"):
        model = quietly("ROWS\n N  obj\n L  my row\nCOLUMNS\nENDATA\n")
    assert list(model.rows) == ["my row"]
    (message,) = caplog.messages
    assert "trying fixed MPS" in message
    assert "line 3" in message
    assert "\n" not in message


def test_a_nameless_bound_continues_the_set_of_the_line_before_it():
    lines = ["UP A a 1", "UP A b 2", "UP B c 3", "UP A d 4", "UP e 5", "UP B f 6", "UP g 7"]
    columns = "\n".join(f" {name} cost 1" for name in "abcdefg")
    model = quietly(mps("BOUNDS\n " + "\n ".join(lines), columns=columns))
    assert [x.upper for x in model.variables.values()] == [1, 2, None, 4, 5, None, None]
    assert "only the first BOUNDS set is used" in only_warning(model)
