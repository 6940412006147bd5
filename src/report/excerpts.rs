//! One diagnostic with its source excerpts, drawn by `codespan-reporting`.

use std::{
    io::{self, Write},
    ops::Range,
};

use anstyle::AnsiColor;
use codespan_reporting::{
    diagnostic::{self as drawn, Label, LabelStyle},
    files::{Error, Files},
    term::{
        self,
        termcolor::{Ansi, NoColor},
    },
};

use super::{Paint, fit};
use crate::diagnostic::{Diagnostic, Mark, Severity, wording};

pub fn write(
    diagnostic: &Diagnostic,
    paint: Paint,
    width: Option<usize>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let own = diagnostic.mark.iter().map(|mark| (&*diagnostic.file, mark, LabelStyle::Primary, ""));
    let related = diagnostic
        .related
        .iter()
        .map(|r| (&*r.file, &r.mark, LabelStyle::Secondary, r.label.as_str()));
    let mut marks: Vec<_> = own.chain(related).collect();
    marks.sort_by_key(|(file, mark, ..)| (*file != &*diagnostic.file, *file, mark.start));

    // The margin holds a line number, and a bar between two spaces.
    let last_line = marks.iter().map(|(_, mark, ..)| mark.start.line).max();
    let margin = last_line.map_or(0, |line| line.to_string().len()) + 3;
    let room = width.map(|width| width.saturating_sub(margin));
    let wrap = |text: &str, taken, room: Option<usize>, indent| {
        room.map_or(text.to_owned(), |room| fit::wrap(text, taken, room, indent))
    };

    let mut excerpts = Excerpts::default();
    let label = |(file, mark, style, text)| {
        let cut = room.map(|room| fit::cut(mark, text, room));
        let (id, range) = excerpts.add(file, cut.as_ref().unwrap_or(mark), style);
        Label::new(style, id, range).with_message(text)
    };
    let labels = marks.into_iter().map(label).collect();
    let help = diagnostic
        .advice()
        .into_iter()
        .map(|help| wrap(&help, "help: ".len(), room, ""))
        .map(|help| format!("{} {help}", paint.loud(AnsiColor::Cyan, "help:")));
    let notes = diagnostic.notes.iter().map(|note| wrap(note, 0, room, ""));
    let heading = format!("{}[{}]: ", diagnostic.severity.name(), diagnostic.code.name());
    let is_whole_file = diagnostic.mark.is_none() && !diagnostic.file.is_empty();
    let lead = if is_whole_file {
        wording::printable(format!("{}: ", diagnostic.file))
    } else {
        String::new()
    };
    let drawing = drawn::Diagnostic {
        severity: if diagnostic.severity == Severity::Error {
            drawn::Severity::Error
        } else {
            drawn::Severity::Warning
        },
        code: Some(diagnostic.code.name().to_owned()),
        message: wrap(&(lead + &diagnostic.message), heading.len(), width, "  "),
        labels,
        notes: help.chain(notes).collect(),
    };
    let config = term::Config::default();
    let drawn = match paint {
        Paint::Plain => {
            term::emit_to_write_style(&mut NoColor::new(out), &config, &excerpts, &drawing)
        }
        Paint::Coloured => {
            term::emit_to_write_style(&mut Ansi::new(out), &config, &excerpts, &drawing)
        }
    };
    drawn.map_err(|error| match error {
        Error::Io(error) => error,
        other => io::Error::other(other),
    })
}

/// Stand-ins for the files, which are long gone: only the marked lines, under their true numbers.
#[derive(Default)]
struct Excerpts(Vec<Excerpt>);

#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    /// The offset in `text` and the true number of each line.
    lines: Vec<(usize, usize)>,
    /// The column that the heading names.
    column: usize,
}

impl Excerpts {
    /// Marks must come in order of file and position.
    fn add(&mut self, file: &str, mark: &Mark, style: LabelStyle) -> (usize, Range<usize>) {
        let name = wording::printable(file.to_owned());
        if self.0.last().is_none_or(|last| last.name != name) {
            self.0.push(Excerpt { name, column: mark.start.column, ..Excerpt::default() });
        }
        let id = self.0.len() - 1;
        let excerpt = &mut self.0[id];
        if style == LabelStyle::Primary {
            excerpt.column = mark.start.column;
        }
        let start = excerpt.line_for(mark);
        (id, start + mark.marked.start..start + mark.marked.end)
    }
}

impl Excerpt {
    /// Gives the offset of the mark's line, which is added if it is new.
    fn line_for(&mut self, mark: &Mark) -> usize {
        match self.lines.last().copied() {
            Some((start, line))
                if line == mark.start.line
                    && self.text[start..].trim_end_matches('\n') == mark.excerpt =>
            {
                return start;
            }
            // A gap of two lines is drawn as a break.
            Some((_, line)) if line + 1 < mark.start.line => {
                (0..2).for_each(|_| _ = self.push("", line))
            }
            _ => {}
        }
        self.push(&mark.excerpt, mark.start.line)
    }

    fn push(&mut self, line: &str, number: usize) -> usize {
        let start = self.text.len();
        self.lines.push((start, number));
        self.text.extend([line, "\n"]);
        start
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[id].lines.partition_point(|(start, _)| *start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, id: usize, index: usize) -> Result<usize, Error> {
        self.0[id].lines.get(index).map(|line| line.1).ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, id: usize, _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].column)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        let Excerpt { text, lines, .. } = &self.0[id];
        let start = |index: usize| lines.get(index).map_or(text.len(), |line| line.0);
        Ok(start(index)..start(index + 1))
    }
}
