//! The settings that a config has for all its files, and an entry for some.

use std::str::FromStr;

use crate::{
    choice::Choice,
    diagnostic::{Code, Finding, Level, Levels},
    document::Node,
    emit::LayoutChoices,
    schema::Draft,
    values::Assumptions,
};

/// What one table of a config sets. What it does not is left to a weaker one.
#[derive(Clone, Default)]
pub struct Overrides {
    pub layout: LayoutChoices,
    pub assumptions: Assumptions,
    pub levels: Levels,
    pub draft: Option<Draft>,
    pub ignored_formats: Option<Vec<String>>,
}

impl Overrides {
    pub fn read(table: Node<'_>, errors: &mut Vec<Finding>) -> Self {
        let mut levels = Levels::default();
        for rule in table.get("rules").into_iter().flat_map(Node::members) {
            let level = match rule.value.text() {
                "error" => Level::Error,
                "warn" => Level::Warn,
                _ => Level::Off,
            };
            if let Some(code) = parsed(Some(rule.key), errors) {
                levels.set(code, level);
            }
        }
        let setting = |group, key| table.get(group)?.get(key);
        Self {
            layout: LayoutChoices {
                style: choice(setting("format", "style")),
                indent: parsed(setting("format", "indent"), errors),
                line_width: parsed(setting("format", "line-width"), errors),
                key_order: choice(setting("format", "key-order")),
                line_ending: choice(setting("format", "line-ending")),
                final_newline: choice(setting("format", "final-newline")),
                layout_only: setting("format", "layout-only").and_then(Node::as_bool),
            },
            assumptions: Assumptions {
                date_order: choice(setting("values", "date-order")),
                timezone: parsed(setting("values", "assume-timezone"), errors),
                separator: choice(setting("values", "decimal-separator")),
            },
            levels,
            draft: choice(table.get("draft")),
            ignored_formats: table
                .get("ignore-formats")
                .map(|list| list.items().map(|name| name.text().to_owned()).collect()),
        }
    }

    /// These settings, and those of `weaker` where these say nothing.
    pub fn over(&self, mut weaker: Self) -> Self {
        weaker.levels.extend(&self.levels);
        Self {
            layout: self.layout.or(weaker.layout),
            assumptions: self.assumptions.or(&weaker.assumptions),
            levels: weaker.levels,
            draft: self.draft.or(weaker.draft),
            ignored_formats: self.ignored_formats.clone().or(weaker.ignored_formats),
        }
    }
}

pub fn parsed<T: FromStr<Err: ToString>>(
    node: Option<Node<'_>>,
    errors: &mut Vec<Finding>,
) -> Option<T> {
    let node = node?;
    let report = |reason: T::Err| {
        errors.push(Finding::new(Code::BadConfig, node.span(), reason.to_string()))
    };
    node.text().parse().map_err(report).ok()
}

/// The config's schema has already refused every other value.
pub fn choice<T: Choice>(node: Option<Node<'_>>) -> Option<T> {
    T::named(node?.text())
}
