//! Steps on a table, where a member is a column. Each edits the text that the one before it left.

use ahash::{AHashMap, AHashSet};
use serde_json::Value;

use super::step::{Action, Pattern, Step, StepKind, is_wildcard};
use crate::{
    analysis::{Analysis, Binding, Chunk, Original, Task, analyze},
    diagnostic::{Code, Edit, Finding, Span},
    document::{Document, Node, Table},
    edit::{self, Column, Columns, Order},
    expression::Viewer,
    rules::FileRules,
    values::{Separator, decimal},
    workspace::config::{Formula, Selected},
};

/// A table between two steps.
struct Sheet<'a, 'r, 'w> {
    rules: &'a FileRules<'r, 'w>,
    binding: &'a Binding,
    original: &'a Chunk<'a>,
    text: String,
    /// The headers that the text must read as.
    names: Vec<String>,
    /// The edits of each step so far, in the order of their spans.
    history: Vec<Vec<Edit>>,
    /// By the header of each column that steps wrote, the positions of those rows.
    written: AHashMap<String, AHashSet<usize>>,
}

/// What one step does to a table, or why it cannot.
type Edits = Result<Vec<Edit>, Vec<Finding>>;

/// The new text, unless a step fails, and the findings by their places in the old.
pub fn migrate(
    steps: &[Step],
    rules: &FileRules<'_, '_>,
    chunk: &Chunk<'_>,
    binding: &Binding,
) -> (Option<String>, Vec<Finding>) {
    let mut sheet = Sheet {
        rules,
        binding,
        original: chunk,
        text: chunk.text.to_owned(),
        names: chunk.table.map(|table| table.names.clone()).unwrap_or_default(),
        history: Vec::new(),
        written: AHashMap::new(),
    };
    let done = (steps.iter())
        .try_for_each(|step| sheet.edit(|sheet, chunk, table| sheet.step(step, chunk, table)))
        .and_then(|()| sheet.edit(|sheet, chunk, table| sheet.canonical(chunk, table)));
    if let Err(findings) = done {
        return (None, findings);
    }
    let task = if rules.input.settings.expects_invalid { Task::Read } else { Task::Validate };
    // Findings pass as an error, which traces them back to their places in the file.
    let checked = sheet.edit(|sheet, chunk, _| Err(sheet.each_row(chunk, task, |_| {})));
    let mut findings = checked.err().unwrap_or_default();
    // How the rows are read has been said of the file itself.
    findings.retain(|finding| !matches!(finding.code, Code::SkippedRow | Code::AmbiguousTable));
    (Some(sheet.text), findings)
}

