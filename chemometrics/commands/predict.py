"""`chemometrics predict`: an exported model, or a report's, applied to files."""

import argparse
from pathlib import Path

from chemometrics.commands import Subparsers, _files
from chemometrics.core.atomic import write_atomically
from chemometrics.core.errors import ChemometricsError
from chemometrics.core.progress import on_terminal


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("predict", help="apply an exported model, or a report's, to your files")
    parser.add_argument("model", type=Path, metavar="MODEL.xlsx")
    _files.add_files(parser, output="OUT.xlsx or .csv", needs_output=False)
    parser.add_argument("--log", type=Path, metavar="LOG.xlsx", help="add the new samples to this log")
    _files.add_specification(parser)
    _files.add_reading(parser, resampled_at="the model")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from chemometrics.handover import results_file
    from chemometrics.routine.check.compared import is_log
    from chemometrics.routine.loading import load
    from chemometrics.routine.log.adding import add_to_log
    from chemometrics.routine.predicting import run_predictions, with_specification

    output, log = options.output, options.log
    if not (output or log):
        raise ChemometricsError("Name a file for the results with -o, or a log with --log, or both.")
    paths = _files.inputs(options, options.model, suffixes=(".xlsx", ".csv"))
    if output and output.exists() and is_log(output):
        raise ChemometricsError(f"{output} is a log, which is never replaced. To add to it, give --log.")
    if log:
        _files.check_name(log, "The log")
        if output and output.resolve() == log.resolve():
            raise ChemometricsError(f"{output} is the log, which is never replaced. Give -o another name.")
    with on_terminal() as progress:
        loaded = with_specification(load(options.model, progress), options.lsl, options.usl)
        made = run_predictions(loaded, paths, _files.reading(options), log, progress)
        progress("Writing the results")
        # The log comes first: if it is refused, nothing has been written.
        logged = add_to_log(log, loaded, made.predictions) if log else None
        if output:
            is_text = output.suffix.lower() == ".csv"
            write_atomically(
                output, results_file.as_csv(made.predictions.columns) if is_text else made.as_workbook()
            )
    print(*made.notes, *([logged.note] if logged else []), *([f"Wrote {output}"] if output else []), sep="\n")
    return 1 if made.has_problems or (logged and logged.is_waiting) else 0
