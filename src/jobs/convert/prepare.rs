//! What a schema does to a record on its way: canonical values, validation and forms.

use ahash::AHashSet;

use crate::{
    analysis::{Binding, Chunk, Request, add_unexplained, analyze_document},
    canonical::translate,
    diagnostic::{Code, Finding, wording},
    document::{
        Builder, Document, Kind, Node, Types,
        pointer::{self, Paths},
    },
    schema::Schema,
};

/// Which form of a model is read, and which is written.
#[derive(Default)]
pub struct Forms {
    pub encodes: bool,
    pub decodes: bool,
    pub to_role: Option<String>,
    pub drops_unknown: bool,
}

/// The schema of an input, and the same in the role of the output if that is another.
pub struct Schemas {
    pub from: Binding,
    pub to: Binding,
}

/// Prepares the documents of one chunk. Every step runs whatever an earlier one found, since a
/// finding that the user has turned off must not let a role's hidden fields through.
pub struct Preparer<'a> {
    /// Without its table, as the cells have their types already.
    pub chunk: Chunk<'a>,
    pub request: &'a Request<'a>,
    pub forms: &'a Forms,
    pub schemas: &'a Schemas,
}

impl Preparer<'_> {
    /// Hands the prepared document to `take`.
    pub fn prepare<T>(
        &self,
        document: &Document<'_>,
        findings: &mut Vec<Finding>,
        take: impl FnOnce(Node<'_>) -> T,
    ) -> T {
        let root = document.root();
        let Some(loaded) = self.schemas.from.loaded() else { return take(root) };
        let schema = &loaded.schema;
        if root.kind() != Kind::Array || self.chunk.format.has_records() || takes_arrays(schema) {
            return self.record(document, schema, findings, take);
        }
        // The schema is for the items.
        let mut builder = Builder::new(document.source());
        let open = builder.open(Kind::Array, root.span());
        for (index, item) in root.items().enumerate() {
            let mut own = Vec::new();
            self.record(&Document::of_node(item), schema, &mut own, |record| builder.copy(record));
            for finding in &mut own {
                finding.pointer.insert_str(0, &pointer::join("", index));
            }
            findings.append(&mut own);
        }
        builder.close(open);
        take(builder.finish().root())
    }

    /// Absent if there are no unknown keys. Dropping some can bring more to light, in a union.
    fn without_unknown<'t>(
        &self,
        document: &Document<'_>,
        source: &'t str,
        doubts: &mut Vec<Finding>,
    ) -> Option<Document<'t>> {
        let mut known: Option<Document<'t>> = None;
        loop {
            let analysis = analyze_document(
                known.as_ref().unwrap_or(document),
                &self.schemas.from,
                &self.chunk,
                self.request,
            );
            let (paths, mut unknown) = (Paths::new(analysis.root()), AHashSet::new());
            for finding in
                analysis.findings.iter().filter(|finding| finding.code == Code::UnknownKey)
            {
                let value = pointer::segments(&finding.pointer)
                    .try_fold(analysis.root(), |node, segment| paths.child(node, &segment));
                if let Some(key) = value.and_then(|value| paths.key_of(value)) {
                    unknown.insert(key.id());
                    doubts.extend(doubt_about(finding, key.text()));
                }
            }
            if unknown.is_empty() {
                return known;
            }
            known = Some(
                analysis.document().without(&|key| unknown.contains(&key.id())).with_source(source),
            );
        }
    }

    fn record<T>(
        &self,
        document: &Document<'_>,
        from: &Schema,
        findings: &mut Vec<Finding>,
        take: impl FnOnce(Node<'_>) -> T,
    ) -> T {
        let source = document.source();
        let translated = |root: Node<'_>, from, to| translate(root, from, to).with_source(source);
        let mut report = |found| add_unexplained(findings, found, self.request.levels);

        let encoded = self.forms.encodes.then(|| translated(document.root(), None, Some(from)));
        let read = encoded.as_ref().unwrap_or(document);
        let mut doubts = Vec::new();
        let known = self
            .forms
            .drops_unknown
            .then(|| self.without_unknown(read, source, &mut doubts))
            .flatten();
        report(doubts);
        let read = known.as_ref().unwrap_or(read);
        let mut stored = analyze_document(read, &self.schemas.from, &self.chunk, self.request);
        report(std::mem::take(&mut stored.findings));
        let (mut root, mut schema) = (stored.root(), from);

        let (moved, mut in_role);
        if let Some(to) = self.schemas.to.loaded() {
            moved = translated(root, Some(from), Some(&to.schema));
            in_role = analyze_document(&moved, &self.schemas.to, &self.chunk, self.request);
            report(std::mem::take(&mut in_role.findings));
            (root, schema) = (in_role.root(), &to.schema);
        }
        if !self.forms.decodes {
            return take(root);
        }
        let decoded = translated(root, Some(schema), None);
        report(decoded.repeated_key_findings());
        take(decoded.root())
    }
}

/// A dropped key may have been a typo, whose value is then lost.
fn doubt_about(dropped: &Finding, key: &str) -> Option<Finding> {
    let message = format!(
        "{} is dropped, though it is like {}",
        wording::name(key),
        wording::name(dropped.meant.as_ref()?)
    );
    let doubt = Finding::new(Code::SimilarKey, dropped.span, message)
        .help("if it is a typo, rename it first");
    Some(Finding { pointer: dropped.pointer.clone(), is_about_key: true, ..doubt })
}

fn takes_arrays(schema: &Schema) -> bool {
    let graph = schema.graph();
    graph.possible_types(graph.root, &mut Default::default()).meets(Types::ARRAY)
}
