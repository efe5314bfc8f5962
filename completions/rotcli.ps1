# rotcli for PowerShell. Load it with:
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
