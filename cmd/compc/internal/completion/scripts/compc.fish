# Completion of compc for fish. In ~/.config/fish/config.fish: compc completion fish | source

function __compc_complete
    set -l typed (commandline --current-process --cut-at-cursor --tokenize)
    set -l current (commandline --current-token --cut-at-cursor)
    set -l unquoted (string unescape -- "$current")
    set -l program (string replace --regex -- '^~/' "$HOME/" $typed[1])
    set -l answer ($program completion fish --word=$typed[2..] "--word=$unquoted" 2>/dev/null)
    set -l flag (string match --regex -- '^--[^=]*=' "$unquoted")

    if string match --quiet -- 'files*' "$answer[1]"
        set -l extension (string replace -- 'files ' '' $answer[1])
        # An unknown command gets fish's own completion of files.
        for path in (complete --do-complete "__compc_files $current" | string replace --regex -- '\t.*' '')
            if string match --quiet -- '*/' $path; or string match --quiet -- "*$extension" $path
                printf '%s\n' $path
            end
        end
    else
        for line in $answer[2..]
            printf '%s%s\n' "$flag" $line
        end
    end
end

complete --command compc --erase
complete --command compc --no-files --arguments '(__compc_complete)'
