//! The command line: arguments in, text and an exit code out. Only this folder prints.

mod check;
mod choices;
mod completions;
mod console;
mod convert;
mod deliver;
mod explain;
mod flags;
mod fmt;
#[cfg(test)]
mod generated;
mod infer;
mod init;
mod migrate;
mod out_of_memory;
mod printed;
mod progress;
mod report_flags;
mod schema;
mod schema_diff;
mod server;
mod status;
mod verbose;
mod watch;

use std::{io, process::ExitCode};

use clap::{Parser, Subcommand};
use console::{Console, Stream};
pub use out_of_memory::out_of_memory;
use status::Status;

use crate::{diagnostic::passwords, stack};

const EXAMPLES: &str = "\
Examples:
  jsonmodel check data/ --schema user.model.json    validate
  jsonmodel fmt --write                             format, and make values canonical
  jsonmodel infer data/ > data.model.json           start from the data that you have";

/// Validate, format, compare and convert the JSON in a repository
#[derive(Parser)]
#[command(name = "jsonmodel", version, max_term_width = 100, after_help = EXAMPLES)]
struct Arguments<C: Subcommand = Command> {
    #[command(subcommand)]
    command: C,

    /// When to use colours; `auto` honours NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output",
        hide_short_help = true
    )]
    color: clap::ColorChoice,
    /// Say which config, format and schema each file gets, or why it is skipped
    #[arg(short, long, global = true, help_heading = "Output")]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Fmt(fmt::Arguments),
    Schema(schema::Arguments),
    SchemaDiff(schema_diff::Arguments),
    Migrate(migrate::Arguments),
    Convert(convert::Arguments),
    Infer(infer::Arguments),
    Init(init::Arguments),
    Server(server::Arguments),
    Explain(explain::Arguments),
    Completions(completions::Arguments),
}

// What hooks run. Setting up the flags of all commands takes a quarter of a short run.
#[derive(Subcommand)]
#[command(defer = true)]
enum Frequent {
    Check(check::Arguments),
    Fmt(fmt::Arguments),
}

fn parse() -> Result<Arguments, clap::Error> {
    let Ok(Arguments { command, color, verbose }) = Arguments::<Frequent>::try_parse() else {
        return Arguments::try_parse();
    };
    let command = match command {
        Frequent::Check(arguments) => Command::Check(arguments),
        Frequent::Fmt(arguments) => Command::Fmt(arguments),
    };
    Ok(Arguments { command, color, verbose })
}

/// Runs the `jsonmodel` command with this process's arguments. It is for the binary alone.
pub fn command_line() -> ExitCode {
    let arguments = match parse() {
        Ok(arguments) => arguments,
        Err(error) => return ExitCode::from(show_usage_error(&error) as u8),
    };
    let console = Console::new(arguments.color);
    if arguments.verbose {
        verbose::turn_on();
    }
    let status = stack::on_main(|| console.conclude(arguments.command.run(&console)));
    _ = io::Write::flush(&mut io::stdout());
    // The allocator would only tidy up what the system takes back anyway.
    #[cfg(unix)]
    signal_hook::low_level::exit(status as i32);
    #[cfg(not(unix))]
    ExitCode::from(status as u8)
}

/// clap repeats the argument that it refuses, so its text is ours to print if that has a password.
fn show_usage_error(error: &clap::Error) -> Status {
    let text = error.to_string();
    if passwords::find(&text).next().is_none() {
        error.exit();
    }
    _ = Console::new(clap::ColorChoice::Never)
        .say(Stream::Error, passwords::masked(&text).trim_end());
    Status::Failed
}

impl Command {
    fn run(&self, console: &Console) -> io::Result<Status> {
        match self {
            Self::Check(arguments) => arguments.run(console),
            Self::Fmt(arguments) => arguments.run(console),
            Self::Schema(arguments) => arguments.run(console),
            Self::SchemaDiff(arguments) => arguments.run(console),
            Self::Migrate(arguments) => arguments.run(console),
            Self::Convert(arguments) => arguments.run(console),
            Self::Infer(arguments) => arguments.run(console),
            Self::Init(arguments) => arguments.run(console),
            Self::Server(arguments) => arguments.run(),
            Self::Explain(arguments) => arguments.run(console),
            Self::Completions(arguments) => arguments.run(console),
        }
    }
}
