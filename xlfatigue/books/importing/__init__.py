"""From a rig's file to a template's data, in five stages.

`files` gives grids of cells, `tables` gives columns under headings, `columns` gives quantities and
marks, `checks` doubts them, and `readers` gives each template its data. All write in one `ledger`
what was used, and what was not and why. Nothing that changes the answer is guessed in silence: it
is warned of or refused, with the choices that settle it (`problems`). Start at `workbook`.
"""
