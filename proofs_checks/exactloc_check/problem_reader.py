"""The problem inside a certificate. Format 2 adds curved norms, objectives and constraints."""

from fractions import Fraction

from .certificate import Demands, Invalid, Link, Number, Polygon, Problem, Ranks, Site, Unreadable
from .values import (
    read_list,
    read_name,
    read_number,
    read_numbers,
    read_object,
    read_polygon,
)

MAX_NUMERATOR = 1000
_TOP_KEYS = ["objective", "limits", "forbidden"]
_SITE_KEYS = ["objective", "region", "within", "forbidden"]


def read_problem(value: object, *, is_general: bool) -> Problem:
    """The problem of format 1, or with `is_general`, of format 2."""
    top_keys, site_keys = (_TOP_KEYS, _SITE_KEYS) if is_general else ([], [])
    fields = read_object(value, "problem", ["norm", "facilities"], ["links", "norms", *top_keys])
    norms = fields.get("norms", {})
    if not isinstance(norms, dict):
        raise Invalid("form", "norms", "expected an object")
    balls: dict[str | None, Polygon] = {}
    exponents: dict[str | None, Fraction] = {}
    named = [(read_name(name, "norms"), f"norms[{name!a}]", norm) for name, norm in norms.items()]
    for name, place, norm in [(None, "norm", fields["norm"]), *named]:
        if is_general and isinstance(norm, str):
            exponents[name] = _exponent(norm, place)
        else:
            balls[name] = read_polygon(norm, place)
    facilities, names, sites = [], [], {}
    for i, entry in enumerate(read_list(fields["facilities"], "facilities")):
        place = f"facilities[{i}]"
        facility = read_object(entry, place, ["demands"], ["name", *site_keys])
        facilities.append(_demands(facility["demands"], f"{place}.demands"))
        names.append(read_name(facility["name"], f"{place}.name") if "name" in facility else None)
        if any(key in facility for key in site_keys):
            sites[i] = _site(facility, f"{place}.")
    links, limits = (_links(fields.get(key, []), key) for key in ("links", "limits"))
    objective, forbidden = _ranks(fields, ""), _obstacles(fields, "")
    return Problem(balls, facilities, links, names, exponents, objective, sites, limits, forbidden)


def _exponent(name: str, place: str) -> Fraction:
    if name != "l2" and not name.startswith("lp:"):
        raise Invalid("form", place, 'expected "l2", "lp:P" or the corners of a ball')
    exponent = Fraction(2 if name == "l2" else read_number(name[3:], place))
    if exponent.numerator > MAX_NUMERATOR:
        raise Unreadable(f"{place}: the numerator of P is past the limit of {MAX_NUMERATOR:,}")
    return exponent


def _site(fields: dict[str, object], owner: str) -> Site:
    return Site(
        _ranks(fields, owner),
        read_polygon(fields["region"], f"{owner}region") if "region" in fields else None,
        _demands(fields.get("within", []), f"{owner}within"),
        _obstacles(fields, owner),
    )


def _ranks(fields: dict[str, object], owner: str) -> Ranks | None:
    if "objective" not in fields:
        return None
    spec, place = fields["objective"], f"{owner}objective"
    if not isinstance(spec, str):
        return Ranks([(1, weight) for weight in read_numbers(spec, place)], 0)
    if spec == "max":
        return Ranks([(1, 1)], 0)
    kind, _, argument = spec.partition(":")
    if kind == "centdian":
        return Ranks([(1, 1)], 1 - read_number(argument, place))
    if kind == "top" and type(count := read_number(argument, place)) is int and count > 0:
        return Ranks([(count, 1)], 0)
    raise Invalid("form", place, 'expected "max", "top:K", "centdian:A" or a list of numbers')


def _obstacles(fields: dict[str, object], owner: str) -> list[Polygon]:
    shapes = read_list(fields.get("forbidden", []), f"{owner}forbidden")
    return [read_polygon(shape, f"{owner}forbidden[{k}]") for k, shape in enumerate(shapes)]


def _demands(value: object, place: str) -> Demands:
    xs, ys, weights, norms = [], [], [], []
    for m, row in enumerate(read_list(value, place)):
        here = f"{place}[{m}]"
        x, y, weight, norm = _term(row, here)
        xs.append(read_number(x, here))
        ys.append(read_number(y, here))
        weights.append(weight)
        norms.append(norm)
    return Demands(xs, ys, weights, norms)


def _links(value: object, key: str) -> list[Link]:
    links = []
    for k, row in enumerate(read_list(value, key)):
        i, j, weight, norm = _term(row, f"{key}[{k}]")
        if type(i) is not int or type(j) is not int:
            raise Invalid("form", f"{key}[{k}]", "a facility index must be a JSON integer")
        links.append(Link(i, j, weight, norm))
    return links


def _term(value: object, place: str) -> tuple[object, object, Number, str | None]:
    row = read_list(value, place)
    if len(row) not in (3, 4):
        raise Invalid("form", place, "expected three items, or four with the name of a norm")
    return row[0], row[1], read_number(row[2], place), read_name(row[3], place) if row[3:] else None
