"""Tab completion. Each shell's script passes the words so far to rotcli, which prints what may come next."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from ..core.euler import SEQUENCES
from ..forms import grammar
from ..forms.presets import PRESETS
from ..forms.spec import letters
from ..forms.table import FORMS
from .command import command, options_by_name
from .main import ENTRIES, rotcli

if TYPE_CHECKING:
    from .job import Job

FILES = {"<files>": ""}  # Tells the script to let the shell complete a path.
AXES = ("ned", "enu", "nwu", "frd", "flu", "rfu", "rdf", "rub", "ruf", "fru")
SCRIPTS = {
    "bash": r"""# rotcli for bash. Load it with: source <(rotcli completion bash)
_rotcli() {
    local line=${COMP_LINE:0:COMP_POINT} words candidate
    read -ra words <<<"$line"
    [[ $line == *[[:space:]] ]] && words+=("")
    local word=${words[${#words[@]} - 1]} settled=
    # bash replaces only what follows the last colon or equals sign.
    [[ $COMP_WORDBREAKS == *:* && $word == *[:=]* ]] && settled=${word%"${word##*[:=]}"}
    COMPREPLY=()
    while IFS=$'\t' read -r candidate _; do
        if [[ $candidate == "<files>" && $word == *@* ]]; then
            compopt -o filenames 2>/dev/null
            while read -r candidate; do COMPREPLY+=("@$candidate"); done < <(compgen -f -- "${word#*@}")
        elif [[ $candidate == "<files>" ]]; then
            compopt -o default 2>/dev/null
        else
            [[ $candidate == *: ]] && compopt -o nospace 2>/dev/null
            COMPREPLY+=("${candidate#"$settled"}")
        fi
    done < <(_ROTCLI_COMPLETE=1 rotcli "${words[@]:1}" 2>/dev/null)
    return 0
}
complete -F _rotcli rotcli
""",
    "zsh": r"""#compdef rotcli
# rotcli for zsh. Load it, after compinit, with: source <(rotcli completion zsh)
_rotcli() {
    local line
    local -a whole partial
    for line in "${(@f)$(_ROTCLI_COMPLETE=1 rotcli "${(@)words[2,CURRENT]}" 2>/dev/null)}"; do
        local candidate=${line%%$'\t'*} summary=${line#*$'\t'}
        case $candidate in
            "") ;;
            "<files>") compset -P '(*@|--*=)'; _files; return ;;
            *:) partial+=("${candidate//:/\\:}${summary:+:$summary}") ;;
            *) whole+=("${candidate//:/\\:}${summary:+:$summary}") ;;
        esac
    done
    _describe rotcli whole -- partial -S ''
}
if [[ ${funcstack[1]} == _rotcli ]]; then _rotcli "$@"; else compdef _rotcli rotcli; fi
""",
    "fish": r"""# rotcli for fish. Load it with: rotcli completion fish | source
function __rotcli
    set -l word (commandline --current-token --cut-at-cursor)
    set -l before (commandline --tokenize --current-process --cut-at-cursor)
    set -e before[1]
    for line in (env _ROTCLI_COMPLETE=1 rotcli $before "$word" 2>/dev/null)
        if string match --quiet '<files>*' -- $line
            set -l mark (string match --regex '^(?:.*@|--[a-z]+=)' -- "$word")
            for path in (__fish_complete_path (string replace --regex '^(?:.*@|--[a-z]+=)' '' -- "$word"))
                echo "$mark$path"
            end
        else
            echo $line
        end
    end
end
complete --command rotcli --no-files --arguments '(__rotcli)'
""",
}


@command(
    click.Argument(["shell"], type=click.Choice(tuple(SCRIPTS)), metavar="bash|zsh|fish"),
    examples="rotcli completion bash",
)
def completion(job: Job, shell: str) -> None:
    """Print the tab-completion script. Its first comment says how to load it."""
    job.output.target.write(SCRIPTS[shell])


def complete(words: list[str]) -> int:
    *before, word = words or [""]
    for candidate, summary in _candidates(before, word).items():
        if candidate.startswith(word) or candidate in FILES:
            click.echo(f"{candidate}\t{summary}")
    return 0


def _bare(words: Iterable[str], prefix: str = "") -> dict[str, str]:
    return {prefix + word: "" for word in words}


def _candidates(before: list[str], word: str) -> dict[str, str]:
    if not before and not word.startswith("-"):
        return {name: summary for name, (_, summary) in ENTRIES.items()}
    ctx = click.Context(rotcli)
    found = rotcli.get_command(ctx, before[0]) if before else rotcli
    assert found
    options = options_by_name(found, ctx)
    name, equals, value = word.partition("=")
    if equals and name in options:
        return {key if key in FILES else f"{name}={key}": text for key, text in _values(options[name], value).items()}
    if before and before[-1] in options and not options[before[-1]].is_flag:
        return _values(options[before[-1]], word)
    if word.startswith("-"):
        return {name: option.help or "" for name, option in options.items() if name.startswith("--")}
    if found.name == "presets":
        return {name: preset.title for name, preset in PRESETS.items()}
    argument = next((param for param in found.params if isinstance(param, click.Argument)), None)
    if argument and isinstance(argument.type, click.Choice):
        return _bare(argument.type.choices)
    return (
        _operands(word) if argument and any(mark in (argument.metavar or "") for mark in ("[A", "A [", "FIRST")) else {}
    )


def _values(option: click.Option, word: str) -> dict[str, str]:
    offers = getattr(option, "offers", "")
    if isinstance(option.type, click.Choice):
        return _bare(option.type.choices)
    if offers == "sequences":
        return _bare(map(letters, SEQUENCES)) if word[:1].isalpha() else {seq: letters(seq) for seq in SEQUENCES}
    if offers == "axes":
        return _bare(AXES, word[:4]) if ":" in word else _bare(f"{name}:" for name in AXES)
    if offers == "specs":
        done = word[: word.rfind(",") + 1]
        return {done + spec: summary for spec, summary in _specs(word.removeprefix(done)).items()}
    return _operands(word) if offers == "operands" else FILES if offers == "files" else {}


def _specs(word: str) -> dict[str, str]:
    name, *given = word.split(":")
    if not given:
        return {name: (FORMS.get(name) or PRESETS[name]).title for name in grammar.NAMES}
    unused = (
        [option for option in grammar.options_of(name) if option not in given[:-1]] if name in grammar.NAMES else []
    )
    return _bare(unused, word[: word.rfind(":") + 1])


def _operands(word: str) -> dict[str, str]:
    turns = {f"{axis}:": f"A turn about {axis}" for axis in "xyz"}
    return FILES if "@" in word else {f"{spec}:": summary for spec, summary in _specs(word).items()} | turns
