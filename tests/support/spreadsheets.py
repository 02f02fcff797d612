"""Known groups, written as people write them, and read as a user would."""

import csv
import io
import shlex
import statistics
from dataclasses import dataclass
from itertools import zip_longest

import pytest

from wanova.cli.arguments import new_parser
from wanova.reading.data import read_data
from wanova.reading.options import ReadingOptions
from wanova.reading.questions import Question

PARSER = new_parser()
NAMES = [
    ["low", "mid", "high", "top", "peak"],
    ["Kontrolle", "Dünger", "Kalk", "Mist", "Brache"],
    ["témoin", "azote", "fumier", "engrais vert", "chaux"],
    ["対照", "低用量", "高用量", "偽薬", "併用"],
    ["A", "B", "C", "D", "E"],
    ["None", "10 mg", "20 mg", "50 mg", "O'Neil $1"],
]
HEADS = [
    ("group", "score"),
    ("Sorte", "Ertrag"),
    ("lot", "poids"),
    ("群", "得点"),
    ("dose", "yield"),
]
COUNTERS = ["", "Replicate", "Lauf", "essai", "回", "#"]
REPEATS = ["Rep", "Messung ", "souris ", "測定"]
TITLES = [["My study"], ["Versuch 3", "Sommer"], ["Date", "2024"]]
STATISTICS = [
    (statistics.fmean, ["Mean", "Durchschnitt", "Moy.", "平均点", "x̄"]),
    (statistics.stdev, ["SD", "Stabw.", "É.-T.", "偏差"]),
    (statistics.pstdev, ["STDEVP", "σ"]),
    (lambda x: statistics.stdev(x) / len(x) ** 0.5, ["SEM", "Fehler", "誤差"]),
    (sum, ["Total", "Insgesamt", "Somme", "計"]),
    (len, ["N", "Fälle", "件数"]),
    (statistics.median, ["Median", "Médiane", "中央値"]),
]
SCALES = ["measured", "skewed", "whole", "ratings", "counts"]
LAYOUTS = ["long", "coded", "wide", "rows", "frequencies"]


def scores_of(data):
    return {label: scores.tolist() for label, scores in data.scores.items()}


def unordered(groups):
    return {label: sorted(scores) for label, scores in groups.items()}


def read_as_typed(arguments):
    typed = PARSER.parse_args(["analyse", *arguments])
    given = {key: value for key, value in vars(typed).items() if value is not None}
    for of_the_analysis in ("command", "json", "full"):
        del given[of_the_analysis]
    return read_data(given.pop("file"), ReadingOptions.checked(given))


def follow(question, source):
    """What each offered command gives. Its keywords must give the same."""
    lines = [line.strip() for line in str(question).splitlines()]
    commands = [shlex.split(line)[2:] for line in lines if line.startswith("wanova analyse ")]
    results = [read_as_typed(arguments) for arguments in commands]
    for data, reading in zip(results, question.readings, strict=True):
        by_keyword = read_data(source, ReadingOptions.checked(reading.options))
        assert (scores_of(by_keyword), by_keyword.summaries) == (scores_of(data), data.summaries)
    return [scores_of(data) or data.summaries for data in results]


class Reader:
    """Saves text, bytes or what a function writes, and reads it."""

    def __init__(self, folder):
        self.path = folder / "my data é.csv"

    def __call__(self, content, **options):
        if callable(content):
            content(self.path)
        else:
            self.path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_data(self.path, ReadingOptions.checked(options))

    def offers(self, content, words, **options):
        with pytest.raises(Question, match=words) as asked:
            self(content, **options)
        return follow(asked.value, self.path)


@dataclass
class Spreadsheet:
    groups: dict[str, list[float]]
    rows: list[list]
    delimiter: str = ","

    @property
    def text(self):
        out = io.StringIO()
        mark = "," if self.delimiter == ";" else "."
        csv.writer(out, delimiter=self.delimiter).writerows(
            [f"{c:.10g}".replace(".", mark) if isinstance(c, float) else c for c in row]
            for row in self.rows
        )
        return out.getvalue()


def draw_scores(random, names, scale, smallest=4):
    size, is_even = random.choice([smallest, 6, 8, 12, 25]), random.random() < 0.6
    centre, decimals = random.choice([10, 20, 75, 480]), random.choice([1, 2])

    def score(shift):
        z = random.gauss(shift, 1)
        if scale == "ratings":
            return min(5, max(1, round(3 + z)))
        if scale == "counts":
            return max(0, round(4 + 2.5 * z))
        if scale == "whole":
            return round(100 + 15 * z)
        return round(centre * (2.0**z if scale == "skewed" else 1 + z / 6), decimals)

    shifts = {name: random.gauss(0, 0.7) for name in names}
    return {
        name: [score(shift) for _ in range(size + (0 if is_even else random.randint(0, 3)))]
        for name, shift in shifts.items()
    }


