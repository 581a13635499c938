# Completion of compc for PowerShell. In $PROFILE:
#   compc completion powershell | Out-String | Invoke-Expression

Register-ArgumentCompleter -Native -CommandName compc, compc.exe -ScriptBlock {
    param($word, $command, $cursor)

    $typed = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object {
        if ($_ -is [System.Management.Automation.Language.StringConstantExpressionAst]) { $_.Value } else { $_.Extent.Text }
    })
    $current = $word.Trim("'", '"')
    $query = @($typed | Select-Object -Skip 1) + $current | ForEach-Object { "--word=$_" }
    $answer = @(& $typed[0] completion powershell $query 2>$null)
    $flag = if ($current -match '^--[^=]*=') { $Matches[0] } else { '' }

    if ($answer[0] -like 'files*') {
        $extension = $answer[0].Substring('files'.Length).Trim()
        [System.Management.Automation.CompletionCompleters]::CompleteFilename($current.Substring($flag.Length)) |
            Where-Object { $_.ResultType -eq 'ProviderContainer' -or $_.ListItemText -like "*$extension" } |
            ForEach-Object {
                [System.Management.Automation.CompletionResult]::new($flag + $_.CompletionText, $_.ListItemText, $_.ResultType, $_.ToolTip)
            }
        return
    }
    foreach ($line in $answer | Select-Object -Skip 1) {
        $choice, $help = $line -split "`t", 2
        $text = $flag + $choice
        if ($text -notmatch '^[\w=-]+$') {
            $text = "'" + [System.Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($text) + "'"
        }
        if (-not $help) { $help = $choice }
        [System.Management.Automation.CompletionResult]::new($text, $choice, 'ParameterValue', $help)
    }
}
