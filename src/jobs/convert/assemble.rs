//! Joins the encoded chunks of one input into its output.

use std::io::{self, Read, Write};

use indexmap::IndexMap;

use super::encode::{Encoded, Encoder, Target};
use crate::{
    diagnostic::Diagnostic,
    disk::Spool,
    emit::{Style, table::JOINT},
};

/// The output of one input, held back until it is known to be whole.
pub struct Assembly {
    encoder: Encoder,
    spool: Spool,
    is_array: bool,
    is_empty: bool,
    /// For each header, its path of keys.
    columns: IndexMap<String, String>,
    rows: usize,
    /// Those of an input that is a table.
    headers: Vec<String>,
}

impl Assembly {
    pub(super) fn new(encoder: Encoder) -> Self {
        Self {
            encoder,
            spool: Spool::default(),
            is_array: false,
            is_empty: true,
            columns: IndexMap::new(),
            rows: 0,
            headers: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, encoded: Encoded) -> Result<(), Box<Diagnostic>> {
        self.is_array = encoded.is_stream && self.encoder.target == Target::Json;
        let text = match encoded.text.strip_prefix(',') {
            Some(first) if self.is_array && self.is_empty => first,
            _ => &encoded.text,
        };
        self.spool.push(text.as_bytes());
        self.headers = encoded.headers;
        self.is_empty &= encoded.text.is_empty();

        let mut positions = Vec::new();
        for (path, clash) in encoded.columns.into_keys().zip(encoded.clashes) {
            let column = self.columns.entry(path.replace(JOINT, "."));
            positions.push(column.index());
            let known = column.or_insert_with(|| path.clone());
            if *known != path
                && let Some(clash) = clash
            {
                return Err(Box::new(clash.fatal()));
            }
        }
        // Later records may bring more columns, so a row is kept with its length and its width.
        for row in &encoded.rows {
            let mut cells = vec![""; self.columns.len()];
            for (column, text) in row {
                cells[positions[*column]] = text;
            }
            let line = cells.join(self.encoder.table.separator.encode_utf8(&mut [0; 4]));
            for number in [line.len(), cells.len().max(1)] {
                self.spool.push(&(number as u64).to_le_bytes());
            }
            self.spool.push(line.as_bytes());
        }
        self.rows += encoded.rows.len();
        Ok(())
    }

    pub fn write(mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.rows == 0 {
            self.columns.extend(self.headers.drain(..).map(|header| (header, String::new())));
        }
        if !self.columns.is_empty() {
            return self.write_table(out);
        }
        // Rows without any column are no table.
        if self.rows > 0 {
            return Ok(());
        }
        let mut body = self.spool.into_reader()?;
        if !self.is_array {
            return io::copy(&mut body, out).map(drop);
        }
        let layout = self.encoder.layout;
        let is_one_line = self.is_empty || matches!(layout.style, Style::Compact | Style::Jcs);
        let before = if is_one_line { "" } else { layout.newline() };
        let after = if layout.style == Style::Jcs { "" } else { layout.newline() };
        out.write_all(b"[")?;
        io::copy(&mut body, out)?;
        write!(out, "{before}]{after}")
    }

    fn write_table(self, out: &mut dyn Write) -> io::Result<()> {
        let Encoder { layout, table, target } = self.encoder;
        let (newline, separator) = (layout.newline(), table.separator.to_string());
        let headers: Vec<_> = self.columns.keys().map(|header| table.header(header)).collect();
        write!(out, "{}{newline}", headers.join(&separator))?;
        let mut body = self.spool.into_reader()?;
        for _ in 0..self.rows {
            let mut sizes = [[0; 8]; 2];
            body.read_exact(sizes.as_flattened_mut())?;
            let [length, width] = sizes.map(u64::from_le_bytes);
            let mut line = String::new();
            body.by_ref().take(length).read_to_string(&mut line)?;
            // A row of blank cells would be skipped, unless only its first is quoted.
            let is_blank = line.chars().all(|own| own.is_whitespace() || own == table.separator);
            // One column does not show its separator, so a reader would take another for it.
            let seems_split = target == Target::Csv
                && headers.len() == 1
                && !line.starts_with('"')
                && line.contains([',', ';', '|']);
            if is_blank || seems_split {
                line.insert(line.find(table.separator).unwrap_or(line.len()), '"');
                line.insert(0, '"');
            }
            out.write_all(line.as_bytes())?;
            write!(out, "{}{newline}", separator.repeat(headers.len() - width as usize))?;
        }
        Ok(())
    }
}
