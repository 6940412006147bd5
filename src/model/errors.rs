//! Reading options with care, and noting each error with the way to it.

use super::compiler::{At, Compiler, Written};
use crate::{
    diagnostic::{Code, Diagnostic, Finding, Span, wording},
    document::{Kind, Node, pointer::Step},
};

impl<'a> Compiler<'a> {
    /// The options of the object that stands here. Those that are not `known` are refused.
    pub fn options(&mut self, at: At<'a>, known: &[&str]) -> Written<'a> {
        let mut written = Written::new();
        for option in at.members() {
            if known.contains(&option.name()) {
                written.extend(self.chosen(option).map(|chosen| (option.name(), chosen)));
            } else {
                let help = super::constraints::advice(option.name(), known);
                self.report(
                    at,
                    option.key,
                    format!("unknown option {}", wording::name(option.name())),
                    help,
                );
            }
        }
        written
    }

    /// Gives `at` back if its node is of this kind.
    pub fn expect(&mut self, at: At<'a>, kind: Kind, wanted: &str) -> Option<At<'a>> {
        if at.node.kind() != kind {
            self.report_value(at, wanted);
        }
        Some(at).filter(|at| at.node.kind() == kind)
    }

    pub fn report_value(&mut self, at: At<'a>, wanted: &str) {
        self.report(
            at,
            at.node,
            format!("{} must be {wanted}, not {}", wording::name(at.name()), at.node.described()),
            "",
        );
    }

    pub fn flag(&mut self, written: &Written<'a>, option: &str) -> Option<bool> {
        self.expect(*written.get(option)?, Kind::Boolean, "true or false")?.node.as_bool()
    }

    pub fn report(&mut self, at: At<'a>, node: Node<'a>, message: String, help: impl Into<String>) {
        self.report_span(at, node, node.span(), message, help);
    }

    /// Marks `span`, which lies in `node`. An empty `help` is none.
    pub fn report_span(
        &mut self,
        at: At<'a>,
        node: Node<'a>,
        span: Span,
        message: String,
        help: impl Into<String>,
    ) {
        let paths = &self.paths[at.file];
        let step = |step| match step {
            Step::Key(key) => Some(key.text().to_owned())
                .filter(|key| !["models", "types", "fields", "$role"].contains(&key.as_str())),
            Step::Index(index) => Some(format!("[{index}]")),
        };
        let way: Vec<String> = paths.steps_to(node).into_iter().filter_map(step).collect();
        let role = if at.role == super::DEFAULT_ROLE {
            String::new()
        } else {
            format!(", for the role {}", wording::name(at.role))
        };
        let mut finding =
            Finding::new(Code::BadModel, span, message.clone()).pointer(paths.pointer_to(node));
        finding.help = Some(help.into()).filter(|help| !help.is_empty());
        finding.notes.extend((!way.is_empty()).then(|| format!("in {}{role}", way.join(" → "))));
        let locator = self.library.files[at.file].source.locator();
        self.errors.entry((at.file, span, message)).or_insert_with(|| locator.locate(finding));
    }

    pub fn into_errors(self) -> impl Iterator<Item = Diagnostic> {
        self.errors.into_values()
    }
}
