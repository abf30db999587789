"""A lecturer's commands and a student's hands, for the tests."""

import csv
import json
from pathlib import Path

from geoprimer.cli import main

SEED = "a seed that is long enough"
ROSTER = "name,student number\nAda Ölander,007\nBo Li,008\nCy Diaz,009\n"


def assign(roster=ROSTER, *arguments, chapters="2a", seed=SEED, output="week"):
    Path("roster.csv").write_text(roster, encoding="utf-8")
    secret = ["--seed", seed] if seed else []
    return main(["assign", "roster.csv", "--chapters", chapters, "--output", output, *secret, *arguments])


def key(folder="week"):
    return json.loads(Path(folder, "key.json").read_bytes())


class Sheet:
    """A student's copy, and what the key says of it."""

    def __init__(self, id, folder="week"):
        ((self.code, self.entry),) = [pair for pair in key(folder)["sheets"].items() if pair[1]["id"] == id]
        self.path = Path(folder, "sheets", self.entry["file"])
        self.notebook = json.loads(self.path.read_bytes())

    def right(self, label="2a"):
        return {name: answer["right"] for name, answer in self.entry["answers"][label].items()}

    def cell(self, label="2a"):
        return next(cell for cell in self.notebook["cells"] if f'"{label}",' in "".join(cell["source"]))

    def fill(self, answers, label="2a", printed=None):
        """Write over each None, and store what the cell is to have printed."""
        cell = self.cell(label)
        for name, answer in answers.items():
            cell["source"] = "".join(cell["source"]).replace(f" {name}=None", f" {name}={answer}")
        cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": printed}] if printed else []
        return self

    def hand_in(self, name, encoding="utf-8"):
        path = Path("in", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(self.notebook, ensure_ascii=False), encoding=encoding)
        return path


def mark(*places, folder="week"):
    """The exit status, and the rows of the table by the students' numbers."""
    status = main(["mark", f"{folder}/key.json", *(places or ["in"]), "--overwrite"])
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        return status, {row["id"].strip('="'): row for row in csv.DictReader(file)}
