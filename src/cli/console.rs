//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use terminal_size::terminal_size_of;

use super::status::Status;
use crate::{
    diagnostic::{Code, Diagnostic, wording},
    report::{self, Human, Paint},
    workspace::{Change, Outcome},
};

/// Standard output, or standard error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Out,
    Error,
}

/// Where the command line prints, and in which colours.
pub struct Console {
    colours: clap::ColorChoice,
}

impl Console {
    pub fn new(colours: clap::ColorChoice) -> Self {
        Self { colours }
    }

    pub fn paint(&self, stream: Stream) -> Paint {
        let choice = match (self.colours, stream) {
            (clap::ColorChoice::Always, _) => ColorChoice::Always,
            (clap::ColorChoice::Never, _) => ColorChoice::Never,
            (_, Stream::Out) => AutoStream::choice(&io::stdout()),
            (_, Stream::Error) => AutoStream::choice(&io::stderr()),
        };
        if choice == ColorChoice::Never { Paint::Plain } else { Paint::Coloured }
    }

    pub fn is_terminal(&self, stream: Stream) -> bool {
        if stream == Stream::Out { io::stdout().is_terminal() } else { io::stderr().is_terminal() }
    }

    /// `COLUMNS`, or else the width of the terminal that the stream goes to.
    pub fn width(&self, stream: Stream) -> Option<usize> {
        let named = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        named.filter(|&columns| columns > 0).or_else(|| {
            let (columns, _) = match stream {
                Stream::Out => terminal_size_of(io::stdout()),
                Stream::Error => terminal_size_of(io::stderr()),
            }?;
            Some(columns.0.into())
        })
    }

    /// A reader that has gone away is no fault: the run ends as it would have.
    pub fn write(
        &self,
        stream: Stream,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let sink: Box<dyn Write> = match (stream, self.paint(stream)) {
            (Stream::Out, Paint::Plain) => Box::new(io::stdout()),
            (Stream::Error, Paint::Plain) => Box::new(io::stderr()),
            (Stream::Out, Paint::Coloured) => Box::new(AutoStream::always(io::stdout())),
            (Stream::Error, Paint::Coloured) => Box::new(AutoStream::always(io::stderr())),
        };
        let mut sink = BufWriter::with_capacity(64 * 1024, sink);
        match write(&mut sink).and_then(|()| sink.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written,
        }
    }

    pub fn say(&self, stream: Stream, line: &str) -> io::Result<()> {
        self.write(stream, |out| writeln!(out, "{line}"))
    }

    /// Shows diagnostics beside a command's own output.
    pub fn tell(&self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        let human = Human {
            paint: self.paint(Stream::Error),
            limit: usize::MAX,
            width: self.width(Stream::Error),
        };
        self.write(Stream::Error, |out| human.full(diagnostics, out))
    }

    /// Shows the diagnostics and failures of an outcome beside a command's own output.
    pub fn tell_outcome(&self, outcome: &Outcome) -> io::Result<Status> {
        self.tell(outcome.diagnostics())?;
        self.tell(&outcome.failures)?;
        Ok(Status::of(outcome))
    }

    /// Prints the patches of files, or else their names.
    pub fn write_changes(&self, changes: &[Change]) -> io::Result<()> {
        let (paint, is_terminal) = (self.paint(Stream::Out), self.is_terminal(Stream::Out));
        self.write(Stream::Out, |out| report::changes::write(changes, paint, is_terminal, out))
    }

    /// Says why the job could not be done.
    pub fn fail(&self, reasons: &[Diagnostic]) -> io::Result<Status> {
        self.tell(reasons).map(|()| Status::Failed)
    }

    pub fn conclude(&self, ended: io::Result<Status>) -> Status {
        ended.unwrap_or_else(|error| {
            let reason = format!("the output cannot be written: {}", wording::cause(&error));
            self.fail(&[Diagnostic::general(Code::Io, reason)]).unwrap_or(Status::Failed)
        })
    }
}