impl Sheet<'_, '_, '_> {
    /// Reads the text as a table again, and applies the edits that `work` gives.
    fn edit(
        &mut self,
        work: impl FnOnce(&mut Self, &Chunk<'_>, &Table) -> Edits,
    ) -> Result<(), Vec<Finding>> {
        let (text, input, original) = (self.text.clone(), self.rules.input, self.original);
        let read = input.with_text(original, &text, |chunk| {
            let table = chunk.table.filter(|table| table.names == self.names)?;
            Some((table.header, work(self, &chunk, table)))
        });
        let misread = || {
            let header = original.table.and_then(|table| table.header).unwrap_or_default();
            let message = "after the steps, the table would not read back with its columns";
            let help = "say how it is read, with `--separator` and `--header-row`";
            vec![Finding::new(Code::Unrepresentable, header, message).help(help).fatal()]
        };
        let (header, edits) = read.ok().flatten().ok_or_else(misread)?;
        let mut edits = match edits {
            Ok(edits) => edits,
            Err(findings) => {
                return Err(findings.into_iter().map(|own| self.traced(own, header)).collect());
            }
        };
        edits.sort_by_key(|edit| edit.span);
        self.text = edit::apply_all(&text, &edits).ok_or_else(misread)?;
        self.history.push(edits);
        Ok(())
    }

    /// Moves a finding to its place in the file.
    fn traced(&self, mut finding: Finding, header: Option<Span>) -> Finding {
        if header == Some(finding.span)
            && let Some(span) = self.original.table.and_then(|table| table.header)
        {
            return Finding { span, ..finding };
        }
        let related = finding.related.iter_mut().map(|(span, _)| span);
        for span in related.chain([&mut finding.span]) {
            for edits in self.history.iter().rev() {
                *span = edit::span_before(*span, edits);
            }
        }
        finding
    }

    fn each_row(
        &self,
        chunk: &Chunk<'_>,
        task: Task,
        mut visit: impl FnMut(&mut Analysis<'_>),
    ) -> Vec<Finding> {
        let mut request = self.rules.input.request(task);
        request.values.orders_keys = false;
        let visit = |analysis: Result<&mut Analysis<'_>, &mut Finding>| match analysis {
            Ok(analysis) => visit(analysis),
            Err(error) => error.is_fatal = true,
        };
        analyze(chunk, &mut self.binding.clone(), &request, visit).findings
    }

    fn step(&mut self, step: &Step, chunk: &Chunk<'_>, table: &Table) -> Edits {
        let mut columns = Columns::new(chunk.text, table);
        let name = header_of(&step.members, step, table)?;
        let found = columns.under(&name);
        if !found.is_empty() {
            step.note_match();
        }
        match &step.action {
            Action::Drop => found.into_iter().for_each(|column| columns.remove(column)),
            Action::MoveTo(to) => {
                let to = header_of(to, step, table)?;
                for column in found {
                    let rest = table.names[column].chars().skip(name.chars().count());
                    self.move_column(step, column, to.chars().chain(rest).collect(), &mut columns)?;
                }
            }
            Action::Write(formula) => self.write(step, formula, name, chunk, &mut columns)?,
        }
        self.names = columns.names();
        let help = "make this change by hand";
        columns.edits().map_err(|reason| {
            vec![step.failure(table.header.unwrap_or_default(), reason).help(help)]
        })
    }

    /// Into a column that is there already, a cell moves only where that one is empty.
    fn move_column(
        &mut self,
        step: &Step,
        from: usize,
        to: String,
        columns: &mut Columns<'_>,
    ) -> Result<(), Vec<Finding>> {
        let filled = (0..columns.rows()).filter(|&row| !columns.is_blank(row, from));
        let filled: Vec<usize> = filled.collect();
        let Some(target) = columns.find(&to).filter(|target| *target != from) else {
            self.written.insert(to.clone(), filled.into_iter().collect());
            columns.rename(from, to);
            return Ok(());
        };
        if let Some(&row) = filled.iter().find(|&&row| !columns.is_blank(row, target)) {
            return Err(vec![step.occupied(columns.span(row, target), &to)]);
        }
        for &row in &filled {
            columns.copy(row, from, target);
        }
        self.written.entry(columns.name(target).to_owned()).or_default().extend(filled);
        columns.remove(from);
        Ok(())
    }

    fn write(
        &mut self,
        step: &Step,
        formula: &Formula,
        name: String,
        chunk: &Chunk<'_>,
        columns: &mut Columns<'_>,
    ) -> Result<(), Vec<Finding>> {
        step.note_match();
        let column = columns.find(&name).unwrap_or_else(|| columns.add(name));
        let mut rows = Vec::new();
        let mut errors = self.each_row(chunk, Task::Read, |analysis| {
            let row = columns.row_at(analysis.parsed.root().span());
            if step.kind == StepKind::Default && !columns.is_blank(row, column) {
                return;
            }
            // A schema has left out the empty cells already.
            let row_as_read = analysis.document();
            let is_empty = |key: Node<'_>| {
                let cell = row_as_read.root().descendant(key.id() + 1);
                cell.is_some_and(Node::is_blank)
            };
            let filled = self.binding.loaded().is_none().then(|| row_as_read.without(&is_empty));
            let (root, viewer) = (filled.as_ref().unwrap_or(row_as_read).root(), Viewer::default());
            let empty = Document::of_value(&serde_json::json!({}), "", root.span());
            let holder = step.members.holder.iter().try_fold(root, |node, key| node.get(key));
            if holder.is_none() && step.kind == StepKind::Default {
                return;
            }
            let at = Selected { node: holder.unwrap_or(empty.root()), steps: &[] };
            let original = analysis.original(chunk);
            match step.evaluate(formula, &self.rules.context(root, &viewer), at, chunk.format) {
                Ok(Some(value)) => {
                    match self.cell(step, original, root, value, columns.mark_of(column)) {
                        Ok(text) => {
                            columns.write(row, column, &text);
                            rows.push(row);
                        }
                        Err(error) => analysis.findings.push(*error),
                    }
                }
                Ok(None) => {}
                Err(error) => analysis.findings.push(*error),
            }
        });
        errors.retain(|finding| finding.is_fatal);
        self.written.entry(columns.name(column).to_owned()).or_default().extend(rows);
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// The text of a cell. A number gets the decimal mark by which it will be read: the one that is
    /// stated, or else the one that the table shows.
    fn cell(
        &self,
        step: &Step,
        original: Original<'_>,
        row: Node<'_>,
        value: Value,
        shown: Option<Separator>,
    ) -> Result<String, Box<Finding>> {
        let text = match &value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        if !text.contains('.') || !decimal::is_plain(&text) {
            return Ok(text);
        }
        let assumed = self.rules.input.settings.assumptions.separator;
        let column = original.column(row, step.members.segments());
        let Column { takes_numbers, to_write: mark, .. } =
            column.unwrap_or(Column { to_write: assumed, ..Column::default() });
        if mark.or(shown) != Some(Separator::Comma) || !(value.is_number() || takes_numbers) {
            return Ok(text);
        }
        // A string may be a number that was read, or the text of a cell that has no type.
        if value.is_string()
            && let Some(other) = decimal::read_with(&text, Separator::Comma)
        {
            let reason = format!("among decimal commas, \"{text}\" could mean {text} or {other}");
            let help = "make it a number with `double(…)`, or keep a cell as it is with `--move`";
            return Err(step.failure(row.span(), reason).help(help).into());
        }
        Ok(text.replace('.', ","))
    }

    /// Makes the cells canonical that steps wrote.
    fn canonical(&self, chunk: &Chunk<'_>, table: &Table) -> Edits {
        let (columns, mut cells) = (Columns::new(chunk.text, table), AHashSet::<Span>::new());
        for (name, rows) in &self.written {
            let Some(column) = columns.find(name) else { continue };
            cells.extend(rows.iter().map(|&row| columns.span(row, column)));
        }
        if cells.is_empty() || self.rules.input.settings.expects_invalid {
            return Ok(Vec::new());
        }
        let mut edits = Vec::new();
        let mut errors = self.each_row(chunk, Task::Format, |analysis| {
            let changes = analysis.original(chunk).changes_to(analysis.root(), Order::Ignore);
            edits.extend(changes.edits().filter(|edit| cells.contains(&edit.span)).cloned());
        });
        let levels = self.rules.input.levels();
        errors.retain(|finding| cells.contains(&finding.span) && finding.is_error(levels));
        if errors.is_empty() { Ok(edits) } else { Err(errors) }
    }
}

/// The header of the column that a pattern names.
fn header_of(pattern: &Pattern, step: &Step, table: &Table) -> Result<String, Vec<Finding>> {
    let help = if pattern.segments().any(is_wildcard) {
        "name each column in a step of its own, and migrate tables apart from other files"
    } else if !pattern.holder.is_empty() && !table.nests() {
        "with `--nest`, the column `a.b` is the member `/a/b`"
    } else {
        return Ok(pattern.segments().collect::<Vec<_>>().join("."));
    };
    let failure = step.failure(table.header.unwrap_or_default(), "this pointer names no column");
    Err(vec![failure.help(help)])
}
