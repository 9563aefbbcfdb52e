"""Tables that are long, sortable or editable. Cells and headers are always drawn as text."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_ag_grid


def grid(
    component_id: str,
    columns: Sequence[Mapping[str, Any]],
    rows: Sequence[Mapping[str, Any]],
    *,
    selectable: bool = False,
) -> Any:
    """It fills its parent's height. Fields are our own keys, never a user's names.

    If `selectable`, a click selects one row, and each row needs an `id`.
    """
    selection = {
        "mode": "singleRow",
        "checkboxes": False,
        "enableClickSelection": "enableSelection",
    }
    return dash_ag_grid.AgGrid(
        id=component_id,
        columnDefs=columns,
        rowData=rows,
        defaultColDef={"flex": 1, "minWidth": 90, "suppressMovable": True},
        dashGridOptions={
            "rowHeight": 30,
            "headerHeight": 32,
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "animateRows": False,
            **({"rowSelection": selection, "tooltipShowDelay": 500} if selectable else {}),
        },
        getRowId="params.data.id" if selectable else None,
        className="grid",
        style={"height": "100%"},
    )
