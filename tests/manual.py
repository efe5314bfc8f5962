"""The generated parts of the manual. Run this file to write them again, with the examples' output and pictures."""

import inspect
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from shells import COLOUR, at_terminal
from support import ROOT

from rotcli.cli import group
from rotcli.commands import options
from rotcli.commands.completion import SCRIPTS
from rotcli.commands.declare import Arguments, Option
from rotcli.forms import describe
from rotcli.forms.presets import JPL, PRESETS
from rotcli.forms.spec import Spec
from rotcli.forms.table import FORMS
from rotcli.reader.formats import every

DOCS = ROOT / "docs"
SCRIPT_NAMES = {"zsh": "_rotcli", "powershell": "rotcli.ps1"}
COMPLETIONS = {shell: ROOT / "completions" / SCRIPT_NAMES.get(shell, f"rotcli.{shell}") for shell in SCRIPTS}
COMMANDS = {name: group.rotcli.get_command(None, name) for name in group.ENTRIES}
GENERATED = "<!-- Written by tests/manual.py. -->"
EXAMPLE = re.compile(r"(?m)^\$ ((?:.*[|\\]\n)*.*)\n((?:(?!\$ |```).*\n)*)")


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def option_table(found):
    def usage(option):
        return f"{', '.join(filter(None, [option.short, option.flag]))} {option.metavar}".strip()

    return table(["Option", "Meaning"], [[f"`{usage(option)}`", option.help] for option in found])


def commands_page():
    shared = [options.FILE, *options.POSES_IN, *options.ROTATIONS_OUT]
    parts = ["# Commands", GENERATED, "This page lists every command and option, as `rotcli COMMAND --help` does."]
    parts += ["\n".join(["```sh", *group.rotcli.examples, "```"]), inspect.cleandoc(group.rotcli.help)]
    parts += ["The files in the examples are in [samples](samples).", "## Shared options", option_table(shared)]
    for purpose, family in group.COMMANDS.items():
        parts.append(f"## {purpose}")
        for name in family:
            command = COMMANDS[name]
            usage = " ".join([name, *(p.metavar for p in command.declared.takes if isinstance(p, Arguments))])
            paragraphs = inspect.cleandoc(command.help).split("\n\n")
            own = [p for p in command.declared.takes if isinstance(p, Option) and p not in shared]
            taken = " ".join(p.short or p.flag for p in command.declared.takes if p in shared)
            parts += [f"### `{usage}`", *(" ".join(text.split()) for text in paragraphs if "Values may" not in text)]
            parts += [option_table(own)] * bool(own) + [f"Shared options: `{taken}`"] * bool(taken)
            parts.append("\n".join(["```sh", *command.examples, "```"]))
    return "\n\n".join(parts) + "\n"


FORMS_OPENING = """\
A form is a way to write a rotation, and a preset is another tool's convention. This page lists both. Any of their names
starts a [spec](conventions.md#specs).

```sh
rotcli convert --from mrp 0.2 -0.25 0.3 --to kuka,ros:quat
```"""


def forms_page():
    def columns(spec):
        names = [f"`{name}`" for name in spec.columns]
        return ", ".join(names if len(names) < 5 else [names[0], "…", names[-1]])

    def numbers(form):
        return "9, by rows" if form.square else form.dated or " ".join(form.fields)

    forms = [
        [f"`{name}`", numbers(f), f.unit, f.meaning, "" if f.dated else columns(Spec.of(name))]
        for name, f in FORMS.items()
    ]
    parts = ["# Forms and presets", GENERATED, FORMS_OPENING, "## Forms"]
    parts += [table(["Form", "Numbers", "Unit", "Meaning", "CSV columns"], forms), "## Presets"]
    parts += ["`rotcli presets NAME` prints the same. R is the active matrix: its columns are the body's axes.", JPL]
    for name, preset in PRESETS.items():
        facts = "\n".join(f"- **{title}:** {text}" for title, text in describe.facts(preset).items())
        parts += [f"### `{name}`: {preset.title}", facts]
    return "\n\n".join(parts) + "\n"


