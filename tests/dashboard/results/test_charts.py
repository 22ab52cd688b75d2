"""The charts' own arithmetic."""

from coroute.drawing import Units
from dashboard.progress.falling_cost import falling_cost_svg
from dashboard.results.axes import clock_axis


def test_clock_ticks_lie_within_the_day():
    # 08:41 to 12:05: a tick at 08:30 or 12:30 would be drawn at the axis's end, and mislabel it.
    assert clock_axis("time", 521, 725).to_dict()["axis"]["values"] == [540, 570, 600, 630, 660, 690, 720]


def test_the_falling_cost_steps_from_the_top_to_the_bottom():
    svg = falling_cost_svg([(1, 30), (2, 20), (3, 10)], Units(currency="<"))
    assert "H95.0V30.0H190.0V52.0" in svg
    assert ">&lt;30.00<" in svg
    assert ">&lt;10.00<" in svg


def test_one_cost_draws_no_line():
    assert falling_cost_svg([(1, 30)], Units()) == ""
