"""From a measured history to the stresses that a curve takes."""

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.loads import history_block, history_points, matrix, mean_stress, rainflow
from xlfatigue.sheet.arguments import Data, Number, NumberOrZero, Option
from xlfatigue.sheet.cells import SHEET_ROWS, Grid
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.output import Sound

_HISTORY = Data("history", "One column or row of loads, in time order.", ordered=True)
_RESIDUE = Option(
    "residue",
    "half (default) counts what is left open as half cycles. Use repeat for a history "
    "that is repeated, as a block is: every cycle then closes.",
    rainflow.RESIDUES,
    optional=True,
)
_GATE = Number(
    "gate",
    "Cycles with a range under this are left out. In the history's unit, not per cent.",
    optional=True,
)


def _matrix(history: Floats, bins: int, residue: str = "half", gate: float = 0.0) -> Grid:
    found = matrix.rainflow_matrix(history, bins, residue, gate)
    body = np.column_stack([found.ranges, found.counts]).tolist()
    return Sound([["range / mean", *found.means.tolist()], *body])


FUNCTIONS = (
    Function(
        name="XF_RAINFLOW",
        summary="Rainflow cycles of a history, as range, mean and count under a heading row. "
        "Range is peak minus valley: halve it for a curve in amplitudes.",
        arguments=(
            _HISTORY,
            _RESIDUE,
            _GATE,
        ),
        example="{-2;1;-3;5;-1;3;-4;4;-2}",
        routine=rainflow.count_cycles,
        spills=True,
        remarks="ASTM E1049, unbinned. For a life in repeats of the history use `repeat`: half "
        "cycles miss the largest cycle's return, and can overstate that life by half. Cycles are "
        "listed in the order in which they start, with `repeat` from the highest peak. A history "
        "that never changes gives one row, with a count of 0. Whole columns of the result, "
        "headings included, can be passed on: `INDEX(cycles,0,1)/2` is the amplitudes. "
        "`gate` drops small cycles, such as noise, and leaves the others as they were. Their "
        "damage goes with them, so keep it well under the curve's cut-off.",
    ),
    Function(
        name="XF_RAINFLOW_MATRIX",
        summary="Rainflow cycles counted in bins of range and mean, with ranges down the first "
        "column and means across the first row.",
        arguments=(
            _HISTORY,
            Number("bins", f"How many bins each way, from 1 to {matrix.MOST_BINS}."),
            _RESIDUE,
            _GATE,
        ),
        example="{-2;1;-3;5;-1;3;-4;4;-2},3",
        routine=_matrix,
        spills=True,
        remarks="The cycles of XF_RAINFLOW, each bin labelled by its middle. Ranges run from 0 to "
        "the largest, and means from the lowest to the highest. A bin holds its lower edge, and "
        "the last holds both. Where all means are equal there is one column. Binning moves a range "
        "by up to half a bin, so for a life use XF_VAL_BLOCK.",
    ),
    Function(
        name="XF_VAL_BLOCK",
        summary="A measured history as a load block: the stress and count of its cycles when it is "
        "repeated, under a heading row. A life under this block is in repeats of the history.",
        arguments=(
            _HISTORY,
            Option(
                "measure",
                "range or amplitude: whichever the S-N curve is in.",
                history_block.MEASURES,
            ),
            Option(
                "method",
                "none (default) ignores mean stress. For a curve from fully reversed tests: "
                "goodman, gerber, swt, walker, soderberg, morrow or fkm. Add +tensile to take no "
                "credit for a compressive mean.",
                history_block.CORRECTIONS,
                optional=True,
            ),
            NumberOrZero("parameter", "That method's, as in XF_MEAN_STRESS.", optional=True),
        ),
        example='{0;120;20;60;-80;0},"amplitude"',
        routine=history_block.history_block,
        spills=True,
        remarks="The cycles of XF_RAINFLOW with `repeat`, highest first. Past "
        f"{history_block.MOST_LEVELS} different stresses, neighbours are merged into that many "
        "levels, so that the damage on a straight line of slope up to 20 does not fall.",
    ),
    Function(
        name="XF_HISTORY_POINTS",
        summary="A long history thinned for a chart, as reading and load under a heading row. "
        "Its highest peak and lowest valley are kept.",
        arguments=(
            _HISTORY,
            Number("points", "The most rows to give. 1000 if omitted.", optional=True),
        ),
        example="{0;120;20;60;-80;0},4",
        routine=history_points.history_points,
        spills=True,
        remarks="The history is cut into equal stretches, and each gives its lowest and highest "
        "reading, in time order. Cycles are lost, so count the history itself.",
    ),
    Function(
        name="XF_MEAN_STRESS",
        summary="The fully reversed stress amplitude that does the same damage as a given cycle.",
        arguments=(
            Number("amplitude", "The stress amplitude: half the range that XF_RAINFLOW gives."),
            Number("mean", "The mean stress, positive in tension."),
            Option(
                "method",
                "goodman, gerber, swt, walker, soderberg, morrow or fkm. Add +tensile, as in "
                "goodman+tensile, to take no credit for a compressive mean.",
                mean_stress.METHODS,
            ),
            NumberOrZero(
                "parameter",
                "The tensile strength for goodman and gerber, the yield strength for soderberg, "
                "the true fracture strength for morrow, the exponent for walker, and the "
                "mean-stress sensitivity M for fkm.",
                optional=True,
            ),
        ),
        example='100,150,"goodman",600',
        routine=mean_stress.reversed_amplitude,
        most=SHEET_ROWS,
        remarks="A compressive mean raises the result with `gerber`, and lowers it with the "
        "others; `+tensile` takes it as 0. With `swt` and `walker`, a cycle that "
        "never reaches tension gives 0. A peak above the strength given is refused. `morrow` also "
        "takes the fatigue strength coefficient. `fkm` has the slope M up to R = 0 and M/3 "
        "beyond, as in pyLife; the FKM guideline itself was not read. M may be 0.",
    ),
    Function(
        name="XF_EQV_STRESS",
        summary="The equivalent stress amplitude at a notch, from a nominal stress range: "
        "kt*stress_range/sqrt(2*(1-ratio)).",
        arguments=(
            Number("stress_range", "The nominal range, maximum minus minimum: not the amplitude."),
            Number("ratio", "The stress ratio R, minimum over maximum: -1 when fully reversed."),
            Number("kt", "The stress concentration factor, 1 or more."),
        ),
        example="500,-1,2",
        routine=mean_stress.equivalent_stress,
        remarks="It needs a cycle that reaches tension. For rainflow cycles that may not, "
        '`kt*XF_MEAN_STRESS(range/2,mean,"swt")` is the same amplitude, and 0 in compression.',
        most=SHEET_ROWS,
    ),
)
