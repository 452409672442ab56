"""Reading a certificate's JSON strictly: whatever is not understood is rejected."""

import functools
import json
import math
import re
from collections.abc import Iterable, Set
from fractions import Fraction
from typing import Any

from .pacing import paced
from .sums import Blocks, Exact, Vector

Proof = dict[str, Any]

MAX_BYTES = 2**31
MAX_DIGITS = 1_000_000

_NUMBER = re.compile(r"(-?)([0-9]+)(?:/([0-9]+))?")
# `int` may be set to refuse strings of more than 640 digits.
_SAFE_DIGITS = 640


class Rejected(Exception):
    """The certificate does not prove its claim."""


def load(text: str | bytes) -> Any:
    if len(text) > MAX_BYTES:
        raise Rejected(f"the certificate is larger than the limit of {MAX_BYTES:,} bytes")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_small_integer)
    except RecursionError:
        raise Rejected("the JSON is nested too deeply") from None
    except ValueError as error:
        raise Rejected(f"this is not JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise Rejected(f"the name {quote(key)} is repeated")
            seen.add(key)
    return mapping


def _small_integer(text: str) -> int:
    if len(text) > 18:
        raise Rejected(f"the number {quote(text)} must be written as a string")
    return int(text)


def record(
    value: Any, where: str, required: Set[str], optional: Set[str] = frozenset()
) -> dict[str, Any]:
    """An object with all the required fields and none that is unknown."""
    if not isinstance(value, dict):
        raise Rejected(f"{where} must be an object")
    if value.keys() != required:
        if missing := required - value.keys():
            raise Rejected(f"{where} lacks the field {quote(min(missing))}")
        if unknown := value.keys() - required - optional:
            raise Rejected(f"{where} has the unknown field {quote(min(unknown, key=str))}")
    return value


def array(value: Any, where: str) -> list[Any]:
    if not isinstance(value, list):
        raise Rejected(f"{where} must be a list")
    return value


def named(value: Any, where: str, names: Set[str], *, complete: bool = False) -> dict[str, Any]:
    """An object keyed by the given names: by all of them if `complete`."""
    if not isinstance(value, dict):
        raise Rejected(f"{where} must be an object")
    if not value.keys() <= names:
        unknown = next(name for name in value if name not in names)
        raise Rejected(f"{where} has the unknown name {quote(unknown)}")
    if complete and len(value) < len(names):
        missing = next(name for name in names if name not in value)
        raise Rejected(f"{where} has no entry for {quote(missing)}")
    return value


def number(text: Any, where: str) -> Fraction:
    (ratio,) = _ratios([text], where).values()
    return Fraction(*ratio)


def vector(value: Any, where: str, names: Set[str], *, complete: bool = True) -> Vector:
    entries = named(value, where, names, complete=complete)
    table, denominator = over_one_denominator(entries.values(), where)
    return Vector(looked_up(entries, table), denominator)


def long_vector(value: Any, where: str, names: Set[str]) -> Vector | Blocks:
    """A complete vector, over one denominator only if that makes its entries little longer."""
    entries = named(value, where, names, complete=True)
    ratios = _ratios(entries.values(), where)
    scaled = _scaled(ratios, growth=1)
    if scaled is None:
        return Blocks(looked_up(entries, ratios))
    return Vector(looked_up(entries, scaled.values), scaled.denominator)


def over_one_denominator(texts: Iterable[Any], where: str) -> Vector:
    """The value of each distinct text, as integers over one denominator to spare later gcds."""
    ratios = _ratios(texts, where)
    return _scaled(ratios, growth=4) or Vector(
        {text: Fraction(p, q) for text, (p, q) in paced(ratios.items())}, 1
    )


def looked_up(entries: dict[str, str], table: dict[str, Any]) -> dict[str, Any]:
    """The entries, with each text replaced by its value in the table."""
    return dict(zip(entries, map(table.__getitem__, entries.values())))


def _scaled(ratios: dict[str, tuple[int, int]], growth: int) -> Vector | None:
    """None if the common denominator would be well over `growth` times as long as any one."""
    denominators = {q for _, q in ratios.values()}
    common = max(denominators, default=1)
    limit = growth * common.bit_length() + 4096
    for denominator in paced(denominators):
        if common % denominator:
            common = math.lcm(common, denominator)
            if common.bit_length() > limit:
                return None
    factors = {q: common // q for q in paced(denominators)}
    return Vector({text: p * factors[q] for text, (p, q) in paced(ratios.items())}, common)


def _ratios(texts: Iterable[Any], where: str) -> dict[str, tuple[int, int]]:
    """The numerator and denominator of each distinct text."""
    try:
        distinct = dict.fromkeys(texts)
    except TypeError:
        raise Rejected(f"{where}: numbers must be strings such as '-3/4'") from None
    try:
        return dict(zip(distinct, map(_ratio, paced(distinct))))
    except Rejected as rejection:
        raise Rejected(f"{where}: {rejection}") from None


# The same few numbers come up again and again, and long entries share their denominator.
@functools.lru_cache(maxsize=512)
def _ratio(text: Any) -> tuple[int, int]:
    match = _NUMBER.fullmatch(text) if isinstance(text, str) else None
    if not match:
        raise Rejected(f"{quote(text)} is not a number such as '-3/4'")
    minus, top, bottom = match.groups()
    denominator = 1 if bottom is None else _denominator(bottom)
    if not denominator:
        raise Rejected(f"{quote(text)} has a zero denominator")
    return -_integer(top) if minus else _integer(top), denominator


@functools.lru_cache(maxsize=512)
def _denominator(digits: str) -> int:
    return _integer(digits)


def _integer(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    if len(digits) > MAX_DIGITS:
        raise Rejected(f"a number has more than the limit of {MAX_DIGITS:,} digits")
    tail = _SAFE_DIGITS
    while 2 * tail < len(digits):
        tail *= 2
    # 10^k = 5^k 2^k, and a shift costs far less than a product.
    return (_integer(digits[:-tail]) * _power_of_five(tail) << tail) + _integer(digits[-tail:])


@functools.cache
def _power_of_five(exponent: int) -> int:
    return int(5**exponent)


def quote(value: Any) -> str:
    """A name or value from the certificate, short and safe to print."""
    if not isinstance(value, str):
        return "null" if value is None else f"a value of type {type(value).__name__}"
    return repr(value if len(value) <= 60 else value[:57] + "...")


def show(value: Exact, denominator: int = 1) -> str:
    """`value / denominator` for a message: exact if short, otherwise its leading digits."""
    amount = Fraction(value, denominator)
    top, bottom = abs(amount.numerator), amount.denominator
    if top.bit_length() + bottom.bit_length() <= 400:
        return str(amount)
    shift = 20 - (top.bit_length() - bottom.bit_length()) * 30103 // 100000
    digits = str(math.floor(abs(amount) * Fraction(10) ** shift))
    sign = "-" if amount < 0 else ""
    return f"about {sign}{digits[0]}.{digits[1:12]}e{len(digits) - 1 - shift:+d}"