FORMATS_OPENING = """\
This page lists the files of other tools that rotcli reads with no flags.

```sh
rotcli convert spacecraft.tf --to quat
```

Each is read by the convention that the file or its maker states, in every command. A file is known by its content. If
it holds several series, `rotcli inspect FILE` lists them, and `--select WORDS` or `FILE#WORDS` picks one. A file
streams unless its row says that it is read whole.

A binary format may need an extra: in the clone, run `pip install '.[ros]'`, or `'.[all]'` for all of them. Nothing that
a file refers to is opened or fetched. A cut-off or damaged file is exit 2. `--columns` reads a text file as a plain
table instead. For a common file that is not read, such as FBX, USD, C3D or a binary CK, the error says what to export.

Other files need no entry here. Tables, and TUM and KITTI logs, are read as [logs](input.md#logs).
In any other JSON, YAML or XML document, such as Kalibr's, OpenCV's or BOP's, each rotation is a row with a `name`.\
"""
FIELD_NOTES = {
    "Space": [
        "The time scale and the frames that a CCSDS or STK file states travel with its rows, through pipes too, and so "
        "do an\nAEM's segments. None is converted; see [Time](time.md). AEM and STK files can also be "
        "[written](output.md#attitude-files)."
    ]
}


def formats_page():
    parts = ["# File formats", GENERATED, FORMATS_OPENING]
    for field in dict.fromkeys(each.field for each in every()):
        rows = [[f.title, f.holds, f.extra and f"`{f.extra}`"] for f in every() if f.field == field]
        parts += [f"## {field}", *FIELD_NOTES.get(field, ()), table(["Format", "What is read", "Extra"], rows)]
    return "\n\n".join(parts) + "\n"


def generated():
    scripts = {COMPLETIONS[shell]: script for shell, script in SCRIPTS.items()}
    return {
        DOCS / "commands.md": commands_page(),
        DOCS / "forms.md": forms_page(),
        DOCS / "formats.md": formats_page(),
        **scripts,
    }


def run_example(line, folder):
    """Run a line beside the samples, and return its exit code and what the terminal shows."""
    shutil.copytree(DOCS / "samples", folder, dirs_exist_ok=True)
    return at_terminal(["bash", "-o", "pipefail", "-c", line], folder)


def pages():
    return [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def examples_without_output():
    """Return the examples of every --help, and those that open the README."""
    opening = re.findall(r"(?m)^rotcli .*", (ROOT / "README.md").read_text(encoding="utf-8"))
    return sorted({*opening, *(line for command in [group.rotcli, *COMMANDS.values()] for line in command.examples)})


def draw_terminal(line, folder, path):
    from matplotlib.figure import Figure
    from rich.console import Console
    from rich.text import Text

    lines = Text.from_ansi(f"\x1b[2m$\x1b[0m {line}\n{run_example(line, folder)[1]}").split()
    colours = {None: "#E6EDF3", 2: "#56D364", 6: "#56C8D8"}
    figure = Figure(figsize=(82 * 0.0836, (len(lines) + 1.5) * 0.163), facecolor="#161B22")
    for row, text in enumerate(lines):
        for column, letter in enumerate(text.plain):
            style = text.get_style_at_offset(Console(), column)
            look = {"color": colours[style.color and style.color.number], "alpha": 0.6 if style.dim else 1}
            place = (column + 2) / 82, 1 - (row + 1.5) / (len(lines) + 1.5)
            figure.text(*place, letter, family="DejaVu Sans Mono", weight="bold" if style.bold else "normal", **look)
    figure.savefig(path, dpi=150, metadata={"Software": None})


def write_all(folder):
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8")
    for path in pages():
        text = EXAMPLE.sub(
            lambda match: f"$ {match[1]}\n{COLOUR.sub('', run_example(match[1], folder)[1])}", path.read_text("utf-8")
        )
        path.write_text(text, encoding="utf-8")
    draw_terminal("rotcli euler --seq 321 30 -40 50", folder, DOCS / "report.png")
    run_example("rotcli plot axis:1,2,2,50 -o rotation.png", folder)
    shutil.copy(Path(folder, "rotation.png"), DOCS)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        write_all(scratch)
