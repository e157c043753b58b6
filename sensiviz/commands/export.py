"""`sensiviz export`."""

import argparse
import os
from pathlib import Path

from sensiviz.commands.common import FILE, Parser, open_document, reading, tell, writing
from sensiviz.decisions import infer
from sensiviz.engine import Beliefs
from sensiviz.lessons import shelf
from sensiviz.lessons.quiz import quiz, seed_of
from sensiviz.lessons.reading import lesson_text, read_lesson
from sensiviz.standalone.page import Page, document_page, lesson_page
from sensiviz.standalone.site import write_site


def export(arguments: list[str]) -> None:
    parser = Parser(
        "sensiviz export", "Write the live explorer, a lesson or a quiz as one page that needs no server."
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help=f"{FILE}; or a lesson's .toml file or name")
    parser.add_argument("out", nargs="?", metavar="OUT", help="ends in .html")
    parser.add_argument("--network", metavar="FILE", help="for a lesson that names none")
    parser.add_argument("--quiz", metavar="SEED", help="write a quiz on the network")
    parser.add_argument(
        "--course", metavar="FOLDER", help="write all the lessons and samples there, with an index"
    )
    options = parser.parse_intermixed_args(arguments)
    if options.course is not None:
        if options.file or options.network or options.quiz:
            parser.error("--course takes a folder and nothing else")
        with writing(options.course):
            count = write_site(Path(options.course))
        print(
            f"Wrote {count} pages. Open {Path(options.course, 'index.html')}, or copy the folder to any web "
            "host."
        )
        return
    if not (options.out or "").lower().endswith((".html", ".htm")):
        parser.error("Give FILE and OUT, and end the name of the page in .html")
    is_lesson = options.file.lower().endswith(".toml") or (
        options.file in shelf.NAMES and not os.path.isfile(options.file)
    )
    if options.quiz is not None if is_lesson else options.network is not None:
        parser.error("--network goes with a lesson, and --quiz with a network")
    page = _lesson(options) if is_lesson else _network(options)
    with writing(options.out):
        page.save(options.out)


def _lesson(options: argparse.Namespace) -> Page:
    if options.file in shelf.NAMES:
        return lesson_page(shelf.lesson(options.file))
    present: Beliefs | None = None
    if options.network:
        network = open_document(argparse.Namespace(**vars(options) | {"file": options.network})).network
        present = infer(network, max_cells=options.max_cells)
    with reading(options.file):
        lesson = read_lesson(lesson_text(Path(options.file).read_bytes()), present)
    if present and not lesson.borrowed:
        tell("note: The lesson names a network of its own, so --network was not used.")
    return lesson_page(lesson)


def _network(options: argparse.Namespace) -> Page:
    document = open_document(options)
    for notice in document.network.notices:
        tell(f"note: {notice}")
    if options.quiz is None:
        return document_page(document, options.max_cells)
    seed = seed_of(options.quiz)
    return lesson_page(quiz(infer(document.network, max_cells=options.max_cells), seed), seed)
