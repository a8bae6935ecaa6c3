"""The `report` sink."""

import base64
import html
import io
import math

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks import _figures
from golaykit_plugins.sinks._shared import FORMAT_VERSION, label
from golaykit_plugins.sinks.plot import Plot

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff;
       max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
h1 { overflow-wrap: anywhere; }
th { text-align: left; padding-right: 1.5rem; vertical-align: top; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); }
img { width: 100%; }
pre { background: #f3f5f7; padding: 1rem; max-height: 28rem; overflow: auto;
      white-space: pre-wrap; overflow-wrap: anywhere; }
"""


@attrs.frozen
class Report:
    """One self-contained HTML page: the facts, the pictures, the formula and the config."""

    suffix = ".html"

    title: str | None = option("Plain text for the heading.", default=None)

    def bytes_needed(self, code: Code) -> int:
        return 4 * Plot().bytes_needed(code)

    def write(self, code: Code, target: Target) -> None:
        import tomli_w

        title = html.escape(self.title or target.path.stem)
        first = (0,) * (len(code.shape) - 1)
        facts = "".join(
            f"<tr><th>{name}</th><td>{html.escape(value)}</td></tr>\n"
            for name, value in _facts(code, target).items()
        )
        target.open_text().write(
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f'<meta name="generator" content="golaykit report, format {FORMAT_VERSION}">\n'
            f'<link rel="icon" href="data:,">\n<title>{title}</title>\n<style>{_STYLE}</style>\n'
            f"</head>\n<body>\n<h1>{title}</h1>\n<table>\n{facts}</table>\n"
            f'<h2>Pictures</h2>\n<div class="figures">\n{_pictures(code, target)}</div>\n'
            f"<h2>Formula of {label(target, first)}</h2>\n"
            f"<pre>{html.escape(_formula(code))}</pre>\n"
            f"<h2>Config</h2>\n<pre>{html.escape(tomli_w.dumps(target.config))}</pre>\n"
            "</body>\n</html>\n"
        )


def _facts(code: Code, target: Target) -> dict[str, str]:
    peak = float(np.max(golaykit.pmepr(code)))
    bound = f", against the bound {code.pmepr_bound}" if code.pmepr_bound else ""
    return {
        "Code": code.title,
        "Length": f"{code.length:,}",
        "Alphabet": f"q = {code.q}",
        "Check": str(target.verification),
        "Largest PMEPR": f"{peak:.4f} ({10 * math.log10(peak):.2f} dB){bound}",
    }


def _pictures(code: Code, target: Target) -> str:
    tags = []
    for view in _figures.views_of(code):
        axes, picture = _figures.draw(code, target, [view]), io.BytesIO()
        golaykit.plot.save(axes, picture, "png")
        data = base64.b64encode(picture.getvalue()).decode()
        alt = html.escape(axes.get_title())
        tags.append(f'<img alt="{alt}" src="data:image/png;base64,{data}">\n')
    return "".join(tags)


def _formula(code: Code) -> str:
    try:
        return str(golaykit.anf(code))
    except GolaykitError as error:
        return f"Not shown: {error}."
