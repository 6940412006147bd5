//! The options that become keywords of JSON Schema, or options of `x-jsonmodel`.

use super::{
    compiler::Compiler,
    node::{ModelNode, OptionMap},
    pattern_flags,
    shape::Shape,
    spanned::Spanned,
};
use crate::{
    diagnostic::wording,
    document::{Kind, Node, Types, pointer::Paths},
    extension::{KEYWORD, Options},
    values::{Exact, ValueFormat, pattern},
    vocabulary::{self, Holds, KEYWORDS, Keyword},
};

/// The keywords that a model takes as they are, beside the constraints.
const OTHER_KEYWORDS: &[&str] = &["enum", "const", "contains", "propertyNames"];
/// People read these before a schema's keywords, and those after.
const LEADING: &[&str] = &["id", "title", "description"];
const TRAILING: &[&str] = &["default", "examples", "deprecated", "readOnly", "writeOnly"];
/// The options of `x-jsonmodel` that a model does not write as such.
const DERIVED: &[&str] = &["format", "field"];

/// Whether a model has an option of this keyword's name that limits a value as the keyword does.
fn is_offered(keyword: &Keyword) -> bool {
    keyword.is_constraint() || OTHER_KEYWORDS.contains(&keyword.name)
}

fn offered_keywords() -> impl Iterator<Item = &'static Keyword> {
    KEYWORDS.iter().filter(|keyword| is_offered(keyword))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    offered_keywords()
        .map(|keyword| keyword.name)
        .chain(LEADING.iter().chain(TRAILING).copied())
        .chain(Options::names().filter(|name| !DERIVED.contains(name)))
}

fn is_bound(option: &str) -> bool {
    option.ends_with("imum")
}

/// Whether the option says how a value is stored or made canonical.
pub fn shapes_values(option: &str) -> bool {
    ["exact", "sorted"].contains(&option) || (Options::needs_format(option) && !is_bound(option))
}

