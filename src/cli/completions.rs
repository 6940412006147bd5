//! `jsonmodel completions`.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{
    Status,
    console::{Console, Stream},
};

const EXAMPLES: &str = "\
Examples:
  jsonmodel completions bash > ~/.local/share/bash-completion/completions/jsonmodel
  jsonmodel completions fish > ~/.config/fish/completions/jsonmodel.fish";

/// Print the script that completes commands in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell to complete for
    shell: Shell,
}

impl Arguments {
    pub(super) fn run(&self, console: &Console) -> io::Result<Status> {
        console.write(Stream::Out, |out| out.write_all(&script(self.shell))).map(|()| Status::Clean)
    }
}

pub fn script(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut <super::Arguments>::command(), "jsonmodel", &mut script);
    script
}
