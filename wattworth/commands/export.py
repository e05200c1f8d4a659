"""`wattworth export`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import appraisal
from wattworth.errors import CommandError
from wattworth.input_files import blaming, read_document
from wattworth.startup import start_django_without_data

HELP = "Write a study file's documents; the ending of OUT chooses which. Needs no database."


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY.json")
    parser.add_argument("out", type=Path, metavar="OUT", help="the file to write, such as model.xlsx")
    parser.add_argument("--scenario", metavar="KEY", help="one of the study's scenarios (default: the base case)")


def main(arguments: Namespace) -> None:
    start_django_without_data()
    from frontend.reports.formats import FORMATS
    from frontend.results.variant import Variant

    chosen = FORMATS.get(arguments.out.suffix.lower().removeprefix("."))
    if chosen is None:
        endings = " or ".join(f".{extension}" for extension in FORMATS)
        raise CommandError(f"Cannot tell what to write to {arguments.out}. End its name with {endings}.")
    with blaming(arguments.study):
        study = appraisal.load_study(read_document(arguments.study))
        content = chosen.build(Variant(study, arguments.scenario), None)
    try:
        arguments.out.write_bytes(content)
    except OSError as error:
        raise CommandError(f"Cannot write {arguments.out}: {error.strerror}.") from None