/// Adds a built-in type's format, with a pattern where other validators would not know it.
pub fn formatted(schema: Spanned, format: &str) -> Spanned {
    let (place, schema) = (schema.place.clone(), schema.with_data("format", format));
    match ValueFormat::named(format) {
        Some(ValueFormat::DateTime) => {
            schema.with(KEYWORD, Spanned::map(&place).with_data("timezone", "utc"))
        }
        Some(format) => own_pattern(format, None)
            .into_iter()
            .fold(schema, |schema, pattern| schema.with_data("pattern", pattern)),
        None => schema,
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
    /// Adds the constraints, and gives the shape that they leave. It is absent if it is not known.
    pub fn constrain(
        &mut self,
        schema: &mut Spanned,
        mut shape: Option<Shape>,
        written: &OptionMap<'a>,
    ) -> Option<Shape> {
        if let (Some(shape), Some(format)) = (&mut shape, written.get("format")) {
            shape.format = ValueFormat::named(format.node.text());
        }
        for (&option, &at) in written {
            let Some(keyword) = vocabulary::keyword(option) else { continue };
            if !is_offered(keyword) {
                continue;
            }
            match shape {
                None => {}
                Some(Shape { format: Some(_), .. }) if is_bound(option) => {}
                Some(Shape { hides_format: true, .. }) if is_bound(option) => {
                    self.report(
                        at,
                        at.key,
                        format!("`{option}` would miss the union's decimal, date or time"),
                        "use `anyOf`, and put it on each branch",
                    );
                }
                Some(shape) if !shape.types.meets(keyword.applies_to) => {
                    self.report_wrong_type(at, shape, keyword.applies_to)
                }
                _ => match self.checked(at, keyword.holds, written) {
                    Some(second) if option == "pattern" && schema.get(option).is_some() => {
                        schema.set(
                            "allOf",
                            Spanned::list(
                                &second.place.clone(),
                                vec![Spanned::map(&second.place).with(option, second)],
                            ),
                        );
                    }
                    value => value.into_iter().for_each(|value| schema.set(option, value)),
                },
            }
        }
        shape
    }

    fn report_wrong_type(&mut self, at: ModelNode<'a>, shape: Shape, fitting: Types) {
        let option = at.name();
        let instead = offered_keywords()
            .find(|other| {
                other.name.get(..3) == option.get(..3) && shape.types.meets(other.applies_to)
            })
            .map(|other| format!("; did you mean `{}`?", other.name))
            .unwrap_or_default();
        let what = shape.format.map_or(wording::any_of(shape.types.nouns()), |format| {
            format!("a `{}`", format.name())
        });
        let message = format!("`{option}` does not fit {what}");
        self.report(
            at,
            at.key,
            message,
            format!("it is for {}{instead}", wording::any_of(fitting.nouns())),
        );
    }

    fn checked(
        &mut self,
        at: ModelNode<'a>,
        holds: Holds,
        written: &OptionMap<'a>,
    ) -> Option<Spanned> {
        let (kind, number) = (at.node.kind(), at.node.as_exact());
        let (fits, words) = match holds {
            Holds::Schema if at.name() == "propertyNames" => return self.key_names(at),
            Holds::Schema => return self.element(at),
            Holds::Pattern => {
                return self
                    .pattern(at, written.get("patternFlags").copied())
                    .map(|pattern| Spanned::data(&self.place(at), pattern));
            }
            Holds::Flag => (kind == Kind::Boolean, "true or false"),
            Holds::Text => (kind == Kind::String, "a string"),
            Holds::Count => (
                kind == Kind::Number && at.node.text().parse::<u64>().is_ok(),
                "a whole number from 0",
            ),
            Holds::Number => (kind == Kind::Number, "a number"),
            Holds::Positive => (number > Some(Exact::new("0")), "a number above 0"),
            Holds::InstanceList => (kind == Kind::Array, "a list"),
            Holds::InstanceSet => {
                (kind == Kind::Array && at.node.len() > 0, "a list of at least one value")
            }
            _ => (true, ""),
        };
        if !fits {
            self.report_value(at, words);
        }
        fits.then(|| self.data(at))
    }

    pub fn pattern(&mut self, at: ModelNode<'a>, flags: Option<ModelNode<'a>>) -> Option<String> {
        let source = self.expect(at, Kind::String, "a regular expression")?.node.text();
        let between_slashes = pattern_flags::between_slashes(source)
            .filter(|_| flags.is_none() && at.name() == "pattern");
        let (source, own_flags) = between_slashes.unwrap_or((source, ""));
        if let Some(reason) = pattern::syntax_error(source) {
            self.report(
                at,
                at.node,
                format!("{} is not a valid regular expression", at.node.shown()),
                reason,
            );
            return None;
        }
        let Some(flags) = flags else {
            return Some(if own_flags.is_empty() {
                source.to_owned()
            } else {
                pattern_flags::spell_out(source, own_flags)
            });
        };
        let letters: String =
            flags.node.items().map(Node::text).chain([flags.node.text()]).collect();
        if !letters.chars().all(|letter| "ims".contains(letter)) {
            self.report_value(flags, "any of the letters i, m and s");
        }
        Some(pattern_flags::spell_out(source, &letters))
    }

    /// A schema of only the annotations that come first.
    pub fn annotations(&mut self, at: ModelNode<'a>, written: &OptionMap<'a>) -> Spanned {
        let mut schema = Spanned::map(&self.place(at));
        self.annotate(&mut schema, LEADING, written);
        schema
    }

    pub fn annotate_after(&mut self, schema: &mut Spanned, written: &OptionMap<'a>) {
        self.annotate(schema, TRAILING, written);
    }

    fn annotate(&mut self, schema: &mut Spanned, annotations: &[&str], written: &OptionMap<'a>) {
        for &option in annotations {
            if let Some(&at) = written.get(option)
                && let Some(keyword) = vocabulary::keyword(option)
                && let Some(value) = self.checked(at, keyword.holds, written)
            {
                schema.set(if option == "id" { "$id" } else { option }, value);
            }
        }
    }

    /// Adds what goes into `x-jsonmodel`.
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
            let is_ours = option == "exact"
                || (Options::names().any(|name| name == option) && !DERIVED.contains(&option));
            if !is_ours || (is_bound(option) && shape.format.is_none()) {
                continue;
            }
            if option == "sorted" && !shape.types.meets(Types::ARRAY) {
                self.report(
                    at,
                    at.key,
                    "`sorted` does not fit this type".to_owned(),
                    "it is for a `set` or a `list`",
                );
            } else if option != "sorted" && shapes_values(option) && shape.format.is_none() {
                let help = "it is for a `decimal`, `date`, `datetime` or `time`; in a container or a union, put it on that part";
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
        if let Some(rules) = read.value.filter(|_| schema.get("format").is_some()) {
            let is_own = |schema: &Spanned| {
                schema.value("pattern").and_then(|p| p.as_str())
                    == own_pattern(rules.format, None).as_deref()
            };
            if let Some(pattern) =
                own_pattern(rules.format, rules.places).filter(|_| is_own(schema))
            {
                if rules.stored_as.is_some() {
                    _ = schema.take("pattern")
                } else {
                    schema.set("pattern", Spanned::data(&schema.place, pattern))
                }
            }
            if let Some(stored) = rules.stored_as {
                schema.take("format").into_iter().for_each(|format| options.set("format", format));
                if stored.is_number() {
                    let is_nullable = schema.value("type").is_some_and(|names| names.is_array());
                    let name = if is_nullable {
                        serde_json::json!(["integer", "null"])
                    } else {
                        "integer".into()
                    };
                    schema.set("type", Spanned::data(&schema.place, name));
                }
            }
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
            value.as_object().unwrap_or(&serde_json::Map::new()),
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
