//! Edits to whole columns of a table: adding, removing, renaming and filling them.

use std::collections::BTreeMap;

use crate::{
    diagnostic::{Edit, Span},
    document::{Row, Table},
    values::Separator,
};

/// A table's text, with the changes that are planned for its columns.
pub struct Columns<'a> {
    text: &'a str,
    table: &'a Table,
    rows: Vec<Row<'a>>,
    /// The new header of each column, of which those beyond the table's are added. Absent for one
    /// that is removed.
    names: Vec<Option<String>>,
    /// New cells as they are written, by row and column.
    cells: BTreeMap<(usize, usize), String>,
}

impl<'a> Columns<'a> {
    /// `text` is the whole table, and each of its rows can be read.
    pub fn new(text: &'a str, table: &'a Table) -> Self {
        let names = table.names.iter().cloned().map(Some).collect();
        Self {
            text,
            table,
            rows: table.rows(text, table.body).collect(),
            names,
            cells: BTreeMap::new(),
        }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The position of the row that has this span.
    pub fn row_at(&self, span: Span) -> usize {
        self.rows.partition_point(|row| row.span().start < span.start)
    }

    pub fn name(&self, column: usize) -> &str {
        self.names[column].as_deref().unwrap_or_default()
    }

    pub fn names(&self) -> Vec<String> {
        self.names.iter().flatten().cloned().collect()
    }

    /// The column with this header, or else with it in another letter case.
    pub fn find(&self, name: &str) -> Option<usize> {
        let position = |is_meant: &dyn Fn(&str) -> bool| {
            self.names.iter().position(|own| own.as_deref().is_some_and(is_meant))
        };
        position(&|own| own == name)
            .or_else(|| position(&|own| own.to_lowercase() == name.to_lowercase()))
    }

    /// That column, and those that are nested in it.
    pub fn under(&self, name: &str) -> Vec<usize> {
        let prefix = format!("{name}.");
        let is_nested =
            |column: &usize| self.table.nests() && self.name(*column).starts_with(&prefix);
        self.find(name).into_iter().chain((0..self.names.len()).filter(is_nested)).collect()
    }

    /// An empty row may lack the cell, and then this is its end.
    pub fn span(&self, row: usize, column: usize) -> Span {
        let (row, end) = (&self.rows[row], self.rows[row].span().end);
        row.cells.get(column).map_or(Span { start: end, end }, |cell| cell.span)
    }

    pub fn is_blank(&self, row: usize, column: usize) -> bool {
        let row = &self.rows[row];
        column >= row.len().min(self.table.names.len()) || row.text(column).is_empty()
    }

    /// Adds a last column, and gives its position.
    pub fn add(&mut self, name: String) -> usize {
        self.names.push(Some(name));
        self.names.len() - 1
    }

    pub fn remove(&mut self, column: usize) {
        self.names[column] = None;
    }

    pub fn rename(&mut self, column: usize, name: String) {
        self.names[column] = Some(name);
    }

    pub fn copy(&mut self, row: usize, from: usize, to: usize) {
        self.cells.insert((row, to), self.text[self.span(row, from).range()].to_owned());
    }

    /// The decimal mark that a column shows, or else another.
    pub fn mark_of(&self, column: usize) -> Option<Separator> {
        let mut names = self.table.names.get(column).into_iter().chain(&self.table.names);
        names.find_map(|name| self.table.marks_of(name).first)
    }

    pub fn write(&mut self, row: usize, column: usize, text: &str) {
        let written = self.written(&self.rows[row], column, text);
        self.cells.insert((row, column), written);
    }

    /// A cell keeps its quotes, and a new one has them where all of its row have.
    fn written(&self, row: &Row<'_>, column: usize, text: &str) -> String {
        let is_quoted = match row.cells.get(column).filter(|_| column < self.table.names.len()) {
            Some(cell) => cell.is_quoted,
            None => row.cells.iter().all(|cell| cell.is_quoted),
        };
        self.table.cell(text, if is_quoted { "\"" } else { "" })
    }

    /// The error says why the table cannot be changed so.
    pub fn edits(&self) -> Result<Vec<Edit>, &'static str> {
        let mut edits = Vec::new();
        if self.names.iter().all(Option::is_none) {
            return Err("the table would have no column left");
        }
        if self.names() != self.table.names {
            let start = self.table.header.ok_or("the table has no header to change")?.start;
            for header in self.table.rows(self.text, start as usize).take(1) {
                let cell = |column: usize| {
                    let is_same =
                        self.table.names.get(column).is_some_and(|old| old == self.name(column));
                    (!is_same).then(|| self.written(&header, column, self.name(column)))
                };
                self.edit_row(&header, cell, &mut edits);
            }
        }
        for (position, row) in self.rows.iter().enumerate() {
            if row.len() >= self.table.names.len() {
                self.edit_row(
                    row,
                    |column| self.cells.get(&(position, column)).cloned(),
                    &mut edits,
                );
            }
        }
        Ok(edits)
    }

    /// `cell` gives what a column has in this row, if that is new.
    fn edit_row(
        &self,
        row: &Row<'_>,
        cell: impl Fn(usize) -> Option<String>,
        edits: &mut Vec<Edit>,
    ) {
        let (width, dialect) = (self.table.names.len(), self.table.dialect);
        let kept: Vec<usize> = (0..width).filter(|&column| self.names[column].is_some()).collect();
        let span = |column: usize| row.cells[column].span;
        for column in 0..width {
            if self.names[column].is_some() {
                let mut new = cell(column);
                // An empty line is no row.
                let is_empty =
                    new.as_ref().map_or(span(column).range().is_empty(), String::is_empty);
                if is_empty && kept.len() + self.names.len() - width == 1 && !row.is_blank() {
                    new = Some("\"\"".to_owned());
                }
                edits.extend(new.map(|text| Edit::replace(span(column), text)));
            } else if kept.first().is_some_and(|first| column < *first) {
                edits.push(Edit::delete(Span { end: span(column + 1).start, ..span(column) }));
            } else if let Some(before) = column.checked_sub(1) {
                edits.push(Edit::delete(Span { start: span(before).end, ..span(column) }));
            }
        }
        let mut added = String::new();
        for column in width..self.names.len() {
            added.push(dialect.separator.into());
            added.extend([
                if dialect.is_spaced { " " } else { "" },
                &cell(column).unwrap_or_default(),
            ]);
        }
        if !added.is_empty() {
            let end = span(width - 1).end;
            edits.push(Edit::replace(Span { start: end, end }, added));
        }
    }
}
