"""True and damaged sets, written in many layouts. The definition decides what is true."""

import json

import numpy as np

import golaykit

NAMES = ["Ga", "Gb", "Gc", "Gd", "Ge", "Gf", "Gg"]


def each(template, separator=", ", between="\n"):
    def write(rows):
        lines = (
            template.format(name=name, row=separator.join(row), size=len(row), number=number)
            for number, (name, row) in enumerate(zip(NAMES, rows, strict=False), 1)
        )
        return between.join(lines)

    return write


def wrapped(template, separator, end):
    def write(rows):
        folded = [
            [end.join(separator.join(row[i : i + 5]) for i in range(0, len(row), 5))]
            for row in rows
        ]
        return each(template)(folded)

    return write


def columns(separator, header=None, count=None):
    def write(rows):
        height = max(map(len, rows))
        lines = [[row[i] if i < len(row) else "" for row in rows] for i in range(height)]
        lines = [[count(i), *line] for i, line in enumerate(lines)] if count else lines
        names = [[header] * bool(count) + NAMES[: len(rows)]] if header is not None else []
        return "\n".join(separator.join(line) for line in names + lines)

    return write


def inside(before, write, after=""):
    return lambda rows: before + write(rows) + after


def typed(write):
    """With a type that holds the values: `int a[] = {0.5}` would be another set."""

    def declared(rows):
        words = "".join(word for row in rows for word in row)
        kind = "complex" if "j" in words else "real" if "." in words else "int"
        return write(rows).replace("TYPE", kind)

    return declared


LAYOUTS = {
    "rows.txt": each("{row}", " "),
    "rows.csv": each("{row},", ","),
    "spaced.txt": each("{row}", "\t", "\n\n"),
    "labels.txt": inside("Lab notes, 3 May\n\n", each("{name}: {row}", " "), "\n\nChecked."),
    "numbered.txt": each("{number}) {row}"),
    "seq.csv": each("Seq {number},{row}", ","),
    "notes.txt": each("{row}   from the {name} file", " "),
    "titles.txt": each("{name}\n{row}", " "),
    "comments.txt": each("# sequence {number}\n{row} % end", " "),
    "stacked.txt": each("{name}\n{row}\n", "\n"),
    "bars.md": each("| {name} | {row} |", " | "),
    "brackets.txt": each("[{row}]", " "),
    "columns.csv": columns(","),
    "named.csv": columns(";", ""),
    "pandas.csv": columns(",", "", str),
    "time.tsv": columns("\t", "time (s)", lambda i: f"{i * 2.5e-9:.3e}"),
    "vectors.m": each("{name} = [{row}].';", " "),
    "wrapped.m": wrapped("{name} = complex([{row}], 0);", " ", " ...\n   "),
    "matrix.m": inside("fs = 1.76e9;\nS = [", each("{row}", " ", ";\n"), "];\nplot(S(1,:));"),
    "arrays.h": typed(
        inside("#include <math.h>\n", each("const TYPE {name}[{size}] = {{{row}}};"))
    ),
    "wrapped.c": typed(wrapped("static TYPE {name}[] = {{\n{row}\n}};", ", ", ",\n")),
    "nested.h": typed(inside("TYPE g[][64 / 2] = {\n", each("{{{row}}},"), "\n};")),
    "numpy.py": inside("import numpy as np\n", each("{name} = np.array([{row}])  # {size}")),
    "dict.py": inside("codes = {\n", each('    "{name}": ({row}),'), "\n}"),
    "list.txt": inside("[", each("[{row}]", ", ", ", "), "]"),
    "vectors.r": each("{name} <- c({row})"),
    "rom.sv": typed(each("localparam TYPE {name} [{size}] = '{{{row}}};")),
    "rom.vhd": each("constant {name} : chips := ({row}); -- {size} chips"),
    "texts.json": lambda rows: json.dumps(dict(zip(NAMES, rows, strict=False))),
}
PACKED_LAYOUTS = {
    "packed.txt": each("{row}", ""),
    "noted.txt": each("{name} {row}  spare one", ""),
    "labels.txt": each("{name} = {row}", ""),
    "packed.csv": inside("name,code\n", each("{name},{row}", "")),
    "quoted.py": inside("codes = [", each('"{row}"', "", ", "), "]"),
    "quoted.vhd": each('constant {name} : std_logic_vector := "{row}";', ""),
}
JUNK = ["x", "NA", "?", "1O", "--1", "l", "#N/A", "w^2", "nan", "1.0.0"]


def a_true_set(rng):
    size, q = rng.choice([(2, 2), (2, 2), (2, 4), (2, 8), (4, 4), (3, 3), (3, 6)])
    m = {2: rng.choice([3, 4, 5]), 3: 2, 4: 2}[size]
    code = {"kind": "css", "m": m, "q": q, "seed": rng.randrange(999), "linear": "random"}
    config = {"code": code, "matrix": {"plugin": "dft", "size": size}}
    return golaykit.build(config).phases.tolist(), q


def damaged(rows, q, rng):
    rows = [list(row) for row in rows]
    row, place = rng.choice(rows), rng.randrange(len(rows[0]))
    kind = rng.randrange(6)
    if kind == 0:
        row[place] = (row[place] + rng.randrange(1, q)) % q
    elif kind == 1:
        rows.insert(rng.choice([0, 1, len(rows)]), [rng.randrange(q) for _ in row])
    elif kind == 2:
        rows.append([rng.randrange(q) for _ in row[: rng.randrange(3, len(row))]])
    elif kind == 3:
        del row[place]
    elif kind == 4:
        rows[1] = list(rows[0])
    else:
        rows = [[rng.randrange(q), *row] for row in rows]
    return rows


def is_complementary(rows, q):
    total = np.zeros(max(map(len, rows)), complex)
    for row in rows:
        values = np.exp(2j * np.pi / q * np.array(row))
        total[: len(row)] += np.correlate(values, values, "full")[len(row) - 1 :]
    return bool(np.abs(total[1:]).max() < 1e-9)


def a_spelling(q, rng):
    roots = np.exp(2j * np.pi / q * np.arange(q))
    choices = [list(map(str, range(q))), [f"{z.real:.4f}{z.imag:+.4f}j" for z in roots]]
    if q == 2:
        choices += [["1", "-1"], ["+1", "-1"], ["0.5000", "-0.5000"], ["32767", "-32768"]]
    if q == 4:
        choices += [["1", "1j", "-1", "-1j"]]
    return rng.choice(choices)


def written_sets(rng, per_set):
    """One set in `per_set` layouts: the file's name, its writer, its words, the rows, and q."""
    rows, q = a_true_set(rng)
    cases = [(name, write, a_spelling(q, rng)) for name, write in LAYOUTS.items()]
    packed = ["+-", "01"] if q == 2 else ["0123456789"]
    cases += [(name, write, rng.choice(packed)) for name, write in PACKED_LAYOUTS.items()]
    for name, write, spelling in rng.sample(cases, per_set):
        if not (name == "wrapped.m" and "j" in spelling[1]):
            yield name, write, spelling, rows, q


def only_counts(rows, q):
    """Whether the damage is 0, 1, 2... before a true set: the same text as a header or an index."""
    counts = [row[0] for row in rows] == list(range(len(rows)))
    return counts and is_complementary([row[1:] for row in rows], q)
