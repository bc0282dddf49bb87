"""`chemometrics adapt`: a model for a changed or a second instrument."""

import argparse
from pathlib import Path

from chemometrics.commands import Subparsers, _files
from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import on_terminal


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "adapt", help="make a model for a changed or second instrument, from a few samples measured there"
    )
    add = parser.add_argument
    add("model", type=Path, metavar="MODEL.xlsx")
    _files.add_files(parser, output="NEW.xlsx", needs_output=False)
    add(
        "--primary",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="the same samples on the first instrument",
    )
    add("--slope", action="store_true", help="correct the slope by the references, and not only the bias")
    add(
        "--choose",
        type=_files.count,
        metavar="N",
        help="only name the N of the first instrument's samples that make the best standards",
    )
    add("--rows", type=int, metavar="N", help="rows to paste spectra into; 0 is for predict alone")
    _files.add_references(parser)
    _files.add_specification(parser)
    _files.add_reading(parser, resampled_at="the model, for --primary")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from chemometrics.files.listing import expand
    from chemometrics.routine.adapt.choosing import choose_standards
    from chemometrics.routine.adapt.making import adapted_from_files, new_model
    from chemometrics.routine.loading import load
    from chemometrics.routine.predicting import with_specification

    if bool(options.choose) == bool(options.output):
        raise ChemometricsError("Either name the new model with -o, or ask for standards with --choose.")
    primary = expand(options.primary) if options.primary else None
    paths = _files.inputs(options, options.model, *(primary or ()))
    reading = _files.reading(options)
    with on_terminal() as progress:
        loaded = with_specification(load(options.model, progress), options.lsl, options.usl)
        if options.choose:
            names = choose_standards(loaded, paths, reading, options.choose, progress)
            notes, is_sound = ["Take these as standards, the most telling first:", *names], True
        else:
            adapted = adapted_from_files(
                loaded, paths, primary, reading, options.y, has_slope=options.slope, progress=progress
            )
            made = new_model(loaded, adapted, options.rows)
            write_atomically(options.output, made.content)
            notes, is_sound = [*made.notes, f"Wrote {options.output}"], made.is_sound
    print(*notes, sep="\n")
    return 0 if is_sound else 1
