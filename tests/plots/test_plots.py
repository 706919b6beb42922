import io

import numpy as np
import pytest
from numpy.testing import assert_allclose

import porowave
from materials import PATCHY, SANDSTONE, SHALE, WATER
from porowave import InputError, Layer, Rigid, Scenario, Stack, plot
from porowave.plots import Curve, Panel, draw, explorer

STACK = Stack([WATER, Layer(SANDSTONE, 2), SHALE])


def rendered(figure, kind="png"):
    image = io.BytesIO()
    figure.savefig(image, format=kind)
    return image.getvalue()


def test_lines_show_the_result():
    result = STACK.solve([100, 1000], np.arange(91))
    figure = plot(result)
    assert [axes.get_title("left") for axes in figure.axes] == [
        "(a) reflected P",
        "(b) transmitted P",
        "(c) transmitted S",
    ]
    assert_allclose(figure.axes[2].lines[1].get_ydata(), abs(result.transmission[1, :, 1]))
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["frequency = 100 Hz", "frequency = 1 kHz"]
    assert figure.axes[0].lines[0].get_linestyle() != figure.axes[0].lines[1].get_linestyle()


def test_maps_when_both_vary():
    result = STACK.solve(np.geomspace(10, 1e4, 20), np.arange(0, 90, 3))
    axes = plot(result).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel(), axes.get_yscale()) == (
        "angle of incidence (°)",
        "frequency (Hz)",
        "log",
    )
    assert_allclose(axes.collections[0].get_array(), abs(result.reflection[..., 0]))


@pytest.mark.parametrize(
    "subject",
    [
        lambda: STACK.solve(1, 90),
        lambda: Stack([WATER, Rigid()]).solve([1, 2], slowness=[0, 1e-3]),
        lambda: Stack([WATER, *[Layer(PATCHY, 1)] * 30, Rigid()]),
        lambda: SANDSTONE.dispersion(np.geomspace(1, 1e6, 9)),
        lambda: STACK.fields(100, 10, depth=np.linspace(-1, 3, 9)),
        lambda: Scenario(stack=[WATER, Layer(SANDSTONE, 1), Rigid()], frequency=[1, 2, 3], angle=0).acoustics(),
        lambda: porowave.find_modes(STACK, [10, 20], [1 / 1300, 1e-3]),
        lambda: porowave.angle_gather(STACK, [0, 5], duration=0.05),
    ],
)
def test_everything_can_be_drawn(subject):
    for view in ("phase", "energy"):
        assert rendered(plot(subject(), view)).startswith(b"\x89PNG")


def test_text_stays_text_and_files_repeat():
    text = r"_$\nonsense$ <b>"
    figures = [draw([Panel(text, text, [Curve(text, np.arange(3), np.arange(3))], text)], text) for _ in range(2)]
    assert figures[0].legends[0].get_texts()[0].get_text() == text
    for kind in ("png", "pdf", "svg"):
        assert rendered(figures[0], kind) == rendered(figures[1], kind)


def test_what_cannot_be_drawn():
    with pytest.raises(InputError, match="cannot plot"):
        plot(3)


def test_the_explorer_redraws_and_reports():
    box = explorer(Scenario(stack=STACK, frequency=100, angle=[0, 30]), {"h": ("stack.1.thickness", -1, 2, 9)})
    slider, message, picture = box.children
    before = bytes(picture.value)
    slider.value = 5
    assert bytes(picture.value) != before
    slider.value = -1
    assert "at least 0" in message.value
