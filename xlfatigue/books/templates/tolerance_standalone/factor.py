"""The exact tolerance factor from native formulas alone.

With s the sample SD over sigma, the limit mean - k*SD misses with probability

    miss(k) = integral of Phi(sqrt(n) * (z - k*s)) * f(s) ds,

where f is the density of a chi variable over the root of its degrees of freedom. Gauss-Legendre
quadrature gives that integral, and Newton's method solves miss(k) = 1 - confidence. The search runs
on the normal score of the miss against asinh(k), which is nearly straight even at n = 2, where k is
in the hundreds.
"""

from numpy.polynomial.legendre import leggauss

from xlfatigue.books.templates.kit.formulas import NONE
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.core.sample.earlier_scatter import MOST_DF

_STEPS = 6
"""Enough for two values at the highest reliability and confidence that the workbook takes."""


class Solver:
    """Factors for the mean of `n` values. 64 `nodes` give k to 1e-8, and 32 to five figures."""

    def __init__(self, sheet: Workings, nodes: int) -> None:
        self._sheet = sheet
        places, weights = leggauss(nodes)
        sheet.caption(f"Gauss-Legendre, {nodes} nodes")
        self._nodes = sheet.constants("node", [round((1 + x) / 2, 15) for x in places.tolist()])
        self._weights = sheet.constants("weight", [round(w / 2, 15) for w in weights.tolist()])

    def factor(self, name: str, df: str, z: str, u: str, steps: int = _STEPS) -> str:
        """Name k, or n/a if it did not converge. z and u are the normal points of R and C."""
        sheet = self._sheet
        scale = self._value(f"{name}: ln of f's scale", f"LN(2)+{df}/2*LN({df}/2)-GAMMALN({df}/2)")
        start = self._value(f"{name}: least s", f"MAX(0,1-9/SQRT(2*{df}))")
        k = self._value(f"{name}: first guess", f"{z}+{u}*SQRT(1/n+{z}^2/(2*{df}))")
        for step in range(1, steps + 1):
            previous, k = k, self._newton_step(f"{name}, step {step}", k, (df, z, u), scale, start)
        # Each step squares the error, so a last step this small leaves about 1e-10.
        found = f"IF(ABS({k}-{previous})<1E-5*(1+{k}),{k},{NONE})"
        return sheet.let(name, f"IF({df}>{MOST_DF:.0f},{z}+{u}/SQRT(n),{found})")

    def _value(self, label: str, formula: str) -> str:
        return self._sheet.value(label, f"IFERROR({formula},{NONE})")

    def _newton_step(
        self, label: str, k: str, asked: tuple[str, str, str], scale: str, start: str
    ) -> str:
        (df, z, u), sheet, rows = asked, self._sheet, self._nodes.rows
        # Past this s, either the density or the chance of a miss is under 1e-15.
        end = f"MIN(1+10/SQRT(2*{df}),({z}+8/SQRT(n))/MAX({k},1E-9))"
        width = self._value(f"{label}: range of s", f"{end}-{start}")
        sheet.caption(label)
        s = sheet.column("s", rows, lambda at: f"{start}+{width}*{self._nodes[at]}")

        def density(at: int) -> str:
            return f"EXP({scale}+({df}-1)*LN({s[at]})-{df}*{s[at]}^2/2)"

        mass = sheet.column(
            "f(s) ds", rows, lambda at: f"{width}*{self._weights[at]}*{density(at)}"
        )
        miss = sheet.column(
            "miss", rows, lambda at: f"{mass[at]}*NORMSDIST(SQRT(n)*({z}-{k}*{s[at]}))"
        )
        slope = f"SQRT(n)*SUMPRODUCT({mass}*{s}*EXP(-n*({z}-{k}*{s})^2/2))"
        score = self._value(f"{label}: score", f"-NORMSINV(SUM({miss}))")
        move = f"({u}-{score})*EXP(-({score}^2)/2)/({slope})/SQRT(1+{k}^2)"
        return self._value(f"{label}: k", f"SINH(ASINH({k})+{move})")
