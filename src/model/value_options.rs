//! The options that go into `x-jsonmodel`, and the keywords that follow from them.

use serde_json::{Map, json};

use super::{compiler::Compiler, node::OptionMap, shape::Shape, spanned::Spanned};
use crate::{
    document::{Types, pointer::Paths},
    extension::{KEYWORD, Options},
    values::{ValueFormat, ValueRules},
};

/// The options of `x-jsonmodel` that a model does not write as such.
const DERIVED: &[&str] = &["format", "field"];

/// Those that a model writes as `x-jsonmodel` has them.
pub fn names() -> impl Iterator<Item = &'static str> {
    Options::names().filter(|name| !DERIVED.contains(name))
}

/// Whether the option says how a value is stored or made canonical.
pub fn shapes_values(option: &str) -> bool {
    ["exact", "sorted"].contains(&option)
        || (Options::needs_format(option) && !Options::is_bound(option))
}

/// Adds a built-in type's format, with a pattern where other validators would not know it.
pub fn formatted(schema: Spanned, format: &str) -> Spanned {
    let place = schema.place.clone();
    let schema = schema.with_data("format", format);
    match ValueFormat::named(format) {
        Some(ValueFormat::DateTime) => {
            schema.with(KEYWORD, Spanned::map(&place).with_data("timezone", "utc"))
        }
        Some(format) if let Some(pattern) = own_pattern(format, None) => {
            schema.with_data("pattern", pattern)
        }
        _ => schema,
    }
}

fn own_pattern(format: ValueFormat, places: Option<usize>) -> Option<String> {
    let fraction = match places {
        None => r"(\.[0-9]+)?".to_owned(),
        Some(0) => String::new(),
        Some(places) => format!(r"\.[0-9]{{{places}}}"),
    };
    match format {
        ValueFormat::Decimal => Some(format!("^-?(0|[1-9][0-9]*){fraction}$")),
        ValueFormat::TimeLocal => {
            Some(format!("^([01][0-9]|2[0-3]):[0-5][0-9]:([0-5][0-9]|60){fraction}$"))
        }
        _ => None,
    }
}

impl<'a> Compiler<'a> {
    pub fn add_value_options(
        &mut self,
        schema: &mut Spanned,
        shape: Option<Shape>,
        written: &OptionMap<'a>,
    ) {
        let Some(shape) = shape else { return };
        let mut options = schema.take(KEYWORD).unwrap_or_else(|| Spanned::map(&schema.place));
        let mut sources = OptionMap::new();
        for (&option, &at) in written {
            let is_ours = option == "exact" || names().any(|name| name == option);
            if !is_ours || (Options::is_bound(option) && shape.format.is_none()) {
                continue;
            }
            if let Some(help) = why_unfit(option, shape) {
                self.report(at, at.key, format!("`{option}` does not fit this type"), help);
            } else if option != "exact" {
                options.set(option, self.data(at));
                sources.insert(option, at);
            } else if self.flag(written, option) == Some(true) && !written.contains_key("precision")
            {
                options.set("precision", Spanned::data(&self.place(at), 6));
                sources.insert("precision", at);
            }
        }
        let read = self.read_value_options(&mut options, shape, &sources);
        if let Some(rules) = &read.value
            && schema.get("format").is_some()
        {
            fit_pattern(schema, rules);
            fit_stored_form(schema, &mut options, rules);
        }
        if options.len() > 0 {
            schema.set(KEYWORD, options);
        }
    }

    /// Reads the options, and refuses and drops those that are mistaken.
    fn read_value_options(
        &mut self,
        options: &mut Spanned,
        shape: Shape,
        sources: &OptionMap<'a>,
    ) -> Options {
        let value = options.clone().finish().value;
        let (read, errors) = Options::read(
            value.as_object().unwrap_or(&Map::new()),
            shape.format.map(ValueFormat::name),
        );
        for error in errors {
            options.take(&error.option);
            if let Some(&at) = sources.get(error.option.as_str()) {
                let node = Paths::new(at.node).nearest(&error.below);
                self.report(at, node, error.message, error.help.unwrap_or_default());
            }
        }
        read
    }
}

/// What an option is for, if not for this shape.
fn why_unfit(option: &str, shape: Shape) -> Option<&'static str> {
    match option {
        "sorted" if shape.types.meets(Types::ARRAY) => None,
        "sorted" => Some("it is for a `set` or a `list`"),
        _ if shape.format.is_some() || !shapes_values(option) => None,
        _ => Some(
            "it is for a `decimal`, `date`, `datetime` or `time`; in a container or a union, put it on that part",
        ),
    }
}

/// Narrows the pattern that [`formatted`] wrote to the places, or drops it for a stored form.
fn fit_pattern(schema: &mut Spanned, rules: &ValueRules) {
    let Some(pattern) = own_pattern(rules.format, rules.places) else { return };
    let written = schema.value("pattern").and_then(|written| written.as_str());
    if written != own_pattern(rules.format, None).as_deref() {
        return;
    }
    if rules.stored_as.is_some() {
        schema.take("pattern");
    } else {
        schema.set("pattern", Spanned::data(&schema.place, pattern));
    }
}

/// A stored form does not meet its `format`, which moves to where other validators do not see it.
fn fit_stored_form(schema: &mut Spanned, options: &mut Spanned, rules: &ValueRules) {
    let Some(stored) = &rules.stored_as else { return };
    if let Some(format) = schema.take("format") {
        options.set("format", format);
    }
    if stored.is_number() {
        let is_nullable = schema.value("type").is_some_and(|names| names.is_array());
        let name = if is_nullable { json!(["integer", "null"]) } else { json!("integer") };
        schema.set("type", Spanned::data(&schema.place, name));
    }
}
