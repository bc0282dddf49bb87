"""The page that the Help button opens. It is made from the catalogue, so it needs no network."""

from html import escape

from chemometrics import __version__
from chemometrics.hosts.excel.wire import argument_help
from chemometrics.sheet import catalogue
from chemometrics.sheet.function import Function
from chemometrics.sheet.reference import by_family

_START = f"""<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>Chemometrics {__version__}</title>
<style>
body {{ font: 16px/1.5 "Segoe UI", sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em }}
h3 {{ margin: 2em 0 0; border-top: 1px solid #ccc; padding-top: 1em }}
th {{ text-align: left; vertical-align: top; padding-right: 1em }}
</style>
<h1>Chemometrics {__version__}</h1>
<p>Samples are rows and variables are columns. In Excel 365 and 2021 or later, type a formula in one cell and
its result spills. In older versions, select the area, type the formula and press Ctrl+Shift+Enter.
Arguments in brackets may be skipped: <code>=ScoresPCA(X,,1)</code>.</p>
<p>If a cell shows an error, select it and press <b>Explain Error</b>. If it shows #NAME?, press
<b>Fix Links</b>.</p>
"""


def help_page() -> str:
    index = "".join(
        f"<h2>{escape(family)}</h2><p>{', '.join(map(_link, functions))}</p>\n"
        for family, functions in by_family().items()
    )
    return _START + index + "".join(map(_entry, catalogue.functions())) + "</html>\n"


def _link(function: Function) -> str:
    return f'<a href="#{function.name}" title="{escape(function.help)}">{function.name}</a>'


def _entry(function: Function) -> str:
    arguments = "".join(
        f"<tr><th>{argument.name}</th><td>{escape(argument_help(argument))}</td></tr>"
        for argument in function.arguments
    )
    remarks = "".join(f"<p>{escape(text)}</p>" for text in function.remarks.split("\n\n") if text)
    return (
        f'<h3 id="{function.name}">{function.signature}</h3><p>{escape(function.help)}</p>'
        f"<table>{arguments}</table>{remarks}\n"
    )
