"""Runs the benchmarks, and rewrites the tables and the chart of docs/performance.md.

Usage: python3 dev.py bench [GROUP...]      Groups that are left out keep their figures.
"""

import json
import re
import sys
from pathlib import Path

from .scenes import GROUPS, duration

RESULTS = Path(__file__).with_name("results.json")
DOCS = Path(__file__).parents[1] / "docs"


def ratio_text(ratio):
    return f"{ratio:.3g} × faster" if ratio >= 1 else f"{1 / ratio:.3g} × the time"


def race_cells(row):
    ratio = row["theirs"] / row["ours"]
    cells = [row["scene"], duration(row["ours"]), f"{row['against']}: {duration(row['theirs'])}"]
    cells.append(f"**{ratio_text(ratio)}**")
    if target := row["target"]:
        cells.append(ratio_text(target) + ("" if ratio >= target else ": **missed**"))
    return cells


def markdown(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def tables(rows):
    def of(table):
        return [row for row in rows if row["table"] == table]

    def pairs(table):
        return [[row["what"], row["value"]] for row in of(table)]

    header = ["Scene", "Molumen", "Against", "Ratio"]
    growth = [[row["what"], row["size"], row["times"], f"{row['mb']:,} MB"] for row in of("growth")]
    return {
        "machine": "".join(
            f"Measured on {row['cores']} cores, with {row['renderer']}." for row in of("machine")
        ),
        "targets": markdown([*header, "Target"], map(race_cells, of("targets"))),
        "awkward": markdown(header, map(race_cells, of("awkward"))),
        "growth": markdown(
            ["What grows", "Size", "Time", "Peak memory"], sorted(growth, key=lambda row: row[0])
        ),
        "window": markdown(["In the window", "Measured"], pairs("window")),
        "nodes": markdown(["The wall of 5 million atoms, one eye", "Cost"], pairs("nodes")),
    }


def draw_chart(rows, path):
    from matplotlib.figure import Figure

    rows = [row for row in rows if row["table"] == "targets" and "our own" not in row["against"]]
    ratios, places = [row["theirs"] / row["ours"] for row in rows], range(len(rows))
    page = Figure((9, 0.3 * len(rows) + 0.9), layout="constrained")
    axes = page.add_subplot(xscale="log", xlabel="times faster than the peer (▏target)")
    axes.barh(places, [ratio - 1 for ratio in ratios], 0.6, left=1, color="#1c8cdb")
    axes.plot([row["target"] for row in rows], places, "k|", markersize=14)
    for place, ratio, row in zip(places, ratios, rows, strict=True):
        axes.text(1.12 * max(ratio, row["target"], 1), place, f"{ratio:.3g}", va="center", size=9)
    names = [f"{row['scene']} ({row['against'].split(',')[0]})" for row in rows]
    axes.set_yticks(places, names, size=9)
    axes.set_xticks([1, 10, 100], ["1", "10", "100"])
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    page.savefig(path, dpi=110)


def _stored():
    return json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}


def main(chosen):
    if unknown := set(chosen) - GROUPS.keys():
        sys.exit(f"There is no group {unknown.pop()}. Choose from {', '.join(GROUPS)}.")
    for name in chosen or GROUPS:
        print(name, flush=True)
        rows = list(GROUPS[name]())
        results = _stored() | {name: rows}
        RESULTS.write_text(json.dumps(results, indent=1, ensure_ascii=False) + "\n", "utf-8")
    rows = [row for name in GROUPS for row in results.get(name, ())]
    page = (DOCS / "performance.md").read_text(encoding="utf-8")
    for name, table in tables(rows).items():
        print(f"\n{table}")
        block = f"<!-- {name} -->\n{table}\n<!-- end -->"
        page = re.sub(f"<!-- {name} -->.*?<!-- end -->", lambda _, new=block: new, page, flags=re.S)
    (DOCS / "performance.md").write_text(page, encoding="utf-8")
    draw_chart(rows, DOCS / "pictures" / "performance.png")


if __name__ == "__main__":
    main(sys.argv[1:])
