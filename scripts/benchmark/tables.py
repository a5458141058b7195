"""Markdown tables with a row for each measurement and a column for each network."""

from collections import defaultdict

from probes import Result

GROWTH = "last ÷ one before"


def format_seconds(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def format_result(result: Result, key: str) -> str:
    if key not in result.figures:
        return result.failure
    size = result.figures.get("bytes") if key == "seconds" else None
    return format_seconds(result.figures[key]) + (f", {size / 1e6:,.0f} MB" if size else "")


def format_growth(before: Result, last: Result) -> str:
    keys = [key for key in ("seconds", "bytes") if key in before.figures and key in last.figures]
    return ", ".join(f"{last.figures[key] / before.figures[key]:.1f}×" for key in keys)


class Tables:
    def __init__(self, columns: list[str]) -> None:
        self.columns = columns
        self.cells: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
        self.timed: dict[tuple[str, str], Result] = {}

    def put(self, table: str, row: str, column: str, text: str) -> None:
        self.cells[table][row][column] = text

    def put_time(self, table: str, row: str, column: str, result: Result, key: str = "seconds") -> None:
        self.put(table, row, column, format_result(result, key))
        self.timed[row, column] = result
        if len(self.columns) > 1 and key == "seconds" and column == self.columns[-1]:
            if before := self.timed.get((row, self.columns[-2])):
                self.put(table, row, GROWTH, format_growth(before, result))

    def put_ratio(self, row: str, column: str, above: Result, below: Result, key: str = "seconds") -> None:
        if key in above.figures and key in below.figures:
            self.put("Ratio of times", row, column, f"{above.figures[key] / below.figures[key]:.2f}")

    def markdown(self) -> str:
        lines = []
        for table, rows in self.cells.items():
            columns = [c for c in (*self.columns, GROWTH) if any(row.get(c) for row in rows.values())]
            lines += ["", "| " + " | ".join([table, *columns]) + " |", "| --- |" + " ---: |" * len(columns)]
            for name, row in rows.items():
                lines.append("| " + " | ".join([name, *(row.get(c, "") for c in columns)]) + " |")
        return "\n".join(lines)
