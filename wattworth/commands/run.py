"""`wattworth run`"""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

import appraisal
from wattworth.input_files import blaming, read_document
from wattworth.summaries import summary

HELP = "Appraise a study file, or run another analysis on it. Needs no database."


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY.json")
    parser.add_argument("--analysis", type=Path, metavar="A.json", help="the analysis (default: the appraisal)")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")


def main(arguments: Namespace) -> None:
    with blaming(arguments.study):
        study = appraisal.load_study(read_document(arguments.study))
    with blaming(arguments.analysis or arguments.study):
        analysis = read_document(arguments.analysis) if arguments.analysis else {}
        result = appraisal.run(study, analysis)
    print(json.dumps(result, indent=2, allow_nan=False) if arguments.json else summary(study, analysis, result))
