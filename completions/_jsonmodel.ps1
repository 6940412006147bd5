
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'jsonmodel' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'jsonmodel'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'jsonmodel' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Lint files and validate them against their schemas')
            [CompletionResult]::new('fmt', 'fmt', [CompletionResultType]::ParameterValue, 'Format files, and make their dates, decimals and sets canonical')
            [CompletionResult]::new('schema', 'schema', [CompletionResultType]::ParameterValue, 'Compile a model to JSON Schema, or bundle a schema into one file')
            [CompletionResult]::new('schema-diff', 'schema-diff', [CompletionResultType]::ParameterValue, 'Say what changed between two schemas, and prove whether it breaks')
            [CompletionResult]::new('migrate', 'migrate', [CompletionResultType]::ParameterValue, 'Move, set and drop members in every document, after its schema has changed')
            [CompletionResult]::new('convert', 'convert', [CompletionResultType]::ParameterValue, 'Convert between formats, and between the forms of a model')
            [CompletionResult]::new('infer', 'infer', [CompletionResultType]::ParameterValue, 'Write a model that accepts some sample data')
            [CompletionResult]::new('init', 'init', [CompletionResultType]::ParameterValue, 'Write a jsonmodel.toml that pairs the data here with the schemas and models here')
            [CompletionResult]::new('server', 'server', [CompletionResultType]::ParameterValue, 'Run the language server, which gives an editor diagnostics, fixes and completion')
            [CompletionResult]::new('explain', 'explain', [CompletionResultType]::ParameterValue, 'Say what a diagnostic means, with an example')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print the script that completes commands in a shell')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'jsonmodel;check' {
            [CompletionResult]::new('--baseline', '--baseline', [CompletionResultType]::ParameterName, 'Do not report the diagnostics that this file lists')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role in which a model is read')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft of schemas that have no `$schema` [default: 2020-12]')
            [CompletionResult]::new('--ignore-format', '--ignore-format', [CompletionResultType]::ParameterName, 'Do not assert this one `format`')
            [CompletionResult]::new('--catalog', '--catalog', [CompletionResultType]::ParameterName, 'Pick schemas by file name from a catalog [default: SchemaStore''s]')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--date-order', '--date-order', [CompletionResultType]::ParameterName, 'Whether the day or the month comes first in 03/04/2024')
            [CompletionResult]::new('--assume-timezone', '--assume-timezone', [CompletionResultType]::ParameterName, 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo')
            [CompletionResult]::new('--decimal-separator', '--decimal-separator', [CompletionResultType]::ParameterName, 'What starts the fraction in 1,234')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Read the files as this format, whatever their extensions')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of files that are not Unicode, such as windows-1252')
            [CompletionResult]::new('--stdin-filename', '--stdin-filename', [CompletionResultType]::ParameterName, 'The name that standard input goes by')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What separates the cells: one character, or `tab` [default: detected]')
            [CompletionResult]::new('--header-row', '--header-row', [CompletionResultType]::ParameterName, 'The header is this line, and what stands above it is skipped')
            [CompletionResult]::new('--columns', '--columns', [CompletionResultType]::ParameterName, 'There is no header, and these are the names of the columns')
            [CompletionResult]::new('--output-format', '--output-format', [CompletionResultType]::ParameterName, 'How diagnostics are written')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Turn these diagnostics off')
            [CompletionResult]::new('--max-diagnostics', '--max-diagnostics', [CompletionResultType]::ParameterName, 'Show at most this many diagnostics to people; 0 shows all')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('--changed', '--changed', [CompletionResultType]::ParameterName, 'For hooks: take the PATHs as changed, and check them and the files that depend on them')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Check again whenever a file, schema or config changes, until Ctrl-C')
            [CompletionResult]::new('--watch', '--watch', [CompletionResultType]::ParameterName, 'Check again whenever a file, schema or config changes, until Ctrl-C')
            [CompletionResult]::new('--fix', '--fix', [CompletionResultType]::ParameterName, 'Apply the safe fixes, and report what is left')
            [CompletionResult]::new('--unsafe-fixes', '--unsafe-fixes', [CompletionResultType]::ParameterName, 'Also apply fixes that guess or drop something, such as that of a misspelt key')
            [CompletionResult]::new('--diff', '--diff', [CompletionResultType]::ParameterName, 'Print the fixes as a patch, and write nothing')
            [CompletionResult]::new('--update-baseline', '--update-baseline', [CompletionResultType]::ParameterName, 'Record today''s diagnostics in the baseline, and exit with 0')
            [CompletionResult]::new('--no-formats', '--no-formats', [CompletionResultType]::ParameterName, 'Do not assert `format`')
            [CompletionResult]::new('--fetch', '--fetch', [CompletionResultType]::ParameterName, 'Download a schema that only a data file names')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--require-schema', '--require-schema', [CompletionResultType]::ParameterName, 'Make a file without a schema an error')
            [CompletionResult]::new('--force-exclude', '--force-exclude', [CompletionResultType]::ParameterName, 'Apply `exclude` to named files too')
            [CompletionResult]::new('--allow-empty', '--allow-empty', [CompletionResultType]::ParameterName, 'Accept an argument that matches no file')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('--no-quotes', '--no-quotes', [CompletionResultType]::ParameterName, 'Take a quote as an ordinary character')
            [CompletionResult]::new('--nest', '--nest', [CompletionResultType]::ParameterName, 'Read the header `a.b` as the key `b` of an object `a`')
            [CompletionResult]::new('--raw-cells', '--raw-cells', [CompletionResultType]::ParameterName, 'Neither add nor remove the `''` that guards a formula')
            [CompletionResult]::new('--deny-warnings', '--deny-warnings', [CompletionResultType]::ParameterName, 'Exit with 1 on warnings too')
            [CompletionResult]::new('--statistics', '--statistics', [CompletionResultType]::ParameterName, 'Count the diagnostics by code instead of showing them')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;fmt' {
            [CompletionResult]::new('--style', '--style', [CompletionResultType]::ParameterName, 'The layout [default: expanded]')
            [CompletionResult]::new('--indent', '--indent', [CompletionResultType]::ParameterName, 'A number of spaces, or `tab` [default: from .editorconfig, else 2]')
            [CompletionResult]::new('--line-width', '--line-width', [CompletionResultType]::ParameterName, 'The width that the prettier style fills [default: 80]')
            [CompletionResult]::new('--key-order', '--key-order', [CompletionResultType]::ParameterName, 'The order of keys [default: keep]')
            [CompletionResult]::new('--line-ending', '--line-ending', [CompletionResultType]::ParameterName, 'What ends a line [default: keep]')
            [CompletionResult]::new('--final-newline', '--final-newline', [CompletionResultType]::ParameterName, 'Whether a file ends with a line break [default: from .editorconfig, else by the style]')
            [CompletionResult]::new('--date-order', '--date-order', [CompletionResultType]::ParameterName, 'Whether the day or the month comes first in 03/04/2024')
            [CompletionResult]::new('--assume-timezone', '--assume-timezone', [CompletionResultType]::ParameterName, 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo')
            [CompletionResult]::new('--decimal-separator', '--decimal-separator', [CompletionResultType]::ParameterName, 'What starts the fraction in 1,234')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role in which a model is read')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft of schemas that have no `$schema` [default: 2020-12]')
            [CompletionResult]::new('--ignore-format', '--ignore-format', [CompletionResultType]::ParameterName, 'Do not assert this one `format`')
            [CompletionResult]::new('--catalog', '--catalog', [CompletionResultType]::ParameterName, 'Pick schemas by file name from a catalog [default: SchemaStore''s]')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Read the files as this format, whatever their extensions')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of files that are not Unicode, such as windows-1252')
            [CompletionResult]::new('--stdin-filename', '--stdin-filename', [CompletionResultType]::ParameterName, 'The name that standard input goes by')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What separates the cells: one character, or `tab` [default: detected]')
            [CompletionResult]::new('--header-row', '--header-row', [CompletionResultType]::ParameterName, 'The header is this line, and what stands above it is skipped')
            [CompletionResult]::new('--columns', '--columns', [CompletionResultType]::ParameterName, 'There is no header, and these are the names of the columns')
            [CompletionResult]::new('--output-format', '--output-format', [CompletionResultType]::ParameterName, 'How diagnostics are written')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Turn these diagnostics off')
            [CompletionResult]::new('--max-diagnostics', '--max-diagnostics', [CompletionResultType]::ParameterName, 'Show at most this many diagnostics to people; 0 shows all')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Rewrite the files')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Rewrite the files')
            [CompletionResult]::new('--check', '--check', [CompletionResultType]::ParameterName, 'List the files that would change')
            [CompletionResult]::new('--diff', '--diff', [CompletionResultType]::ParameterName, 'Print a unified diff; the default for files')
            [CompletionResult]::new('--layout-only', '--layout-only', [CompletionResultType]::ParameterName, 'Rewrite no value, although a schema applies')
            [CompletionResult]::new('--unsafe-fixes', '--unsafe-fixes', [CompletionResultType]::ParameterName, 'Also make fixes that drop information, such as rounding')
            [CompletionResult]::new('--fill-defaults', '--fill-defaults', [CompletionResultType]::ParameterName, 'Add absent keys that have a `default`')
            [CompletionResult]::new('--no-formats', '--no-formats', [CompletionResultType]::ParameterName, 'Do not assert `format`')
            [CompletionResult]::new('--fetch', '--fetch', [CompletionResultType]::ParameterName, 'Download a schema that only a data file names')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--force-exclude', '--force-exclude', [CompletionResultType]::ParameterName, 'Apply `exclude` to named files too')
            [CompletionResult]::new('--allow-empty', '--allow-empty', [CompletionResultType]::ParameterName, 'Accept an argument that matches no file')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('--no-quotes', '--no-quotes', [CompletionResultType]::ParameterName, 'Take a quote as an ordinary character')
            [CompletionResult]::new('--nest', '--nest', [CompletionResultType]::ParameterName, 'Read the header `a.b` as the key `b` of an object `a`')
            [CompletionResult]::new('--raw-cells', '--raw-cells', [CompletionResultType]::ParameterName, 'Neither add nor remove the `''` that guards a formula')
            [CompletionResult]::new('--deny-warnings', '--deny-warnings', [CompletionResultType]::ParameterName, 'Exit with 1 on warnings too')
            [CompletionResult]::new('--statistics', '--statistics', [CompletionResultType]::ParameterName, 'Count the diagnostics by code instead of showing them')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;schema' {
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role to compile')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft to write [default: 2020-12, or a schema''s own]')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write this file instead of printing')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write this file instead of printing')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('--inline', '--inline', [CompletionResultType]::ParameterName, 'Copy in every definition that does not contain itself')
            [CompletionResult]::new('--check', '--check', [CompletionResultType]::ParameterName, 'Write nothing, and exit with 1 if the output file is stale')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;schema-diff' {
            [CompletionResult]::new('--git', '--git', [CompletionResultType]::ParameterName, 'Compare each FILE at this revision with the working tree')
            [CompletionResult]::new('--data', '--data', [CompletionResultType]::ParameterName, 'List the documents here that OLD accepts and NEW rejects')
            [CompletionResult]::new('--require', '--require', [CompletionResultType]::ParameterName, 'What must hold for exit code 0')
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role in which both models are read')
            [CompletionResult]::new('--old-role', '--old-role', [CompletionResultType]::ParameterName, 'The role of the old model')
            [CompletionResult]::new('--new-role', '--new-role', [CompletionResultType]::ParameterName, 'The role of the new model')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft of schemas that have no `$schema` [default: 2020-12]')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('--output-format', '--output-format', [CompletionResultType]::ParameterName, 'How the result is written')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Turn these diagnostics off, such as duplicate-key in an old schema')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('--allow-new', '--allow-new', [CompletionResultType]::ParameterName, 'With --git, pass a file that the revision does not have')
            [CompletionResult]::new('--force-exclude', '--force-exclude', [CompletionResultType]::ParameterName, 'With --git, pass a file that `exclude` covers')
            [CompletionResult]::new('--pre-commit', '--pre-commit', [CompletionResultType]::ParameterName, 'With --git, also take the schemas that the next commit deletes, and say how to commit anyway')
            [CompletionResult]::new('--each-model', '--each-model', [CompletionResultType]::ParameterName, 'Compare every model of a model file, not only the root')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Do not let `conditional` pass')
            [CompletionResult]::new('--no-formats', '--no-formats', [CompletionResultType]::ParameterName, 'Do not assert `format`')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('--diff', '--diff', [CompletionResultType]::ParameterName, 'Print a unified diff of the two normalized schemas instead')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;migrate' {
            [CompletionResult]::new('--move', '--move', [CompletionResultType]::ParameterName, 'Move or rename a member; each `*` of TO is what that of FROM matched')
            [CompletionResult]::new('--set', '--set', [CompletionResultType]::ParameterName, 'Set a member to a CEL value, where `self` is the object that holds it')
            [CompletionResult]::new('--default', '--default', [CompletionResultType]::ParameterName, 'The same, only where the member is absent')
            [CompletionResult]::new('--drop', '--drop', [CompletionResultType]::ParameterName, 'Remove a member')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role in which a model is read')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft of schemas that have no `$schema` [default: 2020-12]')
            [CompletionResult]::new('--ignore-format', '--ignore-format', [CompletionResultType]::ParameterName, 'Do not assert this one `format`')
            [CompletionResult]::new('--catalog', '--catalog', [CompletionResultType]::ParameterName, 'Pick schemas by file name from a catalog [default: SchemaStore''s]')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--date-order', '--date-order', [CompletionResultType]::ParameterName, 'Whether the day or the month comes first in 03/04/2024')
            [CompletionResult]::new('--assume-timezone', '--assume-timezone', [CompletionResultType]::ParameterName, 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo')
            [CompletionResult]::new('--decimal-separator', '--decimal-separator', [CompletionResultType]::ParameterName, 'What starts the fraction in 1,234')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Read the files as this format, whatever their extensions')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of files that are not Unicode, such as windows-1252')
            [CompletionResult]::new('--stdin-filename', '--stdin-filename', [CompletionResultType]::ParameterName, 'The name that standard input goes by')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What separates the cells: one character, or `tab` [default: detected]')
            [CompletionResult]::new('--header-row', '--header-row', [CompletionResultType]::ParameterName, 'The header is this line, and what stands above it is skipped')
            [CompletionResult]::new('--columns', '--columns', [CompletionResultType]::ParameterName, 'There is no header, and these are the names of the columns')
            [CompletionResult]::new('--output-format', '--output-format', [CompletionResultType]::ParameterName, 'How diagnostics are written')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Turn these diagnostics off')
            [CompletionResult]::new('--max-diagnostics', '--max-diagnostics', [CompletionResultType]::ParameterName, 'Show at most this many diagnostics to people; 0 shows all')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Rewrite the files, all or none; without it, print the patch')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Rewrite the files, all or none; without it, print the patch')
            [CompletionResult]::new('--no-formats', '--no-formats', [CompletionResultType]::ParameterName, 'Do not assert `format`')
            [CompletionResult]::new('--fetch', '--fetch', [CompletionResultType]::ParameterName, 'Download a schema that only a data file names')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--force-exclude', '--force-exclude', [CompletionResultType]::ParameterName, 'Apply `exclude` to named files too')
            [CompletionResult]::new('--allow-empty', '--allow-empty', [CompletionResultType]::ParameterName, 'Accept an argument that matches no file')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('--no-quotes', '--no-quotes', [CompletionResultType]::ParameterName, 'Take a quote as an ordinary character')
            [CompletionResult]::new('--nest', '--nest', [CompletionResultType]::ParameterName, 'Read the header `a.b` as the key `b` of an object `a`')
            [CompletionResult]::new('--raw-cells', '--raw-cells', [CompletionResultType]::ParameterName, 'Neither add nor remove the `''` that guards a formula')
            [CompletionResult]::new('--deny-warnings', '--deny-warnings', [CompletionResultType]::ParameterName, 'Exit with 1 on warnings too')
            [CompletionResult]::new('--statistics', '--statistics', [CompletionResultType]::ParameterName, 'Count the diagnostics by code instead of showing them')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;convert' {
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'The format to write [default: that of the output file]')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write this file instead of printing')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write this file instead of printing')
            [CompletionResult]::new('--out-dir', '--out-dir', [CompletionResultType]::ParameterName, 'Write a file here for each input, keeping their tree')
            [CompletionResult]::new('--out-separator', '--out-separator', [CompletionResultType]::ParameterName, 'What separates the cells of a table that is written: one character, or `tab`')
            [CompletionResult]::new('--to-role', '--to-role', [CompletionResultType]::ParameterName, 'Drop the fields that this role does not have')
            [CompletionResult]::new('--style', '--style', [CompletionResultType]::ParameterName, 'The layout [default: expanded]')
            [CompletionResult]::new('--indent', '--indent', [CompletionResultType]::ParameterName, 'A number of spaces, or `tab` [default: from .editorconfig, else 2]')
            [CompletionResult]::new('--line-width', '--line-width', [CompletionResultType]::ParameterName, 'The width that the prettier style fills [default: 80]')
            [CompletionResult]::new('--key-order', '--key-order', [CompletionResultType]::ParameterName, 'The order of keys [default: keep]')
            [CompletionResult]::new('--line-ending', '--line-ending', [CompletionResultType]::ParameterName, 'What ends a line [default: keep]')
            [CompletionResult]::new('--date-order', '--date-order', [CompletionResultType]::ParameterName, 'Whether the day or the month comes first in 03/04/2024')
            [CompletionResult]::new('--assume-timezone', '--assume-timezone', [CompletionResultType]::ParameterName, 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo')
            [CompletionResult]::new('--decimal-separator', '--decimal-separator', [CompletionResultType]::ParameterName, 'What starts the fraction in 1,234')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role in which a model is read')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft of schemas that have no `$schema` [default: 2020-12]')
            [CompletionResult]::new('--ignore-format', '--ignore-format', [CompletionResultType]::ParameterName, 'Do not assert this one `format`')
            [CompletionResult]::new('--catalog', '--catalog', [CompletionResultType]::ParameterName, 'Pick schemas by file name from a catalog [default: SchemaStore''s]')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Read the files as this format, whatever their extensions')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of files that are not Unicode, such as windows-1252')
            [CompletionResult]::new('--stdin-filename', '--stdin-filename', [CompletionResultType]::ParameterName, 'The name that standard input goes by')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What separates the cells: one character, or `tab` [default: detected]')
            [CompletionResult]::new('--header-row', '--header-row', [CompletionResultType]::ParameterName, 'The header is this line, and what stands above it is skipped')
            [CompletionResult]::new('--columns', '--columns', [CompletionResultType]::ParameterName, 'There is no header, and these are the names of the columns')
            [CompletionResult]::new('--output-format', '--output-format', [CompletionResultType]::ParameterName, 'How diagnostics are written')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Turn these diagnostics off')
            [CompletionResult]::new('--max-diagnostics', '--max-diagnostics', [CompletionResultType]::ParameterName, 'Show at most this many diagnostics to people; 0 shows all')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('--decode', '--decode', [CompletionResultType]::ParameterName, 'From the stored form to field names and ISO dates')
            [CompletionResult]::new('--encode', '--encode', [CompletionResultType]::ParameterName, 'From field names and ISO dates to the stored form')
            [CompletionResult]::new('--drop-unknown', '--drop-unknown', [CompletionResultType]::ParameterName, 'Drop the keys that the schema does not allow, instead of reporting them')
            [CompletionResult]::new('--unsafe-fixes', '--unsafe-fixes', [CompletionResultType]::ParameterName, 'Also make fixes that drop information, such as rounding')
            [CompletionResult]::new('--fill-defaults', '--fill-defaults', [CompletionResultType]::ParameterName, 'Add absent keys that have a `default`')
            [CompletionResult]::new('--no-formats', '--no-formats', [CompletionResultType]::ParameterName, 'Do not assert `format`')
            [CompletionResult]::new('--fetch', '--fetch', [CompletionResultType]::ParameterName, 'Download a schema that only a data file names')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--force-exclude', '--force-exclude', [CompletionResultType]::ParameterName, 'Apply `exclude` to named files too')
            [CompletionResult]::new('--allow-empty', '--allow-empty', [CompletionResultType]::ParameterName, 'Accept an argument that matches no file')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('--no-quotes', '--no-quotes', [CompletionResultType]::ParameterName, 'Take a quote as an ordinary character')
            [CompletionResult]::new('--nest', '--nest', [CompletionResultType]::ParameterName, 'Read the header `a.b` as the key `b` of an object `a`')
            [CompletionResult]::new('--raw-cells', '--raw-cells', [CompletionResultType]::ParameterName, 'Neither add nor remove the `''` that guards a formula')
            [CompletionResult]::new('--deny-warnings', '--deny-warnings', [CompletionResultType]::ParameterName, 'Exit with 1 on warnings too')
            [CompletionResult]::new('--statistics', '--statistics', [CompletionResultType]::ParameterName, 'Count the diagnostics by code instead of showing them')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no summary')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;infer' {
            [CompletionResult]::new('--as', '--as', [CompletionResultType]::ParameterName, 'What to write')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write this file instead of printing')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write this file instead of printing')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Read the files as this format, whatever their extensions')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of files that are not Unicode, such as windows-1252')
            [CompletionResult]::new('--stdin-filename', '--stdin-filename', [CompletionResultType]::ParameterName, 'The name that standard input goes by')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'The number of threads [default: one for each core]')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What separates the cells: one character, or `tab` [default: detected]')
            [CompletionResult]::new('--header-row', '--header-row', [CompletionResultType]::ParameterName, 'The header is this line, and what stands above it is skipped')
            [CompletionResult]::new('--columns', '--columns', [CompletionResultType]::ParameterName, 'There is no header, and these are the names of the columns')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Describe the data as it was meant, and list the samples that this leaves out')
            [CompletionResult]::new('--force-exclude', '--force-exclude', [CompletionResultType]::ParameterName, 'Apply `exclude` to named files too')
            [CompletionResult]::new('--allow-empty', '--allow-empty', [CompletionResultType]::ParameterName, 'Accept an argument that matches no file')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('--no-quotes', '--no-quotes', [CompletionResultType]::ParameterName, 'Take a quote as an ordinary character')
            [CompletionResult]::new('--nest', '--nest', [CompletionResultType]::ParameterName, 'Read the header `a.b` as the key `b` of an object `a`')
            [CompletionResult]::new('--raw-cells', '--raw-cells', [CompletionResultType]::ParameterName, 'Neither add nor remove the `''` that guards a formula')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;init' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;server' {
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Turn these diagnostics off')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The schema or model of every file, as FILE or URL with an optional #fragment')
            [CompletionResult]::new('--role', '--role', [CompletionResultType]::ParameterName, 'The role in which a model is read')
            [CompletionResult]::new('--draft', '--draft', [CompletionResultType]::ParameterName, 'The draft of schemas that have no `$schema` [default: 2020-12]')
            [CompletionResult]::new('--ignore-format', '--ignore-format', [CompletionResultType]::ParameterName, 'Do not assert this one `format`')
            [CompletionResult]::new('--catalog', '--catalog', [CompletionResultType]::ParameterName, 'Pick schemas by file name from a catalog [default: SchemaStore''s]')
            [CompletionResult]::new('--resolve', '--resolve', [CompletionResultType]::ParameterName, 'Look for URLs that start with PREFIX in DIR')
            [CompletionResult]::new('--date-order', '--date-order', [CompletionResultType]::ParameterName, 'Whether the day or the month comes first in 03/04/2024')
            [CompletionResult]::new('--assume-timezone', '--assume-timezone', [CompletionResultType]::ParameterName, 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo')
            [CompletionResult]::new('--decimal-separator', '--decimal-separator', [CompletionResultType]::ParameterName, 'What starts the fraction in 1,234')
            [CompletionResult]::new('--config', '--config', [CompletionResultType]::ParameterName, 'Use this config instead of the nearest jsonmodel.toml')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('--stdio', '--stdio', [CompletionResultType]::ParameterName, 'Speak on standard input and output, which is the only way; some editors pass this')
            [CompletionResult]::new('--no-formats', '--no-formats', [CompletionResultType]::ParameterName, 'Do not assert `format`')
            [CompletionResult]::new('--fetch', '--fetch', [CompletionResultType]::ParameterName, 'Download a schema that only a data file names')
            [CompletionResult]::new('--offline', '--offline', [CompletionResultType]::ParameterName, 'Never use the network')
            [CompletionResult]::new('--isolated', '--isolated', [CompletionResultType]::ParameterName, 'Ignore every jsonmodel.toml and .editorconfig')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;explain' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;completions' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colours; `auto` honours NO_COLOR')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say which config, format and schema each file gets, or why it is skipped')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'jsonmodel;help' {
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Lint files and validate them against their schemas')
            [CompletionResult]::new('fmt', 'fmt', [CompletionResultType]::ParameterValue, 'Format files, and make their dates, decimals and sets canonical')
            [CompletionResult]::new('schema', 'schema', [CompletionResultType]::ParameterValue, 'Compile a model to JSON Schema, or bundle a schema into one file')
            [CompletionResult]::new('schema-diff', 'schema-diff', [CompletionResultType]::ParameterValue, 'Say what changed between two schemas, and prove whether it breaks')
            [CompletionResult]::new('migrate', 'migrate', [CompletionResultType]::ParameterValue, 'Move, set and drop members in every document, after its schema has changed')
            [CompletionResult]::new('convert', 'convert', [CompletionResultType]::ParameterValue, 'Convert between formats, and between the forms of a model')
            [CompletionResult]::new('infer', 'infer', [CompletionResultType]::ParameterValue, 'Write a model that accepts some sample data')
            [CompletionResult]::new('init', 'init', [CompletionResultType]::ParameterValue, 'Write a jsonmodel.toml that pairs the data here with the schemas and models here')
            [CompletionResult]::new('server', 'server', [CompletionResultType]::ParameterValue, 'Run the language server, which gives an editor diagnostics, fixes and completion')
            [CompletionResult]::new('explain', 'explain', [CompletionResultType]::ParameterValue, 'Say what a diagnostic means, with an example')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print the script that completes commands in a shell')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'jsonmodel;help;check' {
            break
        }
        'jsonmodel;help;fmt' {
            break
        }
        'jsonmodel;help;schema' {
            break
        }
        'jsonmodel;help;schema-diff' {
            break
        }
        'jsonmodel;help;migrate' {
            break
        }
        'jsonmodel;help;convert' {
            break
        }
        'jsonmodel;help;infer' {
            break
        }
        'jsonmodel;help;init' {
            break
        }
        'jsonmodel;help;server' {
            break
        }
        'jsonmodel;help;explain' {
            break
        }
        'jsonmodel;help;completions' {
            break
        }
        'jsonmodel;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
