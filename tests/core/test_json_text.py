import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactlp.core.json_text import json_line, json_parts

LONG = "-" + "12" * 200 + "/" + "7" * 300
texts = st.text(max_size=4) | st.text('1/-"\\\né', max_size=2).map(LONG.__add__)
vectors = st.dictionaries(st.text(max_size=3), texts | st.none(), max_size=3)


@given(st.dictionaries(st.text(max_size=3), vectors | texts | st.lists(texts, max_size=2)))
def test_the_text_is_that_of_the_standard_library(fields):
    assert json_line(fields) == json.dumps(fields)


@pytest.mark.parametrize("name", ["x", 'a "b"\n'])
def test_long_numbers_are_passed_on_untouched(name):
    vector = {name: LONG, "y": "0"}
    parts = list(json_parts(vector))
    assert any(part is LONG for part in parts)
    assert json.loads("".join(parts)) == vector
