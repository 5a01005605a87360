# Completions for the bash2nu program. `npm run generate` writes this file from its options.

def "nu-complete bash2nu" [spans: list<string>] {
    const commands = [
        {
            value: "convert"
            description: "translate bash into Nushell (the default command)"
            options: [
                {value: "--code", description: "translate this code", takes_value: true, choices: []}
                {value: "-c", description: "translate this code", takes_value: true, choices: []}
                {value: "--output", description: "write the Nushell to a file, or a folder's to a folder", takes_value: true, choices: []}
                {value: "-o", description: "write the Nushell to a file, or a folder's to a folder", takes_value: true, choices: []}
                {value: "--write", description: "write a .nu file beside each script", takes_value: false, choices: []}
                {value: "--force", description: "overwrite existing output files", takes_value: false, choices: []}
                {
                    value: "--idiomatic"
                    description: "write what a Nushell user would, under assumptions that are reported"
                    takes_value: false
                    choices: []
                }
                {
                    value: "--structured"
                    description: "let a final pipeline return its list or table instead of text"
                    takes_value: false
                    choices: []
                }
                {value: "--module", description: "produce a module to `use` instead of a script", takes_value: false, choices: []}
                {value: "--keep", description: "leave these tools external, such as awk,sed,grep", takes_value: true, choices: []}
                {
                    value: "--source-path"
                    description: "look here for a sourced file whose folder is known only at run time"
                    takes_value: true
                    choices: []
                }
                {value: "--strict", description: "exit 1 on a warning", takes_value: false, choices: []}
                {value: "--ignore", description: "drop the warnings and notes of these rules", takes_value: true, choices: []}
                {value: "--quiet", description: "report only what makes the run fail", takes_value: false, choices: []}
                {value: "-q", description: "report only what makes the run fail", takes_value: false, choices: []}
                {value: "--verbose", description: "show every diagnostic with its line", takes_value: false, choices: []}
                {value: "--no-check", description: "do not have Nushell parse the result", takes_value: false, choices: []}
                {value: "--nu", description: "use this Nushell instead of the bundled one", takes_value: true, choices: []}
                {value: "--format", description: "how to report", takes_value: true, choices: ["text" "json" "sarif"]}
                {value: "--help", description: "display help for command", takes_value: false, choices: []}
                {value: "-h", description: "display help for command", takes_value: false, choices: []}
                {value: "--version", description: "output the version number", takes_value: false, choices: []}
                {value: "-V", description: "output the version number", takes_value: false, choices: []}
            ]
        }
        {
            value: "explain"
            description: "show each bash construct beside what it became, and why"
            options: [
                {value: "--code", description: "explain this code", takes_value: true, choices: []}
                {value: "-c", description: "explain this code", takes_value: true, choices: []}
                {
                    value: "--idiomatic"
                    description: "write what a Nushell user would, under assumptions that are reported"
                    takes_value: false
                    choices: []
                }
                {
                    value: "--structured"
                    description: "let a final pipeline return its list or table instead of text"
                    takes_value: false
                    choices: []
                }
                {value: "--module", description: "produce a module to `use` instead of a script", takes_value: false, choices: []}
                {value: "--keep", description: "leave these tools external, such as awk,sed,grep", takes_value: true, choices: []}
                {
                    value: "--source-path"
                    description: "look here for a sourced file whose folder is known only at run time"
                    takes_value: true
                    choices: []
                }
                {value: "--verbose", description: "give the whole text of each rule and idea", takes_value: false, choices: []}
                {value: "--format", description: "what to write", takes_value: true, choices: ["text" "markdown" "json" "html"]}
                {value: "--help", description: "display help for command", takes_value: false, choices: []}
                {value: "-h", description: "display help for command", takes_value: false, choices: []}
            ]
        }
        {
            value: "verify"
            description: "run scripts and their translations in a sandbox, and compare what they do"
            options: [
                {value: "--against", description: "check this Nushell script instead of the translation", takes_value: true, choices: []}
                {value: "--stdin", description: "feed this file to both scripts; - passes on our own stdin", takes_value: true, choices: []}
                {value: "--fixture", description: "run each script in a copy of this folder", takes_value: true, choices: []}
                {value: "--env", description: "set an environment variable (repeatable)", takes_value: true, choices: []}
                {
                    value: "--stub"
                    description: "replace a program with a recorder (repeatable); `auto` replaces all but the standard tools"
                    takes_value: true
                    choices: []
                }
                {value: "--stub-stdin", description: "stub this program and compare its input too (repeatable)", takes_value: true, choices: []}
                {value: "--save", description: "add the run to this corpus file", takes_value: true, choices: []}
                {
                    value: "--idiomatic"
                    description: "write what a Nushell user would, under assumptions that are reported"
                    takes_value: false
                    choices: []
                }
                {value: "--keep", description: "leave these tools external, such as awk,sed,grep", takes_value: true, choices: []}
                {
                    value: "--source-path"
                    description: "look here for a sourced file whose folder is known only at run time"
                    takes_value: true
                    choices: []
                }
                {value: "--quiet", description: "leave out the translation's warnings and notes", takes_value: false, choices: []}
                {value: "-q", description: "leave out the translation's warnings and notes", takes_value: false, choices: []}
                {value: "--reporter", description: "how to report", takes_value: true, choices: ["text" "json" "junit"]}
                {value: "--jobs", description: "scripts of a folder to run at once (default: one per core)", takes_value: true, choices: []}
                {value: "--timeout", description: "time limit for each run", takes_value: true, choices: []}
                {value: "--no-sandbox", description: "run with your own rights and network", takes_value: false, choices: []}
                {value: "--nu", description: "use this Nushell instead of the bundled one", takes_value: true, choices: []}
                {value: "--help", description: "display help for command", takes_value: false, choices: []}
                {value: "-h", description: "display help for command", takes_value: false, choices: []}
            ]
        }
        {
            value: "corpus"
            description: "run recorded cases in Nushell and compare with what bash did"
            options: [
                {value: "--filter", description: "only cases whose file name or question contains this", takes_value: true, choices: []}
                {value: "--reporter", description: "how to report", takes_value: true, choices: ["text" "json" "junit"]}
                {
                    value: "--update"
                    description: "record the results from bash, and the translations, in the files"
                    takes_value: false
                    choices: []
                }
                {value: "--jobs", description: "cases to run at once (default: one per core)", takes_value: true, choices: []}
                {value: "--timeout", description: "time limit for each run of a case", takes_value: true, choices: []}
                {value: "--no-sandbox", description: "do not use bubblewrap, even where it works", takes_value: false, choices: []}
                {value: "--nu", description: "use this Nushell instead of the bundled one", takes_value: true, choices: []}
                {value: "--help", description: "display help for command", takes_value: false, choices: []}
                {value: "-h", description: "display help for command", takes_value: false, choices: []}
            ]
        }
        {
            value: "rules"
            description: "list the translation rules, each with an example, or show one in full"
            options: [
                {value: "--format", description: "what to write", takes_value: true, choices: ["text" "markdown" "json"]}
                {value: "--help", description: "display help for command", takes_value: false, choices: []}
                {value: "-h", description: "display help for command", takes_value: false, choices: []}
            ]
        }
        {
            value: "playground"
            description: "serve a page that translates as you type, to this machine only"
            options: [
                {value: "--port", description: "listen on this port; 0 takes any free one", takes_value: true, choices: []}
                {value: "--help", description: "display help for command", takes_value: false, choices: []}
                {value: "-h", description: "display help for command", takes_value: false, choices: []}
            ]
        }
        {value: "help", description: "display help for command", options: []}
    ]
    const rules = [
        "arguments/flags" "assume/nushell-interface" "assume/one-word" "assume/ordinary-names" "assume/quiet-tests" "assume/set-variables"
        "assume/stop-on-failure" "assume/well-formed-data" "awk/in-place" "awk/look-up" "awk/loop" "awk/pipeline" "awk/summary" "awk/table"
        "awk/value" "builtin/break" "builtin/cd" "builtin/command" "builtin/declare" "builtin/eval" "builtin/eval-arguments"
        "builtin/eval-import" "builtin/exec" "builtin/exit" "builtin/export-computed" "builtin/getopts" "builtin/interactive" "builtin/jobs"
        "builtin/kill" "builtin/let" "builtin/mapfile" "builtin/printf-variable" "builtin/pushd" "builtin/read" "builtin/return" "builtin/set"
        "builtin/shift" "builtin/shopt" "builtin/source" "builtin/source-import" "builtin/trap" "builtin/true" "builtin/type" "builtin/umask"
        "builtin/unset" "builtin/wait" "command/computed" "command/external" "control/arithmetic-for" "control/case" "control/count"
        "control/for" "control/getopts-loop" "control/if" "control/read-loop" "control/select" "control/while" "data/curl" "data/http" "data/jq"
        "data/jq-pipeline" "fallback/bash" "fallback/untranslated" "files/basename" "files/copy" "files/cp" "files/date" "files/df-table"
        "files/dirname" "files/du-table" "files/env-table" "files/find" "files/find-glob" "files/free-table" "files/ls" "files/ls-table"
        "files/mkdir" "files/mktemp" "files/move" "files/mv" "files/nproc" "files/printenv" "files/ps-table" "files/pwd" "files/realpath"
        "files/remove" "files/rm" "files/sleep" "files/touch" "files/uname" "files/which" "files/whoami" "files/xargs" "files/xargs-spread"
        "function/call" "function/define" "grep/context" "grep/count" "grep/files" "grep/filter" "grep/only-matching" "grep/table" "grep/test"
        "module/alias" "module/alias-use" "module/exports" "module/shell-setting" "printf/echo" "printf/printf" "process/background"
        "project/library-exists" "script/copying-loop" "script/main" "sed/in-place" "sed/loop" "sed/pipeline" "sed/string" "status/number"
        "stream/redirect" "syntax/and-or" "syntax/command" "syntax/group" "syntax/output-or" "syntax/pipeline" "syntax/subshell"
        "test/arithmetic" "test/bracket" "test/conditional" "text/base64" "text/cat" "text/checksum" "text/comm" "text/cut" "text/expr"
        "text/head" "text/join" "text/nl" "text/paste" "text/rev" "text/seq" "text/shuf" "text/sort" "text/table" "text/tac" "text/tail"
        "text/tee" "text/tr" "text/uniq" "text/wc" "text/yes" "variable/assign" "word/arithmetic" "word/default" "word/glob" "word/indirect"
        "word/parameter" "word/process-substitution" "word/split" "word/substitution"
    ]

    let word = $spans | last
    let earlier = $spans | skip | drop
    let named = $commands | where value == $earlier.0?
    let command = $named.0? | default $commands.0
    let option = $command.options | where takes_value | where value == ($earlier | last) | get 0?

    let offers = if "--" in $earlier {
        []
    } else if $option != null {
        $option.choices | wrap value
    } else if $word starts-with "-" {
        $command.options | select value description
    } else if ($earlier | is-empty) or $earlier == [help] {
        $commands | select value description
    } else if ($command.value == explain and "/" in $word) or $command.value == rules {
        $rules | wrap value
    } else {
        []
    }

    # Null asks for Nushell's own completion of file names.
    $offers | where value starts-with $word | default --empty null
}

@complete "nu-complete bash2nu"
export extern bash2nu []
