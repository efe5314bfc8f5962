# rotcli for fish. Load it with: rotcli completion fish | source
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
