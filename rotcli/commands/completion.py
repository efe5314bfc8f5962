"""completion: each shell's script, which passes the words so far to rotcli."""

from __future__ import annotations

from ..write.output import Output
from .declare import Arguments, command

SCRIPTS = {
    "bash": r"""# rotcli for bash. Load it with: eval "$(rotcli completion bash)"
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
            compopt -o default 2>/dev/null ||
                while read -r candidate; do COMPREPLY+=("$candidate"); done < <(compgen -f -- "${word#"$settled"}")
        else
            if [[ $candidate == *: ]]; then compopt -o nospace 2>/dev/null; else candidate+=$_rotcli_space; fi
            COMPREPLY+=("${candidate#"$settled"}")
        fi
    done < <(_ROTCLI_COMPLETE=1 rotcli "${words[@]:1}" 2>/dev/null)
    return 0
}
if type compopt >/dev/null 2>&1; then
    _rotcli_space=
    complete -F _rotcli rotcli
else # macOS's bash 3.2 cannot leave out the space for some words only, so the others bring their own.
    _rotcli_space=" "
    complete -o nospace -F _rotcli rotcli
fi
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
            "<files>") compset -P '(*[@:]|--*=)'; _files; return ;;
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
            set -l mark (string match --regex '^(?:.*[@:]|--[a-z]+=)' -- "$word")
            for path in (__fish_complete_path (string replace --regex '^(?:.*[@:]|--[a-z]+=)' '' -- "$word"))
                echo "$mark$path"
            end
        else
            echo $line
        end
    end
end
complete --command rotcli --no-files --arguments '(__rotcli)'
""",
    "powershell": r"""# rotcli for PowerShell. Load it with:
# rotcli completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName rotcli, rotcli.exe -ScriptBlock {
    param($replaced, $command, $cursor)
    $length = $cursor - $command.Extent.StartOffset
    $program, $words = $command.Extent.Text.PadRight($length).Substring(0, $length) -split '\s+'
    $words = @($words)
    $word = $words[-1]
    # PowerShell replaces only what follows the last comma.
    $settled = [Math]::Max(0, $word.Length - $replaced.Length)
    # Windows PowerShell would drop an empty argument.
    if (-not $word) { $words[-1] = ' ' }
    $env:_ROTCLI_COMPLETE = 1
    try { $lines = & $program @words 2>$null } finally { $env:_ROTCLI_COMPLETE = $null }
    foreach ($line in $lines) {
        $candidate, $summary = $line -split "`t", 2
        if ($candidate -ne '<files>') {
            if (-not $summary) { $summary = $candidate }
            $text = $candidate.Substring($settled)
            [Management.Automation.CompletionResult]::new($text, $candidate, 'ParameterValue', $summary)
        } elseif ($word -match '^([^:]{2,}:(?:[^:]{2,}:)*|--[a-z]+=)(.*)') {
            # It completes a plain path by itself, but not one after a spec.
            $before, $path = $Matches[1], $Matches[2]
            foreach ($file in [Management.Automation.CompletionCompleters]::CompleteFilename($path)) {
                $text = $file.CompletionText -replace "^('?)", "`${1}$before"
                [Management.Automation.CompletionResult]::new($text, $file.ListItemText, 'ParameterValue', $text)
            }
        }
    }
}
""",
}


@command(
    Arguments("bash|zsh|fish|powershell", tuple(SCRIPTS)),
    examples="rotcli completion bash\nrotcli completion powershell",
)
def completion(output: Output, word: str) -> None:
    """Print the tab-completion script. Its first comment says how to load it."""
    output.target.write(SCRIPTS[word])
