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
    _files.add_files(parser, output="OUT.xlsx or .csv")
    _files.add_reading(parser, resampled_at="the model")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from chemometrics.core.arrays import counted
    from chemometrics.handover import predicting, results_file, stored
    from chemometrics.reports.reopening.opened import Opened

    paths = _files.inputs(options, options.model, suffixes=(".xlsx", ".csv"))
    skipped = getattr(paths, "notes", [])
    with on_terminal() as progress:
        opened = Opened.of(options.model, progress)
        model = predicting.load_model(opened)
        paths = [path for path in paths if not path.samefile(options.model)]
        predictions = predicting.predict(model, paths, _files.reading(options), progress)
        if not predictions.files:
            reasons = "\n  ".join(predictions.failures[:10])
            raise ChemometricsError(reasons or "There is no file besides the model.")
        mark = f", fingerprint {opened.value(stored.FINGERPRINT_NAME)}" if stored.is_model(opened) else ""
        notes = [
            f"Model: {options.model.name}{mark}.",
            *model.decision,
            *model.remarks,
            *skipped,
            *predictions.notes,
            f"{counted(len(predictions.files), 'sample')}: {predictions.tally}.",
            *(f"Not predicted: {failure}" for failure in predictions.failures),
        ]
        progress("Writing the results")
        if options.output.suffix.lower() == ".csv":
            content = results_file.as_csv(predictions.columns)
        else:
            content = results_file.as_workbook(predictions.columns, notes)
        write_atomically(options.output, content)
    print(*notes, f"Wrote {options.output}", sep="\n")
    is_unfit = model.task.predictor.is_unfit
    return 1 if predictions.failures or predictions.without_result or is_unfit else 0
