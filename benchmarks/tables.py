"""The tables of docs/performance.md."""

Row = tuple[str, ...]


def table(header: Row, rows: list[Row]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ("---",) * len(header), *rows])


def measurements(rows: list[Row]) -> str:
    return table(("Work", "Measured"), rows)
