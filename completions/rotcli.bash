# rotcli for bash. Load it with: eval "$(rotcli completion bash)"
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
