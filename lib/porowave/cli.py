"""The `porowave` command. Each command imports what it needs, so that --help answers at once."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from porowave import __version__
from porowave._errors import InputError, PorowaveWarning, within


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="porowave", description="Plane waves in layered porous media.")
    parser.add_argument("--version", action="version", version=f"porowave {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Any, output: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(run.__name__[1:], help=run.__doc__, description=run.__doc__)
        sub.set_defaults(run=run)
        sub.add_argument("file", type=Path, metavar="FILE", help="a scenario (.yaml) or a layer table (.csv, .xlsx)")
        sub.add_argument("-o", "--output", type=Path, required=run is not _fit, help=output)
        sub.add_argument(
            "--set",
            nargs=2,
            action="append",
            default=[],
            metavar=("PATH", "VALUE"),
            help="replace a value, as in --set frequency '1 kHz'",
        )
        sub.add_argument("--media", type=Path, metavar="FILE.py", help="run this first, to define kinds of your own")
        sub.add_argument("--plot", type=Path, metavar="IMAGE", help="also draw the result (.png, .pdf or .svg)")
        return sub

    command(_solve, "OUT.csv or OUT.nc")
    modes = command(_modes, "OUT.csv")
    modes.add_argument("--max-loss", type=float, default=0.2, help="the greatest Im p / Re p searched (default 0.2)")
    fit = command(_fit, "OUT.csv: the estimates, their intervals and their correlation")
    fit.add_argument("data", type=Path, metavar="DATA", help="a table of measurements")
    fit.add_argument(
        "--vary",
        nargs=3,
        action="append",
        required=True,
        metavar=("PATH", "LOW", "HIGH"),
        help="a parameter and its bounds",
    )
    fit.add_argument("--starts", type=int, default=8, help="default 8")
    fit.add_argument("--seed", type=int, default=0, help="default 0")
    init = commands.add_parser("init", help=_init.__doc__, description=_init.__doc__)
    init.set_defaults(run=_init)
    init.add_argument("folder", type=Path, metavar="DIR")
    return parser


def _scenario(options: argparse.Namespace, *suffixes: str) -> Any:
    """Loaded only once the outputs' names are known to be sound."""
    from porowave.files._code import run_file
    from porowave.files._documents import parse_yaml
    from porowave.files._layout import drawn_on
    from porowave.files._results import check_suffix
    from porowave.files._scenario import load

    for path, allowed in ((options.output, suffixes), (options.plot, (".png", ".pdf", ".svg"))):
        if path:
            check_suffix(path, *allowed)
    if options.output and options.output.exists():
        inputs = [options.file, getattr(options, "data", options.file), *drawn_on(options.file)]
        if any(path.exists() and options.output.samefile(path) for path in inputs):
            raise InputError("is one of the inputs; choose another name for the output", file=str(options.output))
    if options.media:
        run_file(options.media)
    scenario = load(options.file)
    values = {
        path: parse_yaml(text, f"--set {path}") if text.startswith(("[", "{")) else text for path, text in options.set
    }
    return scenario.with_values(values) if values else scenario


def _draw(subject: Any, options: argparse.Namespace, title: str) -> None:
    if options.plot:
        from porowave.files._text import replacing
        from porowave.plots import plot

        with replacing(options.plot) as temporary:
            plot(subject, title=title).savefig(temporary)


def _solve(options: argparse.Namespace) -> None:
    """Reflection and transmission coefficients, and energy shares."""
    from porowave.files._results import save

    scenario = _scenario(options, ".csv", ".nc")
    result = scenario.solve()
    save(result, options.output)
    _draw(result, options, scenario.title)


def _modes(options: argparse.Namespace) -> None:
    """Surface and guided waves in the scenario's slowness range, at each frequency."""
    from porowave.files._text import write_rows

    scenario = _scenario(options, ".csv")
    modes = scenario.modes(options.max_loss)
    write_rows(options.output, list(modes.columns), modes.itertuples(index=False))
    if len(modes):
        _draw(modes, options, scenario.title)


def _fit(options: argparse.Namespace) -> None:
    """Fit parameters to measured coefficients or surface waves."""
    from porowave.files._text import write_rows
    from porowave.inversion._fit import fit

    scenario = _scenario(options, ".csv")
    bounds = {path: (low, high) for path, low, high in options.vary}
    if len(bounds) < len(options.vary):
        raise InputError("names a parameter twice; keep one", "--vary")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", category=PorowaveWarning)  # the result prints them
        result = fit(scenario, options.data, bounds, starts=options.starts, seed=options.seed, progress=_say)
    print(result)
    if options.output:
        table = result.estimates.join(result.correlation.add_prefix("correlation with ")).reset_index()
        write_rows(options.output, list(table.columns), table.itertuples(index=False))
    _draw(result, options, scenario.title)


def _init(options: argparse.Namespace) -> None:
    """Make a project with the whole workflow; overwrites nothing."""
    from porowave.workflow._init import init_project

    print(f"Wrote {init_project(options.folder)} files. Next, in {options.folder}: snakemake all")


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings(), within(file=getattr(options, "file", "")):
            warnings.showwarning = lambda message, *_, **__: _say(f"porowave: warning: {message}")
            options.run(options)
    except InputError as error:
        _say(f"porowave: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
