//! Keeps `man/` and `completions/` true to the definitions of the command line.

use std::path::Path;

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Arguments, completions};

const EXIT_CODES: &str = ".SH EXIT STATUS
.TP
0
Nothing to report, or only warnings.
.TP
1
Findings: errors in documents, files that would change, or a breaking change to a schema.
.TP
2
The job could not be done: usage, a bad config, model or schema, an unreadable file, or no file.
";

fn man_page(command: &Command) -> Vec<u8> {
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    assert!(
        examples.starts_with("Examples:"),
        "the help of `{}` must end with examples",
        command.get_name()
    );
    let mut page = Vec::new();
    Man::new(command.clone().after_help(None::<&str>))
        .source("jsonmodel")
        .render(&mut page)
        .unwrap();
    let lines: Vec<_> = examples
        .lines()
        .skip(1)
        .map(|line| line.trim().replace('-', "\\-").replace('\'', "\\(aq"))
        .collect();
    page.extend(format!(".SH EXAMPLES\n.nf\n{}\n.fi\n{EXIT_CODES}", lines.join("\n")).bytes());
    page
}

#[test]
fn the_man_pages_and_completions_are_current() {
    let mut root = <Arguments>::command().disable_help_subcommand(true);
    root.build();
    let pages = root
        .get_subcommands()
        .map(|own| (format!("man/jsonmodel-{}.1", own.get_name()), man_page(own)));
    let shells = [
        ("jsonmodel.bash", Shell::Bash),
        ("_jsonmodel", Shell::Zsh),
        ("jsonmodel.fish", Shell::Fish),
        ("_jsonmodel.ps1", Shell::PowerShell),
    ];
    let scripts =
        shells.map(|(name, shell)| (format!("completions/{name}"), completions::script(shell)));
    for (name, expected) in
        pages.chain([("man/jsonmodel.1".to_owned(), man_page(&root))]).chain(scripts)
    {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(&name);
        if std::env::var_os("UPDATE").is_some() {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(&path, &expected).unwrap();
        }
        assert!(
            std::fs::read(path).is_ok_and(|present| present == expected),
            "{name} is stale; renew it with `UPDATE=1 cargo test`"
        );
    }
}
