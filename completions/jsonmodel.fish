# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_jsonmodel_global_optspecs
    string join \n color= v/verbose h/help V/version
end

function __fish_jsonmodel_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_jsonmodel_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_jsonmodel_using_subcommand
    set -l cmd (__fish_jsonmodel_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -s V -l version -d 'Print version'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "check" -d 'Lint files and validate them against their schemas'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "fmt" -d 'Format files, and make their dates, decimals and sets canonical'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "schema" -d 'Compile a model to JSON Schema, or bundle a schema into one file'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "schema-diff" -d 'Say what changed between two schemas, and prove whether it breaks'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "migrate" -d 'Move, set and drop members in every document, after its schema has changed'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "convert" -d 'Convert between formats, and between the forms of a model'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "infer" -d 'Write a model that accepts some sample data'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "init" -d 'Write a jsonmodel.toml that pairs the data here with the schemas and models here'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "server" -d 'Run the language server, which gives an editor diagnostics, fixes and completion'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "explain" -d 'Say what a diagnostic means, with an example'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "completions" -d 'Print the script that completes commands in a shell'
complete -c jsonmodel -n "__fish_jsonmodel_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l baseline -d 'Do not report the diagnostics that this file lists' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -s s -l schema -d 'The schema or model of every file, as FILE or URL with an optional #fragment' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l role -d 'The role in which a model is read' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l draft -d 'The draft of schemas that have no `$schema` [default: 2020-12]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l ignore-format -d 'Do not assert this one `format`' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l catalog -d 'Pick schemas by file name from a catalog [default: SchemaStore\'s]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l date-order -d 'Whether the day or the month comes first in 03/04/2024' -r -f -a "dmy\t'The day is first: 3 April'
mdy\t'The month is first: March 4'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l assume-timezone -d 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l decimal-separator -d 'What starts the fraction in 1,234' -r -f -a ".\t'1,234 is a thousand and more'
\,\t'1,234 is one and a fraction'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l from -d 'Read the files as this format, whatever their extensions' -r -f -a "json\t'Strict JSON'
jsonc\t'JSON with comments and trailing commas'
json5\t'JSON with bare keys, single quotes and more'
jsonl\t'One JSON document on each line'
yaml\t'YAML 1.2, with any number of documents'
toml\t'TOML 1.1'
csv\t'A table, whose separator is detected'
tsv\t'A table with tabs'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l encoding -d 'The encoding of files that are not Unicode, such as windows-1252' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l stdin-filename -d 'The name that standard input goes by' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -s j -l jobs -d 'The number of threads [default: one for each core]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l separator -d 'What separates the cells: one character, or `tab` [default: detected]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l header-row -d 'The header is this line, and what stands above it is skipped' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l columns -d 'There is no header, and these are the names of the columns' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l output-format -d 'How diagnostics are written' -r -f -a "full\t'For people, with an excerpt of the file'
concise\t'For people, one line each'
json\t'For programs, with fixes'
github\t'Annotations for GitHub Actions'
gitlab\t'A Code Quality report for GitLab'
sarif\t'SARIF 2.1, for code scanning'
junit\t'JUnit XML, for other CI systems'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l ignore -d 'Turn these diagnostics off' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l max-diagnostics -d 'Show at most this many diagnostics to people; 0 shows all' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l changed -d 'For hooks: take the PATHs as changed, and check them and the files that depend on them'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -s w -l watch -d 'Check again whenever a file, schema or config changes, until Ctrl-C'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l fix -d 'Apply the safe fixes, and report what is left'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l unsafe-fixes -d 'Also apply fixes that guess or drop something, such as that of a misspelt key'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l diff -d 'Print the fixes as a patch, and write nothing'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l update-baseline -d 'Record today\'s diagnostics in the baseline, and exit with 0'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l no-formats -d 'Do not assert `format`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l fetch -d 'Download a schema that only a data file names'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l require-schema -d 'Make a file without a schema an error'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l force-exclude -d 'Apply `exclude` to named files too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l allow-empty -d 'Accept an argument that matches no file'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l no-quotes -d 'Take a quote as an ordinary character'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l nest -d 'Read the header `a.b` as the key `b` of an object `a`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l raw-cells -d 'Neither add nor remove the `\'` that guards a formula'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l deny-warnings -d 'Exit with 1 on warnings too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -l statistics -d 'Count the diagnostics by code instead of showing them'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -s q -l quiet -d 'Print no summary'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand check" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l style -d 'The layout [default: expanded]' -r -f -a "expanded\t'Each item and member on a line of its own'
prettier\t'As Prettier writes it: what fits stays on one line'
compact\t'No white space at all'
jcs\t'The canonical form of RFC 8785, for hashing and signing'
keep\t'Only values change, in any format'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l indent -d 'A number of spaces, or `tab` [default: from .editorconfig, else 2]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l line-width -d 'The width that the prettier style fills [default: 80]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l key-order -d 'The order of keys [default: keep]' -r -f -a "keep\t'As in the file'
schema\t'As the schema declares them'
alpha\t'Alphabetical'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l line-ending -d 'What ends a line [default: keep]' -r -f -a "keep\t'As the file\'s first line ends'
lf\t'As on Linux and macOS'
crlf\t'As on Windows'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l final-newline -d 'Whether a file ends with a line break [default: from .editorconfig, else by the style]' -r -f -a "always\t'A file ends with a line break'
never\t'It ends without one'
keep\t'As each file has it'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l date-order -d 'Whether the day or the month comes first in 03/04/2024' -r -f -a "dmy\t'The day is first: 3 April'
mdy\t'The month is first: March 4'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l assume-timezone -d 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l decimal-separator -d 'What starts the fraction in 1,234' -r -f -a ".\t'1,234 is a thousand and more'
\,\t'1,234 is one and a fraction'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -s s -l schema -d 'The schema or model of every file, as FILE or URL with an optional #fragment' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l role -d 'The role in which a model is read' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l draft -d 'The draft of schemas that have no `$schema` [default: 2020-12]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l ignore-format -d 'Do not assert this one `format`' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l catalog -d 'Pick schemas by file name from a catalog [default: SchemaStore\'s]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l from -d 'Read the files as this format, whatever their extensions' -r -f -a "json\t'Strict JSON'
jsonc\t'JSON with comments and trailing commas'
json5\t'JSON with bare keys, single quotes and more'
jsonl\t'One JSON document on each line'
yaml\t'YAML 1.2, with any number of documents'
toml\t'TOML 1.1'
csv\t'A table, whose separator is detected'
tsv\t'A table with tabs'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l encoding -d 'The encoding of files that are not Unicode, such as windows-1252' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l stdin-filename -d 'The name that standard input goes by' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -s j -l jobs -d 'The number of threads [default: one for each core]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l separator -d 'What separates the cells: one character, or `tab` [default: detected]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l header-row -d 'The header is this line, and what stands above it is skipped' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l columns -d 'There is no header, and these are the names of the columns' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l output-format -d 'How diagnostics are written' -r -f -a "full\t'For people, with an excerpt of the file'
concise\t'For people, one line each'
json\t'For programs, with fixes'
github\t'Annotations for GitHub Actions'
gitlab\t'A Code Quality report for GitLab'
sarif\t'SARIF 2.1, for code scanning'
junit\t'JUnit XML, for other CI systems'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l ignore -d 'Turn these diagnostics off' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l max-diagnostics -d 'Show at most this many diagnostics to people; 0 shows all' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -s w -l write -d 'Rewrite the files'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l check -d 'List the files that would change'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l diff -d 'Print a unified diff; the default for files'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l layout-only -d 'Rewrite no value, although a schema applies'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l unsafe-fixes -d 'Also make fixes that drop information, such as rounding'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l fill-defaults -d 'Add absent keys that have a `default`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l no-formats -d 'Do not assert `format`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l fetch -d 'Download a schema that only a data file names'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l force-exclude -d 'Apply `exclude` to named files too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l allow-empty -d 'Accept an argument that matches no file'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l no-quotes -d 'Take a quote as an ordinary character'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l nest -d 'Read the header `a.b` as the key `b` of an object `a`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l raw-cells -d 'Neither add nor remove the `\'` that guards a formula'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l deny-warnings -d 'Exit with 1 on warnings too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -l statistics -d 'Count the diagnostics by code instead of showing them'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -s q -l quiet -d 'Print no summary'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand fmt" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l role -d 'The role to compile' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l draft -d 'The draft to write [default: 2020-12, or a schema\'s own]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -s o -l output -d 'Write this file instead of printing' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l inline -d 'Copy in every definition that does not contain itself'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l check -d 'Write nothing, and exit with 1 if the output file is stale'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l git -d 'Compare each FILE at this revision with the working tree' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l data -d 'List the documents here that OLD accepts and NEW rejects' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l require -d 'What must hold for exit code 0' -r -f -a "backward\t'The new schema must accept all that the old one does'
forward\t'The old schema must accept all that the new one does'
full\t'Both must hold'
equal\t'Both must hold, and `conditional` does not pass'
none\t'Only report'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l role -d 'The role in which both models are read' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l old-role -d 'The role of the old model' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l new-role -d 'The role of the new model' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l draft -d 'The draft of schemas that have no `$schema` [default: 2020-12]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l output-format -d 'How the result is written' -r -f -a "full\t'For people, with excerpts and witnesses'
json\t'For programs'
markdown\t'For a pull request or a job summary'
github\t'Annotations for GitHub Actions'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l ignore -d 'Turn these diagnostics off, such as duplicate-key in an old schema' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l allow-new -d 'With --git, pass a file that the revision does not have'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l force-exclude -d 'With --git, pass a file that `exclude` covers'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l pre-commit -d 'With --git, also take the schemas that the next commit deletes, and say how to commit anyway'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l each-model -d 'Compare every model of a model file, not only the root'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l strict -d 'Do not let `conditional` pass'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l no-formats -d 'Do not assert `format`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -l diff -d 'Print a unified diff of the two normalized schemas instead'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand schema-diff" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l move -d 'Move or rename a member; each `*` of TO is what that of FROM matched' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l set -d 'Set a member to a CEL value, where `self` is the object that holds it' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l default -d 'The same, only where the member is absent' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l drop -d 'Remove a member' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -s s -l schema -d 'The schema or model of every file, as FILE or URL with an optional #fragment' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l role -d 'The role in which a model is read' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l draft -d 'The draft of schemas that have no `$schema` [default: 2020-12]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l ignore-format -d 'Do not assert this one `format`' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l catalog -d 'Pick schemas by file name from a catalog [default: SchemaStore\'s]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l date-order -d 'Whether the day or the month comes first in 03/04/2024' -r -f -a "dmy\t'The day is first: 3 April'
mdy\t'The month is first: March 4'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l assume-timezone -d 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l decimal-separator -d 'What starts the fraction in 1,234' -r -f -a ".\t'1,234 is a thousand and more'
\,\t'1,234 is one and a fraction'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l from -d 'Read the files as this format, whatever their extensions' -r -f -a "json\t'Strict JSON'
jsonc\t'JSON with comments and trailing commas'
json5\t'JSON with bare keys, single quotes and more'
jsonl\t'One JSON document on each line'
yaml\t'YAML 1.2, with any number of documents'
toml\t'TOML 1.1'
csv\t'A table, whose separator is detected'
tsv\t'A table with tabs'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l encoding -d 'The encoding of files that are not Unicode, such as windows-1252' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l stdin-filename -d 'The name that standard input goes by' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -s j -l jobs -d 'The number of threads [default: one for each core]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l separator -d 'What separates the cells: one character, or `tab` [default: detected]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l header-row -d 'The header is this line, and what stands above it is skipped' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l columns -d 'There is no header, and these are the names of the columns' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l output-format -d 'How diagnostics are written' -r -f -a "full\t'For people, with an excerpt of the file'
concise\t'For people, one line each'
json\t'For programs, with fixes'
github\t'Annotations for GitHub Actions'
gitlab\t'A Code Quality report for GitLab'
sarif\t'SARIF 2.1, for code scanning'
junit\t'JUnit XML, for other CI systems'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l ignore -d 'Turn these diagnostics off' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l max-diagnostics -d 'Show at most this many diagnostics to people; 0 shows all' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -s w -l write -d 'Rewrite the files, all or none; without it, print the patch'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l no-formats -d 'Do not assert `format`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l fetch -d 'Download a schema that only a data file names'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l force-exclude -d 'Apply `exclude` to named files too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l allow-empty -d 'Accept an argument that matches no file'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l no-quotes -d 'Take a quote as an ordinary character'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l nest -d 'Read the header `a.b` as the key `b` of an object `a`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l raw-cells -d 'Neither add nor remove the `\'` that guards a formula'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l deny-warnings -d 'Exit with 1 on warnings too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -l statistics -d 'Count the diagnostics by code instead of showing them'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -s q -l quiet -d 'Print no summary'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand migrate" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l to -d 'The format to write [default: that of the output file]' -r -f -a "json\t'One document; records become an array'
jsonl\t'One record on each line'
yaml\t'YAML that versions 1.1 and 1.2 read alike'
toml\t'TOML, which needs an object and has no null'
csv\t'A table with commas'
tsv\t'A table with tabs'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -s o -l output -d 'Write this file instead of printing' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l out-dir -d 'Write a file here for each input, keeping their tree' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l out-separator -d 'What separates the cells of a table that is written: one character, or `tab`' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l to-role -d 'Drop the fields that this role does not have' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l style -d 'The layout [default: expanded]' -r -f -a "expanded\t'Each item and member on a line of its own'
prettier\t'As Prettier writes it: what fits stays on one line'
compact\t'No white space at all'
jcs\t'The canonical form of RFC 8785, for hashing and signing'
keep\t'Only values change, in any format'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l indent -d 'A number of spaces, or `tab` [default: from .editorconfig, else 2]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l line-width -d 'The width that the prettier style fills [default: 80]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l key-order -d 'The order of keys [default: keep]' -r -f -a "keep\t'As in the file'
schema\t'As the schema declares them'
alpha\t'Alphabetical'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l line-ending -d 'What ends a line [default: keep]' -r -f -a "keep\t'As the file\'s first line ends'
lf\t'As on Linux and macOS'
crlf\t'As on Windows'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l date-order -d 'Whether the day or the month comes first in 03/04/2024' -r -f -a "dmy\t'The day is first: 3 April'
mdy\t'The month is first: March 4'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l assume-timezone -d 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l decimal-separator -d 'What starts the fraction in 1,234' -r -f -a ".\t'1,234 is a thousand and more'
\,\t'1,234 is one and a fraction'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -s s -l schema -d 'The schema or model of every file, as FILE or URL with an optional #fragment' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l role -d 'The role in which a model is read' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l draft -d 'The draft of schemas that have no `$schema` [default: 2020-12]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l ignore-format -d 'Do not assert this one `format`' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l catalog -d 'Pick schemas by file name from a catalog [default: SchemaStore\'s]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l from -d 'Read the files as this format, whatever their extensions' -r -f -a "json\t'Strict JSON'
jsonc\t'JSON with comments and trailing commas'
json5\t'JSON with bare keys, single quotes and more'
jsonl\t'One JSON document on each line'
yaml\t'YAML 1.2, with any number of documents'
toml\t'TOML 1.1'
csv\t'A table, whose separator is detected'
tsv\t'A table with tabs'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l encoding -d 'The encoding of files that are not Unicode, such as windows-1252' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l stdin-filename -d 'The name that standard input goes by' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -s j -l jobs -d 'The number of threads [default: one for each core]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l separator -d 'What separates the cells: one character, or `tab` [default: detected]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l header-row -d 'The header is this line, and what stands above it is skipped' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l columns -d 'There is no header, and these are the names of the columns' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l output-format -d 'How diagnostics are written' -r -f -a "full\t'For people, with an excerpt of the file'
concise\t'For people, one line each'
json\t'For programs, with fixes'
github\t'Annotations for GitHub Actions'
gitlab\t'A Code Quality report for GitLab'
sarif\t'SARIF 2.1, for code scanning'
junit\t'JUnit XML, for other CI systems'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l ignore -d 'Turn these diagnostics off' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l max-diagnostics -d 'Show at most this many diagnostics to people; 0 shows all' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l decode -d 'From the stored form to field names and ISO dates'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l encode -d 'From field names and ISO dates to the stored form'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l drop-unknown -d 'Drop the keys that the schema does not allow, instead of reporting them'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l unsafe-fixes -d 'Also make fixes that drop information, such as rounding'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l fill-defaults -d 'Add absent keys that have a `default`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l no-formats -d 'Do not assert `format`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l fetch -d 'Download a schema that only a data file names'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l force-exclude -d 'Apply `exclude` to named files too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l allow-empty -d 'Accept an argument that matches no file'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l no-quotes -d 'Take a quote as an ordinary character'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l nest -d 'Read the header `a.b` as the key `b` of an object `a`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l raw-cells -d 'Neither add nor remove the `\'` that guards a formula'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l deny-warnings -d 'Exit with 1 on warnings too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -l statistics -d 'Count the diagnostics by code instead of showing them'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -s q -l quiet -d 'Print no summary'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand convert" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l as -d 'What to write' -r -f -a "model\t'The short form, for people to edit'
schema\t'JSON Schema 2020-12'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -s o -l output -d 'Write this file instead of printing' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l from -d 'Read the files as this format, whatever their extensions' -r -f -a "json\t'Strict JSON'
jsonc\t'JSON with comments and trailing commas'
json5\t'JSON with bare keys, single quotes and more'
jsonl\t'One JSON document on each line'
yaml\t'YAML 1.2, with any number of documents'
toml\t'TOML 1.1'
csv\t'A table, whose separator is detected'
tsv\t'A table with tabs'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l encoding -d 'The encoding of files that are not Unicode, such as windows-1252' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l stdin-filename -d 'The name that standard input goes by' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -s j -l jobs -d 'The number of threads [default: one for each core]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l separator -d 'What separates the cells: one character, or `tab` [default: detected]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l header-row -d 'The header is this line, and what stands above it is skipped' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l columns -d 'There is no header, and these are the names of the columns' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l strict -d 'Describe the data as it was meant, and list the samples that this leaves out'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l force-exclude -d 'Apply `exclude` to named files too'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l allow-empty -d 'Accept an argument that matches no file'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l no-quotes -d 'Take a quote as an ordinary character'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l nest -d 'Read the header `a.b` as the key `b` of an object `a`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -l raw-cells -d 'Neither add nor remove the `\'` that guards a formula'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand infer" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand init" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand init" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand init" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l ignore -d 'Turn these diagnostics off' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -s s -l schema -d 'The schema or model of every file, as FILE or URL with an optional #fragment' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l role -d 'The role in which a model is read' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l draft -d 'The draft of schemas that have no `$schema` [default: 2020-12]' -r -f -a "4\t'Draft 4, as in Swagger 2'
6\t'Draft 6'
7\t'Draft 7, the most widely supported'
2019-09\t'The first with `$defs` and `unevaluatedProperties`'
2020-12\t'The latest, as in OpenAPI 3.1'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l ignore-format -d 'Do not assert this one `format`' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l catalog -d 'Pick schemas by file name from a catalog [default: SchemaStore\'s]' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l resolve -d 'Look for URLs that start with PREFIX in DIR' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l date-order -d 'Whether the day or the month comes first in 03/04/2024' -r -f -a "dmy\t'The day is first: 3 April'
mdy\t'The month is first: March 4'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l assume-timezone -d 'The zone of times without an offset: UTC, +02:00 or Europe/Oslo' -r
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l decimal-separator -d 'What starts the fraction in 1,234' -r -f -a ".\t'1,234 is a thousand and more'
\,\t'1,234 is one and a fraction'"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l config -d 'Use this config instead of the nearest jsonmodel.toml' -r -F
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l stdio -d 'Speak on standard input and output, which is the only way; some editors pass this'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l no-formats -d 'Do not assert `format`'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l fetch -d 'Download a schema that only a data file names'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l offline -d 'Never use the network'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -l isolated -d 'Ignore every jsonmodel.toml and .editorconfig'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand server" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand explain" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand explain" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand explain" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand completions" -l color -d 'When to use colours; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand completions" -s v -l verbose -d 'Say which config, format and schema each file gets, or why it is skipped'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand completions" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "check" -d 'Lint files and validate them against their schemas'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "fmt" -d 'Format files, and make their dates, decimals and sets canonical'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "schema" -d 'Compile a model to JSON Schema, or bundle a schema into one file'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "schema-diff" -d 'Say what changed between two schemas, and prove whether it breaks'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "migrate" -d 'Move, set and drop members in every document, after its schema has changed'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "convert" -d 'Convert between formats, and between the forms of a model'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "infer" -d 'Write a model that accepts some sample data'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "init" -d 'Write a jsonmodel.toml that pairs the data here with the schemas and models here'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "server" -d 'Run the language server, which gives an editor diagnostics, fixes and completion'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "explain" -d 'Say what a diagnostic means, with an example'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "completions" -d 'Print the script that completes commands in a shell'
complete -c jsonmodel -n "__fish_jsonmodel_using_subcommand help; and not __fish_seen_subcommand_from check fmt schema schema-diff migrate convert infer init server explain completions help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
