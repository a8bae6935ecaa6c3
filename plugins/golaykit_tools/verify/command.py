"""`golaykit verify`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import attrs
import click

from golaykit import GolaykitError, Skipped
from golaykit.toolkit import PATH, Outcome, brief, command, facts, ratio
from golaykit_tools.verify.files import verify_file
from golaykit_tools.verify.results import FileVerification, Verdict

_VERDICTS = {
    "pair": "a Golay complementary pair",
    "css": "a complementary sequence set (CSS)",
    "orthogonal-sets": "mutually orthogonal complementary sets",
    "ccc": "a complete complementary code (CCC)",
    "zcz": "a zero-correlation-zone (ZCZ) set",
    "zcs": "Z-complementary",
    "approximate": "NOT EXACT: approximately complementary",
    "sector": "the weights of a sector beam",
    "none": "FAILS",
}
_UNITS = ("phases", "amplitudes", "degrees", "radians")
_LINES_SHOWN = 8


def _switch(name: str, text: str) -> Callable[[Callable[..., Outcome]], Callable[..., Outcome]]:
    return click.option(f"--{name}/--no-{name}", default=None, help=text)


@command
@click.argument("files", type=PATH, nargs=-1, required=True, metavar="FILE...")
@click.option("--q", type=int, help="The alphabet size; by default the least that holds the data.")
@click.option("--shape", metavar="[KxNx]L", help="Sets x sequences x length, such as 4x4x64.")
@click.option("--ndim", type=int, help="So many last axes are one array, such as 2 for a panel.")
@click.option("--name", multiple=True, help="Read only these variables or labels, such as 'G*32'.")
@click.option("--column", multiple=True, help="Read only these columns, by name or number from 1.")
@click.option("--sheet", multiple=True, help="Read only these sheets of a workbook.")
@click.option("--skip-lines", metavar="N,N-M", help="Leave these lines out.")
@click.option("--phases", is_flag=True, help="The numbers are integer phases modulo q.")
@click.option("--amplitudes", is_flag=True, help="The numbers are the values themselves.")
@click.option("--degrees", is_flag=True, help="The numbers are angles in degrees.")
@click.option("--radians", is_flag=True, help="The numbers are angles in radians.")
@click.option("--layout", type=click.Choice(["rows", "columns"]), help="How the sequences run.")
@click.option(
    "--group",
    type=click.Choice(["each", "all", "across"]),
    help="A set is each table, everything, or one row of each table.",
)
@_switch("join", "The words of a line, or the lines of a block, are one sequence.")
@_switch("iq", "Neighbouring numbers are the I and Q parts of one value.")
@_switch("header", "The first row only counts the columns.")
@_switch("index", "The first column is an index or a time.")
@click.option("--word-bits", type=int, help="How many low bits of a hexadecimal word are symbols.")
@_switch("lsb-first", "A word's least significant bit is its first symbol.")
@click.option("--reader", metavar="NAME", help="The reader plugin; by default the content decides.")
@click.option("--as-written", is_flag=True, help="Judge literals, whatever the code does to them.")
def main(files: tuple[Path, ...], **options: Any) -> Outcome:
    """It reads text, CSV, source code, markup, NumPy, MATLAB, Octave, JSON, Excel, WAV, SigMF and
    all the data formats that golaykit writes. Several files are taken together, and each set in
    them gets a verdict. Where a file can be read in two ways, the message names the flag for each.

    Exits with 1 if a set is not complementary, and with 2 if the file is refused.
    """
    units = [unit for unit in _UNITS if options.pop(unit)]
    if len(units) > 1:
        raise GolaykitError(f"--{units[0]} and --{units[1]} exclude each other")
    options |= {key: _listed(options[key]) for key in ("name", "column")}
    options |= {"shape": _shape(options["shape"]), "skip_lines": _lines(options["skip_lines"])}
    result = verify_file(files, unit=units[0] if units else None, **options)
    data = _data(result) | {
        "groups": [_data(group) for group in result.groups],
        "skipped": [_skipped_data(part) for part in result.skipped],
    }
    return Outcome(data, _text(result, len(files) > 1), result.ok)


def _listed(words: tuple[str, ...]) -> list[str]:
    """`--name a,b` is two names; `--name G(1,:)` is one."""
    return [name.strip() for word in words for name in re.split(r",(?![^(\[{]*[)\]}])", word)]


def _shape(text: str | None) -> tuple[int, ...] | None:
    if text is not None and not re.fullmatch(r"[1-9][0-9]{0,15}([x,][1-9][0-9]{0,15}){0,2}", text):
        raise GolaykitError(f"must be like 2x64 or 4x4x64, not {brief(text)}", key="--shape")
    return tuple(map(int, re.split("[x,]", text))) if text else None


def _lines(text: str | None) -> list[int]:
    lines: list[int] = []
    for part in text.split(",") if text is not None else ():
        span = re.fullmatch(r"\s*([1-9][0-9]{0,8})(?:-([0-9]{1,9}))?\s*", part)
        if span is None or not 0 <= int(span[2] or span[1]) - int(span[1]) < 2**20:
            raise GolaykitError(f"must be like 3 or 1,5-8, not {brief(text)}", key="--skip-lines")
        lines += range(int(span[1]), int(span[2] or span[1]) + 1)
    return lines


def _data(verdict: Verdict) -> dict[str, Any]:
    report = verdict.verification
    data = {key: getattr(verdict, key) for key in ("ok", "kind", "shape", "ndim", "q", "notes")}
    data |= {key: getattr(report, key) for key in ("exact", "message", "rows", "shift", "zone")}
    figures = ("peak_sidelobe", "summed_sidelobe", "sidelobe_db", "pmepr")
    data |= {key: getattr(verdict, key) for key in (*figures, "name", "remarks", "sequences")}
    return data | {"lengths": verdict.lengths if len(set(verdict.lengths)) > 1 else None}


def _skipped_data(part: Skipped) -> dict[str, Any]:
    return {key: value for key, value in attrs.asdict(part).items() if key != "doubtful"}


def _text(result: FileVerification, names_files: bool) -> str:
    skipped = list(result.skipped)
    if len(skipped) > _LINES_SHOWN:
        # What has a name matters more than comments and titles, so it is shown first.
        skipped.sort(key=lambda part: not part.name)
    shown = [f"{part.file}, " * names_files + str(part) for part in skipped]
    if len(shown) > _LINES_SHOWN:
        shown[_LINES_SHOWN:] = [f"and {len(shown) - _LINES_SHOWN} more; --json lists them all"]
    if len(result.groups) == 1:
        return facts(_facts(result) | {"Skipped": shown})
    passed = sum(group.ok for group in result.groups)
    summary: dict[str, object] = {"Sets": f"{passed} of {len(result.groups)} pass"}
    if result.ok:
        together = (
            _VERDICTS[result.kind] if len(result.shape) > len(result.groups[0].shape) else None
        )
        summary |= {"Together": together, "Note": result.remarks}
    blocks = [facts({"Set": group.name} | _facts(group)) for group in result.groups]
    return "\n\n".join([*blocks, facts(summary | {"Skipped": shown})])


def _sequences(verdict: Verdict) -> list[str]:
    some, count = verdict.sequences[:_LINES_SHOWN], len(verdict.lengths)
    width = max(len(sequence["source"]) for sequence in some) + 1
    lines = [
        f"{s['source'] + ':':{width}} {s['first']}{' ... ' * bool(s['last'])}{s['last']}"
        for s in some
    ]
    return lines + [f"and {count - len(some)} more"] * (count > len(some))


def _facts(verdict: Verdict) -> dict[str, object]:
    report, lengths = verdict.verification, verdict.lengths
    lobes = None
    if verdict.peak_sidelobe is not None:
        level = "" if verdict.sidelobe_db is None else f" ({verdict.sidelobe_db:.1f} dB)"
        lobes = f"up to {verdict.peak_sidelobe:g} in one sequence, "
        lobes += f"{verdict.summed_sidelobe:g} in a set's sum{level}"
    words = _VERDICTS[verdict.kind]
    if verdict.ndim > 1 and verdict.kind in ("pair", "css", "orthogonal-sets", "ccc"):
        words = "a complementary set" if verdict.kind == "css" else words
        words += " of arrays"
    has_zone = verdict.ok and verdict.kind not in ("zcz", "zcs") and (report.zone or 0) > 0
    return {
        "Verdict": words + ", numerically" * (verdict.ok and not verdict.exact),
        "Shape": " x ".join(map(str, verdict.shape)),
        "Lengths": ", ".join(map(str, lengths[:64])) if len(set(lengths)) > 1 else None,
        "Read as": "; ".join(verdict.notes),
        "Sequences": _sequences(verdict),
        "Check": report.message,
        "Note": verdict.remarks,
        "Zone": f"no periodic correlation for |shift| <= {report.zone}" if has_zone else None,
        "Side lobes": lobes,
        "PMEPR": ratio(verdict.pmepr) if verdict.pmepr else "not measured at this size",
    }
