//! Joins the encoded chunks of one input into its output.

use std::io::{self, Read, Write};

use indexmap::IndexMap;

use super::encode::{Encoded, Encoder, Target};
use crate::{
    diagnostic::Diagnostic,
    emit::{Style, table::JOINT},
    workspace::Spool,
};

pub struct Assembly {
    encoder: Encoder,
    spool: Spool,
    is_array: bool,
    is_empty: bool,
    /// For each header, its path of keys.
    columns: IndexMap<String, String>,
    rows: usize,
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
        }
    }

    pub(super) fn add(&mut self, encoded: Encoded) -> Result<(), Box<Diagnostic>> {
        self.is_array = encoded.is_stream && self.encoder.target == Target::Json;
        self.spool.push(
            encoded
                .text
                .strip_prefix(',')
                .filter(|_| self.is_array && self.is_empty)
                .unwrap_or(&encoded.text)
                .as_bytes(),
        );
        self.is_empty &= encoded.text.is_empty();

        let mut positions = Vec::new();
        for (path, clash) in encoded.columns.into_keys().zip(encoded.clashes) {
            let column = self.columns.entry(path.replace(JOINT, "."));
            positions.push(column.index());
            let known = column.or_insert_with(|| path.clone());
            clash.filter(|_| *known != path).map_or(Ok(()), |clash| Err(Box::new(clash)))?;
        }
        // Later records may bring more columns, so a row is kept with its length and its width.
        for row in &encoded.rows {
            let mut cells = vec![""; self.columns.len()];
            row.iter().for_each(|(column, text)| cells[positions[*column]] = text);
            let line = cells.join(self.encoder.table.separator.encode_utf8(&mut [0; 4]));
            [line.len(), cells.len().max(1)]
                .iter()
                .for_each(|number| self.spool.push(&(*number as u64).to_le_bytes()));
            self.spool.push(line.as_bytes());
        }
        self.rows += encoded.rows.len();
        Ok(())
    }

    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        let (mut body, Encoder { layout, table, .. }) = (self.spool.into_reader()?, self.encoder);
        let (newline, separator) = (layout.newline(), table.separator.to_string());
        if self.columns.is_empty() {
            let is_one_line = self.is_empty || matches!(layout.style, Style::Compact | Style::Jcs);
            out.write_all(if self.is_array { b"[" } else { b"" })?;
            io::copy(&mut body.by_ref().take(if self.rows > 0 { 0 } else { u64::MAX }), out)?;
            let end = [
                if is_one_line { "" } else { newline },
                "]",
                if layout.style == Style::Jcs { "" } else { newline },
            ]
            .concat();
            return out.write_all(if self.is_array { end.as_bytes() } else { b"" });
        }
        write!(
            out,
            "{}{newline}",
            self.columns
                .keys()
                .map(|header| table.text(header))
                .collect::<Vec<_>>()
                .join(&separator)
        )?;
        for _ in 0..self.rows {
            let mut sizes = [[0; 8]; 2];
            body.read_exact(sizes.as_flattened_mut())?;
            let [length, width] = sizes.map(u64::from_le_bytes);
            let mut line = vec![0; length as usize];
            body.read_exact(&mut line)?;
            // A blank line would be no row.
            out.write_all(if line.is_empty() && self.columns.len() == 1 {
                b"\"\""
            } else {
                &line
            })?;
            write!(out, "{}{newline}", separator.repeat(self.columns.len() - width as usize))?;
        }
        Ok(())
    }
}
