"""What an input holds beside the part that is read is used, or pointed out."""

import json

import geopandas
import networkx
import pandas
import pytest

import exactloc
from reading_support import demands, reading, refusal

DAYS = "visit_date,time,x,y\n2026-01-01,8:00,1,0\n2026-01-02,8:00,5,5\n2026-01-02,9:00,7,2\n"
TWO = [[(1, 2, 1), (4, 6, 1)]]


def test_times_of_several_days_are_not_pooled_in_silence():
    (warning,) = reading(DAYS, move_cost=1).warnings
    assert "column 'visit_date' changes too" in warning
    for columns, count in (("date=visit_date,time=time", 3), ("step=time", 2)):
        result = reading(DAYS, move_cost=1, columns=columns)
        assert (len(result.problem.facilities), result.warnings) == (count, ())
    assert reading(DAYS.replace("01-02", "01-01"), move_cost=1).warnings == ()
    assert reading(DAYS.replace("2026-01-01", ""), move_cost=1).warnings == ()


def test_weeks_of_several_years_are_not_pooled_in_silence():
    (warning,) = reading(
        "season,week,x,y\n2025,1,1,0\n2026,1,5,5\n2026,2,7,2\n", move_cost=1
    ).warnings
    assert "column 'season' changes too" in warning


def test_a_date_and_a_whole_hour_make_one_step():
    text = "date,hour,x,y\n2026-01-02,8,1,0\n2026-01-01,23,5,5\n2026-01-02,10,7,2\n"
    assert demands(reading(text, move_cost=1).problem) == [[(5, 5, 1)], [(1, 0, 1)], [(7, 2, 1)]]


def test_months_with_a_short_year_are_questioned():
    (warning,) = reading("month,x,y\n1225,1,0\n0126,5,5\n", move_cost=1).warnings
    assert "'0126' was put before '1225'" in warning
    assert reading("month,x,y\n2601,1,0\n2512,5,5\n", move_cost=1).warnings == ()


def test_a_count_line_that_looks_like_a_row_is_questioned():
    (warning,) = reading("3 2\n1 0\n5 1\n9 9\n").warnings
    assert "may count the 3 rows" in warning
    assert reading("3 2\n4 0\n5 1\n9 9\n").warnings == ()


def test_a_line_too_short_for_a_point_is_not_offered_as_one():
    assert "--header" not in refusal(
        "1 713.0\n1 2 62 3\n2 80 25 14\n3 36 88 1\n", columns="_,x,y,w"
    )


def test_more_forms_of_json_are_read():
    split = pandas.DataFrame({"x": [1, 4], "y": [2, 6]}).to_json(orient="split")
    assert demands(reading(split).problem) == TWO
    nested = '[{"at": {"x": 1, "y": 2}}, {"at": {"x": 4, "y": 6}}]'
    assert demands(reading(nested, columns="x=at.x,y=at.y").problem) == TWO
    points = ({"type": "Point", "coordinates": row[:2]} for row in TWO[0])
    lines = "\n".join(json.dumps({"type": "Feature", "geometry": point}) for point in points)
    assert demands(reading(lines).problem) == TWO


def test_weights_in_another_order_than_their_points_are_refused():
    points, weights = geopandas.GeoSeries.from_xy([1, 4], [2, 6]), pandas.Series([9, 1], [1, 0])
    with pytest.raises(exactloc.InputError, match="another order"):
        exactloc.read(points, norm="l1", weights=weights)
    problem = exactloc.read(points, norm="l1", weights=weights.loc[points.index])
    assert demands(problem) == [[(1, 2, 1), (4, 6, 9)]]


def test_numbers_on_edges_under_another_name_are_pointed_out():
    graph, text = networkx.Graph([("a", "b", {"flow": 7})]), "f,x,y\na,0,0\nb,5,5\n"
    (warning,) = reading(text, columns="facility=f", links=graph).warnings
    assert "graph.edges(data='flow')" in warning
    result = reading(text, columns="facility=f", links=graph.edges(data="flow"))
    assert (result.problem.links[0].weight, result.warnings) == (7, ())
