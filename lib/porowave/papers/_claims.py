"""Claims, the rules that turn a paper's wording into a tolerance, and verdicts."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from porowave._errors import InputError, not_one_of, within
from porowave.files._documents import is_list, keyed, read_yaml
from porowave.files._scenario import Scenario
from porowave.papers._case import Case
from porowave.papers._paper import Paper, Variation, names

REPRODUCED, CORRECTED, NOT_REPRODUCED, NOT_CHECKABLE = VERDICTS = (
    "reproduced",
    "reproduced after a correction",
    "not reproduced",
    "not checkable",
)


class Rule(NamedTuple):
    wording: str
    criterion: str
    low: float = -math.inf
    high: float = math.inf
    drift: float = 1e-6  # how far a value may move between machines; infinite where it is rounding error itself
    is_share: bool = False


RULES = {
    "printed": Rule("a number", "within half a unit of its last printed digit"),
    "about": Rule("a number with “about” or ≈", "within one unit of its last printed digit", drift=1e-3),
    "between": Rule("a range", "inside it", drift=1e-3),
    "exact": Rule("two methods agree; a wave vanishes", "a difference of at most 10⁻⁶, relative to max(1, |coefficient|)", high=1e-6, drift=math.inf),
    "limit": Rule("tends to a value", "within 0.01 of it", high=0.01),
    "trend": Rule(
        "rises, falls, stays constant, behaves like or opposite to",
        "holds at 80% or more of the sampled points, for every wave named. The points are those of the range that the "
        "paper names, or else of the whole figure. Constant is within 10% of the median, or 18° for a phase",
        low=0.8,
        drift=0.01,
        is_share=True,
    ),
    "strong": Rule("a significant effect", "the curves' mean spread is at least 10% of their mean upper envelope, for every wave named", low=0.1, drift=1e-3, is_share=True),
    "weak": Rule("a small effect", "that spread is at most 10%, for every wave named", high=0.1, drift=1e-3, is_share=True),
    "greater": Rule("greater than; large; stable", "a ratio above 1", low=math.nextafter(1, 2), drift=1e-3),
    "present": Rule(
        "there is a critical angle, or another feature",
        "a count of at least 1. A critical angle shows where Snell's law turns a wave horizontal and, within 2°, the "
        "curve turns, or bends by 1% of its peak over ±1°",
        low=1,
    ),
    "absent": Rule("there is none", "a count of 0", high=0),
    "digitised": Rule("a digitised curve", "an r.m.s. distance of at most 1% of the panel", high=0.01, is_share=True),
}
_KEYS = ("figure", "section", "claim", "measure", "with", "rule", "published", "unit", "quantity", "corrections", "not_checkable", "note")


@dataclass(frozen=True)
class Criterion:
    rule: str
    low: float
    high: float
    unit: str = ""

    def holds(self, values: list[float]) -> bool:
        return bool(values) and all(self.low <= value <= self.high for value in values)

    def worst(self, values: list[float]) -> float:
        return max(values, key=lambda value: math.inf if math.isnan(value) else max(self.low - value, value - self.high))

    def show(self, value: float) -> str:
        if not math.isfinite(value):
            return "none" if math.isnan(value) else "not finite"
        if RULES[self.rule].is_share:
            return f"{value:.1%}" if abs(value) >= 0.01 or not value else f"{100 * value:.2g}%"
        return (f"{value:.2g}" if self.rule == "exact" else f"{value:.5g}") + (" " * (self.unit not in "°%") + self.unit)

    @property
    def text(self) -> str:
        if math.isinf(self.low) or math.isinf(self.high):
            sign = ">" if self.rule == "greater" else "≥" if math.isinf(self.high) else "≤"
            return f"{sign} {self.show(self.low if math.isinf(self.high) else self.high)}".replace(".0%", "%")
        return f"{self.low:.6g} to {self.show(self.high)}"


def criterion(rule: str, published: Any = None, unit: str = "") -> Criterion:
    """The tolerance follows from the rule and the printed digits; a claim cannot set its own."""
    if rule not in RULES:
        raise InputError(not_one_of("rule", rule, RULES), "rule")
    try:
        if rule == "between":
            low, high = map(float, published)
            return Criterion(rule, low, high, unit)
        if rule in ("printed", "about"):
            if isinstance(published, float):
                raise ValueError  # 0.60 would have lost its last digit
            last_digit = 10.0 ** int(Decimal(str(published)).as_tuple().exponent)
            margin = last_digit / (2 if rule == "printed" else 1)
            return Criterion(rule, float(published) - margin, float(published) + margin, unit)
    except (TypeError, ValueError, ArithmeticError):
        raise InputError("must be the number in quotes, as printed; or for `between` a list of two", "published") from None
    return Criterion(rule, RULES[rule].low, RULES[rule].high, unit)


def verdict(holds_as_printed: bool, corrections_that_hold: list[str]) -> str:
    return REPRODUCED if holds_as_printed else CORRECTED if corrections_that_hold else NOT_REPRODUCED


class Judge:
    """Evaluates a paper's claims. Each reading of the paper is solved once, and shared between claims."""

    def __init__(self, paper: Paper) -> None:
        self._paper = paper
        self._files: dict[str, Scenario] = {}
        self._cases: dict[tuple[int, ...], Case] = {}

    def case(self, *applied: Variation) -> Case:
        return self._cases.setdefault(tuple(map(id, applied)), Case(self._paper, applied, self._files))

    def claims(self) -> list[dict[str, Any]]:
        file = self._paper.folder / "claims.yaml"
        with within(file=file):
            entries = read_yaml(file)
            keyed(entries)
            results = []
            for key, entry in entries.items():
                with within(key):
                    results.append({"id": str(key)} | self._judge(keyed(entry, _KEYS, required=("claim", "section"))))
        return results

    def _judge(self, claim: dict[str, Any]) -> dict[str, Any]:
        figures, published = names(claim.get("figure")), claim.get("published", "")
        shown = " to ".join(map(str, published)) if is_list(published) else str(published)
        unit = claim.get("unit", "")
        row = {"figure": " ".join(figures), **{key: str(claim.get(key, "")) for key in ("section", "claim", "quantity", "note")}}
        row["published"] = shown + (" " * (unit not in "°%") + unit if claim.get("rule") in ("printed", "about", "between") else "")
        if "not_checkable" in claim:
            return row | {"verdict": NOT_CHECKABLE, "note": claim["not_checkable"], "readings": [], "unstated": []}
        keyed(claim, required=("measure", "rule", "figure"))
        test, measure = criterion(claim["rule"], published, unit), self._paper.function(claim["measure"])

        def reading(*applied: Variation) -> dict[str, Any]:
            parts: dict[str, float] = {}
            for figure in figures:
                measured = measure(self.case(*applied), figure, **claim.get("with", {}))
                for name, value in (measured if isinstance(measured, dict) else {"": measured}).items():
                    parts[f"{f'Fig. {figure} ' * (len(figures) > 1)}{name}".strip()] = float(value)
            value = test.worst(list(parts.values()))
            detail = {name: test.show(part) + " ✗" * (not test.holds([part])) for name, part in parts.items()}
            return {"value": value, "shown": test.show(value), "holds": test.holds(list(parts.values())), "parts": detail if len(parts) > 1 else {}}

        # A slip in the text bears only on the claims that name it.
        bearing = [c.key for c in self._paper.corrections.values() if c.kind != "text" and any(map(c.touches, figures))]
        for key in (keys := claim.get("corrections", bearing)):
            if key not in self._paper.corrections:
                raise InputError(not_one_of("correction", key, self._paper.corrections), "corrections")
        corrections = [self._paper.corrections[key] for key in keys]

        def judged(*alternative: Variation) -> tuple[str, list[dict[str, Any]]]:
            readings = [{"correction": "", "title": "as printed", "kind": ""} | reading(*alternative)]
            for c in corrections if not (alternative and readings[0]["holds"]) else []:
                readings.append({"correction": c.key, "title": c.title, "kind": c.kind} | reading(c, *alternative))
            return verdict(readings[0]["holds"], [r["correction"] for r in readings[1:] if r["holds"]]), readings

        outcome, readings = judged()
        unstated = []
        for other in (a for a in self._paper.alternatives if any(map(a.touches, figures))):
            then, others = judged(other)
            value = next((r for r in others if r["holds"]), others[0])["shown"]
            unstated.append({"key": other.key, "title": other.title, "alternative": other.alternative, "verdict": then, "shown": value})
        return row | {"verdict": outcome, "rule": test.rule, "tolerance": test.text, "readings": readings, "unstated": unstated}
