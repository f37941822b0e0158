"""Assertions against outside references that also record what docs/validation.md reports."""

import json
from decimal import Decimal

import numpy as np


class Evidence:
    def __init__(self, properties):
        self._properties = properties

    def _record(self, kind, **facts):
        # numpy's numbers cannot pass from a worker of pytest-xdist to the process that writes.
        plain = json.loads(json.dumps(facts, default=lambda number: number.tolist()))
        self._properties.append(("evidence", {"kind": kind, **plain}))

    def agrees(self, function, reference, ours, theirs, *, rtol=None, atol=None):
        """An XF_ function's values match a named reference, within one of the two limits."""
        assert (rtol is None) != (atol is None)
        ours, theirs = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
        assert ours.shape == theirs.shape
        assert ours.size > 0
        error = np.abs(ours - theirs)
        if rtol is not None:
            error = error / np.where(error == 0, 1, np.abs(theirs))
        worst, limit = float(error.max()), atol if rtol is None else rtol
        assert worst <= limit, f"{function} is {worst:.3g} from {reference}"
        self._record(
            "agrees",
            function=function,
            reference=reference,
            values=ours.size,
            worst=worst,
            limit=limit,
            relative=rtol is not None,
        )

    def printed(self, paper, figure, ours, printed, *, rtol=None, why=""):
        """A figure of one of the five papers is reproduced to its printed digits, given as text.

        `rtol` loosens that, and then `why` must give the cause, such as rounded inputs.
        """
        assert why or rtol is None
        assert _matches(ours, printed, rtol), f"{paper}, {figure}: {ours} against {printed}"
        self._record(
            "printed", paper=paper, figure=figure, ours=float(ours), printed=printed, why=why
        )

    def misprinted(self, paper, figure, ours, printed, why):
        """A printed figure that is not reproduced. `ours` is None where its inputs are lost."""
        if ours is not None:
            assert not _matches(ours, printed, None)
            ours = float(ours)
        self._record("misprinted", paper=paper, figure=figure, ours=ours, printed=printed, why=why)

    def covers(self, bound, n, stopped, covered, trials, *, refused=0, low, high):
        """Of `trials` simulated 95% bounds that were given, `covered` lay on the safe side.

        `stopped` is the share of run-outs aimed at; `refused` counts further samples with no bound.
        """
        share = covered / trials
        assert low <= share <= high, f"{bound}, n = {n}, {stopped:.0%} stopped: {share:.2%}"
        self._record(
            "covers",
            bound=bound,
            n=n,
            stopped=stopped,
            share=float(share),
            trials=int(trials),
            refused=int(refused),
        )

    def withstands(self, truth, n, stopped, straight, auto, *, low):
        """Model `auto` keeps at least the coverage `low` where the `basquin` model may be wrong.

        `straight` and `auto` hold each model's 95% bound over the true value, with a row for each
        simulated series and a column for each place.
        """
        shares = {
            name: (ratios <= 1).mean(axis=0).tolist()
            for name, ratios in (("basquin", straight), ("auto", auto))
        }
        assert min(shares["auto"]) >= low, f"{truth}, n = {n}, {stopped:.0%} stopped: {shares}"
        price = np.median(auto, axis=0) / np.median(straight, axis=0)
        self._record(
            "withstands",
            truth=truth,
            n=n,
            stopped=stopped,
            trials=len(auto),
            price=price.tolist(),
            **shares,
        )

    def resampled(self, data, bound, n, ratios, *, low):
        """Campaigns of n drawn from a measured set: each 95% bound over the whole set's value."""
        share = float(np.mean(ratios <= 1))
        assert share >= low, f"{bound} on {data}, n = {n}: {share:.1%}"
        kept = np.median(ratios)
        self._record(
            "resampled", data=data, bound=bound, n=n, share=share, kept=kept, trials=len(ratios)
        )


def _matches(ours, printed, rtol):
    half_digit = 0.5 * 10.0 ** Decimal(printed).as_tuple().exponent
    return abs(ours - float(printed)) <= max(half_digit * (1 + 1e-9), (rtol or 0) * abs(ours))
