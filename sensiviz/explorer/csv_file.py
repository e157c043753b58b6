"""A table as a CSV file in which a spreadsheet keeps the accents and takes no name for a formula."""

import pandas as pd


def csv_text(table: pd.DataFrame) -> str:
    # Index and columns are joined by position, since a scenario may be called "node".
    flat = pd.concat([table.index.to_frame(index=False), table.reset_index(drop=True)], axis=1)
    return "\ufeff" + flat.astype(object).map(_inert).rename(columns=_inert).to_csv(
        index=False, lineterminator="\r\n"
    )


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(tuple("=+-@\t\r\n")) else cell
