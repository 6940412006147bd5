//! Reads the options of a model or a field, and reports those that are unknown or of a wrong kind.

use super::{
    compiler::Compiler,
    node::{ModelNode, OptionMap},
};
use crate::{diagnostic::wording, document::Kind};

/// The options that a nameless model has too.
pub const OBJECT_OPTIONS: &[&str] =
    &["additionalProperties", "patternProperties", "dependencies", "scopes", "propagateRoles"];
const OF_NAMED_MODELS: &[&str] = &[
    "fields",
    "extends",
    "inheritance",
    "definitionId",
    "id",
    "title",
    "description",
    "default",
    "examples",
    "deprecated",
    "enum",
    "minProperties",
    "maxProperties",
    "propertyNames",
    "rules",
];
const OTHER_NAMES: &[(&str, &str)] = &[
    ("properties", "`fields`"),
    ("choices", "`enum`"),
    ("optional", "`required`; a field is optional unless it says otherwise"),
    ("$ref", "`ref`"),
    ("$id", "`id`"),
    ("min", "`minimum`, `minLength` or `minItems`"),
    ("max", "`maximum`, `maxLength` or `maxItems`"),
    ("dependentRequired", "`dependencies`"),
];

pub fn model_options() -> Vec<&'static str> {
    [OF_NAMED_MODELS, OBJECT_OPTIONS].concat()
}

/// The way out for an unknown option.
fn advice(written: &str, known: &[&str]) -> String {
    let ours =
        OTHER_NAMES.iter().find(|other| other.0 == written).map(|other| format!("use {}", other.1));
    let general = if known.contains(&"schema") {
        "other keywords of JSON Schema go under `schema`"
    } else {
        "a model's fields go under `fields`"
    };
    ours.or_else(|| wording::did_you_mean(written, known.iter().copied()))
        .unwrap_or(general.to_owned())
}

impl<'a> Compiler<'a> {
    /// The options of the object that stands here. Those that are not `known` are refused.
    pub fn options(&mut self, at: ModelNode<'a>, known: &[&str]) -> OptionMap<'a> {
        let mut written = OptionMap::new();
        for option in at.members() {
            if known.contains(&option.name()) {
                written.extend(self.chosen(option).map(|chosen| (option.name(), chosen)));
            } else {
                let help = advice(option.name(), known);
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
    pub fn expect(&mut self, at: ModelNode<'a>, kind: Kind, wanted: &str) -> Option<ModelNode<'a>> {
        if at.node.kind() != kind {
            self.report_value(at, wanted);
        }
        Some(at).filter(|at| at.node.kind() == kind)
    }

    pub fn report_value(&mut self, at: ModelNode<'a>, wanted: &str) {
        self.report(
            at,
            at.node,
            format!("{} must be {wanted}, not {}", wording::name(at.name()), at.node.described()),
            "",
        );
    }

    pub fn flag(&mut self, written: &OptionMap<'a>, option: &str) -> Option<bool> {
        self.expect(*written.get(option)?, Kind::Boolean, "true or false")?.node.as_bool()
    }
}