def draw_footers(random, samples):
    """Rows of a label and a rounded statistic of each sample. The first is a mean or a sum."""
    chosen = [STATISTICS[random.choice([0, 0, 0, 4])]]
    chosen += [s for s in random.sample(STATISTICS, random.randint(0, 3)) if s not in chosen]
    digits = random.choice([2, 2, 4, 6])
    return [
        [random.choice(labels), *(round(float(statistic(x)), digits) for x in samples)]
        for statistic, labels in chosen
    ]


def _wide(random, groups, clutter):
    rows = [list(row) for row in zip_longest(*groups.values(), fillvalue="")]
    if random.random() < 0.3:
        rows.append([random.choice(["NA", "", "."]) for _ in groups])
        rows.insert(random.randrange(len(rows) - 1), rows.pop())
    footers = draw_footers(random, groups.values()) if "footers" in clutter else []
    # With no label, gap or decimal, nothing tells a footer from a row of whole scores.
    is_whole = footers and all(number % 1 == 0 for number in footers[0][1:])
    gap = [[]] if is_whole or (footers and random.random() < 0.5) else []
    if "counter" in clutter:
        start = random.randint(0, 1)
        numbered = [[i, *row] for i, row in enumerate(rows, start)]
        return [[random.choice(COUNTERS), *groups], *numbered, *gap, *footers]
    if footers and random.random() < 0.5:
        return [["", *groups], *(["", *row] for row in rows), *gap, *footers]
    if random.random() < 0.2:
        named = [[f"S{i:02}", *row] for i, row in enumerate(rows, 1)]
        return [["Tier", *groups], *named, *gap, *footers]
    return [list(groups), *rows, *gap, *(row[1:] for row in footers)]


def _long(random, groups, clutter):
    start, restarts = random.randint(0, 1), random.random() < 0.5
    subtotals = random.choice(["", "same", "extended", "own"]) if "footers" in clutter else ""
    if subtotals == "own" and all(statistics.fmean(x) % 1 == 0 for x in groups.values()):
        subtotals = "extended"  # whole means under the groups' own labels are just more scores
    word, rows = random.choice(STATISTICS[0][1]), []
    for name, scores in groups.items():
        first = start if restarts else start + len(rows)
        rows += [[i, name, score] for i, score in enumerate(scores, first)]
        if subtotals:
            label = {"same": word, "extended": f"{name} {word}", "own": name}[subtotals]
            rows.append([word, label, round(statistics.fmean(scores), 4)])
    if not subtotals and random.random() < 0.3:
        random.shuffle(rows)
        rows = [[i, *row[1:]] for i, row in enumerate(rows, start)]
    if "codes" in clutter:
        code = random.choice(["", "NA", "nan", "#NULL!"])
        rows.insert(random.randint(1, len(rows)), ["", code, rows[0][2]])
    if "footers" in clutter and not subtotals:
        everything = [score for scores in groups.values() for score in scores]
        rows += [[]] * random.randint(0, 1)
        rows += [["", *row] for row in draw_footers(random, [everything])]
    rows.insert(0, [random.choice(COUNTERS), *random.choice(HEADS)])
    return rows if "counter" in clutter else [row[1:] for row in rows]


def _rows(random, groups, clutter):
    width, stem = max(map(len, groups.values())), random.choice(REPEATS)
    header = [random.choice(HEADS)[0], *(f"{stem}{i + 1}" for i in range(width))]
    rows = [[name, *x, *[""] * (width - len(x))] for name, x in groups.items()]
    for label, *numbers in draw_footers(random, groups.values()) if "footers" in clutter else []:
        header.append(label)
        rows = [[*row, number] for row, number in zip(rows, numbers, strict=True)]
    return [header, *rows]


def _frequencies(random, groups, clutter):
    header = [*random.choice(HEADS), random.choice(["count", "Häufigk.", "nb", "人"])]
    rows = [[name, x, s.count(x)] for name, s in groups.items() for x in sorted(set(s))]
    return [header, *rows]


def draw_spreadsheet(random, layout, scale, clutter):
    """`clutter` is any of title, units, counter, footers and codes."""
    names = random.choice(NAMES)[: random.randint(2, 5)]
    groups = draw_scores(random, names, "ratings" if layout == "frequencies" else scale)
    if layout == "frequencies":
        groups = {name: scores * 2 + [1, 2, 3] for name, scores in groups.items()}
    if layout == "coded":
        step = random.choice([1, 10])
        groups = {str(step * code): scores for code, scores in enumerate(groups.values(), 1)}
    write = {"wide": _wide, "rows": _rows, "frequencies": _frequencies}.get(layout, _long)
    rows = write(random, groups, clutter)
    if "units" in clutter:
        unit = random.choice(["mg", "[Punkte]", "点"])
        rows.insert(1, [unit if isinstance(cell, int | float) else "" for cell in rows[1]])
    if "title" in clutter:
        rows = [random.choice(TITLES), *[[]] * random.randint(0, 1), *rows]
    return Spreadsheet(groups, rows, delimiter=random.choice(",;\t"))
