//! All steps on one document or one table, and what is wrong with the result.

use ahash::AHashSet;

use super::{integers::with_integers, step::Step, table, tree, written::Written};
use crate::{
    analysis::{Analysis, Binding, Chunk, Task, add_unexplained, analyze_document},
    diagnostic::{Code, Edit, Finding, Span},
    document::{Document, Format, Node},
    edit::Order,
    emit,
    rules::FileRules,
};

/// The steps, at work on one file.
pub struct Migration<'a, 'r, 'w> {
    pub steps: &'a [Step],
    pub rules: &'a FileRules<'r, 'w>,
}

impl Migration<'_, '_, '_> {
    /// The edits to one document. What is wrong with the result is added to its findings.
    pub fn edits(&self, analysis: &mut Analysis<'_>, chunk: &Chunk<'_>) -> Vec<Edit> {
        let (original, binding) = (analysis.parsed, analysis.binding);
        let (mut migrated, mut keys) = (None::<Document<'_>>, AHashSet::new());
        for step in self.steps {
            let root = migrated.as_ref().unwrap_or(original).root();
            match tree::apply(step, root, chunk, self.rules) {
                Ok(Some(stepped)) => {
                    keys.extend(stepped.keys);
                    migrated = Some(stepped.document);
                }
                Ok(None) => {}
                Err(errors) => {
                    analysis.findings.extend(errors);
                    return Vec::new();
                }
            }
        }
        let Some(migrated) = migrated else {
            analysis.findings.extend(self.violations(original, binding, chunk));
            return Vec::new();
        };
        let (result, findings) = self.canonical(original.root(), &migrated, &keys, binding, chunk);
        analysis.findings.extend(findings.into_iter().map(as_migrated));
        if chunk.format == Format::Toml
            && let Some(finding) = result.root().descendants().find_map(beyond_toml)
        {
            analysis.findings.push(as_migrated(finding));
            return Vec::new();
        }
        let changes = analysis.original(chunk).changes_to(result.root(), Order::Follow);
        let refused = changes.refused.iter().map(|(span, obstacle)| obstacle.finding(*span));
        analysis.findings.extend(refused.map(Finding::fatal));
        changes.edits().cloned().collect()
    }

    /// The new text of a whole table, unless a step fails, and what is wrong with it.
    pub fn table(&self, chunk: &Chunk<'_>, binding: &Binding) -> (Option<String>, Vec<Finding>) {
        let (text, findings) = table::migrate(self.steps, self.rules, chunk, binding);
        let is_changed = text.as_ref().is_some_and(|text| text != chunk.text);
        (text, if is_changed { findings.into_iter().map(as_migrated).collect() } else { findings })
    }

    /// A list or object that was moved stays as it is written, unless it is then invalid.
    fn canonical<'t>(
        &self,
        original: Node<'_>,
        migrated: &Document<'_>,
        keys: &AHashSet<Span>,
        binding: &Binding,
        chunk: &Chunk<'t>,
    ) -> (Document<'t>, Vec<Finding>) {
        let input = self.rules.input;
        let mut request = input.request(Task::Format);
        request.values.orders_keys = false;
        request.values.keeps_values = input.settings.expects_invalid;
        let canonical = analyze_document(migrated, binding, chunk, &request);
        let loaded = binding.loaded().filter(|_| chunk.format == Format::Toml);
        let typed = loaded.map(|loaded| with_integers(canonical.root(), loaded.schema.graph()));
        let wanted = typed.as_ref().map_or(canonical.root(), Document::root);
        let mut written = Written::new(original, keys, chunk.format);
        let mut result = written.merged(migrated.root(), wanted, chunk.text);
        let mut violations = self.violations(&result, binding, chunk);
        if !violations.is_empty() {
            written.counts_moved_containers = true;
            result = written.merged(migrated.root(), wanted, chunk.text);
            violations = self.violations(&result, binding, chunk);
        }
        let mut findings = canonical.findings;
        findings.retain(|finding| written.covers(migrated.root(), &finding.pointer));
        add_unexplained(&mut findings, violations, input.levels());
        (result, findings)
    }

    fn violations(
        &self,
        document: &Document<'_>,
        binding: &Binding,
        chunk: &Chunk<'_>,
    ) -> Vec<Finding> {
        let input = self.rules.input;
        if input.settings.expects_invalid {
            return Vec::new();
        }
        analyze_document(document, binding, chunk, &input.request(Task::Validate)).findings
    }
}

fn beyond_toml(value: Node<'_>) -> Option<Finding> {
    let (reason, _) = emit::toml::violation(value)?;
    let help = "write another value, or migrate the TOML files apart";
    Some(Finding::new(Code::Unrepresentable, value.span(), reason).help(help).fatal())
}

/// The file does not show what such a finding is about, and so has nothing to fix.
fn as_migrated(finding: Finding) -> Finding {
    Finding { fix: None, ..finding.note("this is how it would be after the steps") }
}
