//! Reads an `x-jsonmodel` object, and names each error in it.

use std::{cmp::Ordering, str::FromStr, sync::Arc};

use serde_json::{Map, Value};

use crate::{
    choice::Choice,
    diagnostic::wording,
    expression::Rule,
    values::{Assumptions, Ordinal, StoredForm, ValueFormat, ValueRules, decimal},
};

/// Whether an option makes sense for a format.
type Fits = fn(ValueFormat) -> bool;

const IS_DECIMAL: Fits = |format| format == ValueFormat::Decimal;
const IS_TEMPORAL: Fits = |format| format.has_date() || format.has_time();
const IS_ORDERED: Fits = |format| format != ValueFormat::Uuid;

/// The options that shape a formatted value, each with the formats that it is for.
const FOR_FORMATS: &[(&str, Fits)] = &[
    ("scale", IS_DECIMAL),
    ("decimalSeparator", IS_DECIMAL),
    ("precision", ValueFormat::has_time),
    ("timezone", ValueFormat::has_offset),
    ("assumeTimezone", ValueFormat::has_offset),
    ("dateOrder", ValueFormat::has_date),
    ("inputFormats", IS_TEMPORAL),
    ("storedAs", IS_TEMPORAL),
    ("minimum", IS_ORDERED),
    ("maximum", IS_ORDERED),
    ("exclusiveMinimum", IS_ORDERED),
    ("exclusiveMaximum", IS_ORDERED),
];
/// The options that limit a value, each with its [`Bound::side`] and [`Bound::is_exclusive`].
const BOUNDS: [(&str, Ordering, bool); 4] = [
    ("minimum", Ordering::Greater, false),
    ("exclusiveMinimum", Ordering::Greater, true),
    ("maximum", Ordering::Less, false),
    ("exclusiveMaximum", Ordering::Less, true),
];
const FOR_ANY_VALUE: &[&str] =
    &["format", "sorted", "aliases", "omitIfNull", "omitIfEmpty", "field", "rules"];

/// When the canonical form leaves a member out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omit {
    #[default]
    Never,
    IfNull,
    IfEmpty,
}

/// A limit on a decimal, a date or a time.
#[derive(Clone, Debug)]
pub struct Bound {
    pub limit: Ordinal,
    pub written: String,
    /// On which side of the limit a value must be.
    pub side: Ordering,
    pub is_exclusive: bool,
}

/// What the `x-jsonmodel` of one subschema says.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub value: Option<ValueRules>,
    pub bounds: Vec<Bound>,
    pub sorted: bool,
    pub aliases: Vec<String>,
    pub omit: Omit,
    /// What a model calls the member, where that is not its key.
    pub field: Option<String>,
    /// Each with its message, if it has one.
    pub rules: Vec<(Arc<Rule>, Option<String>)>,
}

/// An option that is unknown, or whose value is mistaken.
#[derive(Debug)]
pub struct OptionError {
    pub option: String,
    /// The pointer from the option to the error.
    pub below: String,
    pub message: String,
    pub help: Option<String>,
}

impl Options {
    pub fn names() -> impl Iterator<Item = &'static str> {
        FOR_FORMATS.iter().map(|option| option.0).chain(FOR_ANY_VALUE.iter().copied())
    }

    pub fn is_bound(option: &str) -> bool {
        BOUNDS.iter().any(|bound| bound.0 == option)
    }

    pub fn needs_format(option: &str) -> bool {
        FOR_FORMATS.iter().any(|known| known.0 == option)
    }

    /// `format` is the schema's own keyword, if it has one. What is mistaken counts as absent.
    pub fn read(written: &Map<String, Value>, format: Option<&str>) -> (Self, Vec<OptionError>) {
        let mut reader = Reader { written, errors: Vec::new() };
        for option in written.keys().filter(|option| !Self::names().any(|known| known == *option)) {
            let help = wording::suggest(option, &Self::names().collect::<Vec<_>>());
            reader.report(option, format!("unknown option {}", wording::name(option))).help =
                Some(help);
        }
        let own_format = reader.get("format", "a format with a canonical form", |name| {
            ValueFormat::named(name.as_str()?)
        });
        let format = own_format.or(format.and_then(ValueFormat::named));
        let value = reader.value_rules(format);
        let omissions = [("omitIfEmpty", Omit::IfEmpty), ("omitIfNull", Omit::IfNull)];
        let options = Self {
            bounds: value.as_ref().map(|rules| reader.bounds(rules.format)).unwrap_or_default(),
            value,
            sorted: reader.is_on("sorted"),
            field: reader.get("field", "a string", Value::as_str).map(str::to_owned),
            rules: reader.rules(),
            aliases: reader.strings("aliases"),
            omit: omissions
                .into_iter()
                .filter(|(option, _)| reader.is_on(option))
                .map(|o| o.1)
                .max()
                .unwrap_or_default(),
        };
        (options, reader.errors)
    }
}

/// An `x-jsonmodel` object, and the errors found in it so far.
struct Reader<'a> {
    written: &'a Map<String, Value>,
    errors: Vec<OptionError>,
}

impl<'a> Reader<'a> {
    fn report(&mut self, option: &str, message: String) -> &mut OptionError {
        self.errors.push_mut(OptionError {
            option: option.to_owned(),
            below: String::new(),
            message,
            help: None,
        })
    }

    fn get<T>(
        &mut self,
        option: &str,
        wanted: &str,
        read: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Option<T> {
        let value = self.written.get(option)?;
        read(value).or_else(|| {
            self.report(
                option,
                format!("`{option}` must be {wanted}, not {}", wording::value(value)),
            );
            None
        })
    }

    fn is_on(&mut self, option: &str) -> bool {
        self.get(option, "true or false", Value::as_bool) == Some(true)
    }

    fn count(&mut self, option: &str, most: usize) -> Option<usize> {
        let read =
            |value: &Value| usize::try_from(value.as_u64()?).ok().filter(|count| *count <= most);
        self.get(option, &format!("an integer from 0 to {most}"), read)
    }

    fn strings(&mut self, option: &str) -> Vec<String> {
        let read = |list: &Value| {
            list.as_array()?.iter().map(|item| Some(item.as_str()?.to_owned())).collect()
        };
        self.get(option, "a list of strings", read).unwrap_or_default()
    }

    fn choice<T: Choice>(&mut self, option: &str) -> Option<T> {
        let names = T::all().map(|value| wording::string(value.name()));
        self.get(option, &wording::any_of(names), |value| T::named(value.as_str()?))
    }

    fn parse<T: FromStr<Err = String>>(&mut self, option: &str, text: &str) -> Option<T> {
        text.parse().map_err(|reason| _ = self.report(option, reason)).ok()
    }

    fn parsed<T: FromStr<Err = String>>(&mut self, option: &str) -> Option<T> {
        let text = self.get(option, "a string", Value::as_str)?;
        self.parse(option, text)
    }

    fn rules(&mut self) -> Vec<(Arc<Rule>, Option<String>)> {
        let mut rules = Vec::new();
        for (index, entry) in
            self.get("rules", "a list", Value::as_array).into_iter().flatten().enumerate()
        {
            let is_known = |(key, value): (&String, &Value)| {
                ["rule", "message"].contains(&key.as_str()) && value.is_string()
            };
            let source = entry["rule"]
                .as_str()
                .filter(|_| entry.as_object().is_some_and(|keys| keys.iter().all(is_known)));
            let (message, below, help) = match source.map(Rule::parse) {
                Some(Ok(rule)) => {
                    rules.push((rule, entry["message"].as_str().map(str::to_owned)));
                    continue;
                }
                Some(Err(reason)) => {
                    ("this rule is not valid CEL", format!("/{index}/rule"), reason)
                }
                None => (
                    "this is no rule",
                    format!("/{index}"),
                    r#"write it like {"rule": "self > 0", "message": "must be positive"}"#
                        .to_owned(),
                ),
            };
            self.errors.push(OptionError {
                option: "rules".to_owned(),
                below,
                message: message.to_owned(),
                help: Some(help),
            });
        }
        rules
    }

    fn value_rules(&mut self, declared: Option<ValueFormat>) -> Option<ValueRules> {
        let stored_as: Option<StoredForm> = self.parsed("storedAs");
        let format = declared.or_else(|| self.implied_format(stored_as.as_ref()))?;
        for (option, _) in FOR_FORMATS
            .iter()
            .filter(|(option, fits)| self.written.contains_key(*option) && !fits(format))
        {
            self.report(option, format!("`{option}` does not fit the format `{}`", format.name()));
        }
        if let Some(StoredForm::Pattern(pattern)) = &stored_as
            && pattern.format().has_date() != format.has_date()
            && IS_TEMPORAL(format)
        {
            self.report(
                "storedAs",
                format!("this pattern does not have the parts of a `{}`", format.name()),
            );
        }
        let timezone = |value: &Value| {
            ["keep", "utc"]
                .iter()
                .position(|known| value.as_str().is_some_and(|v| v.eq_ignore_ascii_case(known)))
        };
        Some(ValueRules {
            format,
            places: self.count("scale", decimal::MAX_DIGITS - 1).or(self.count("precision", 9)),
            in_utc: self.get("timezone", r#""utc" or "keep""#, timezone) == Some(1),
            assumptions: Assumptions {
                date_order: self.choice("dateOrder"),
                timezone: self.parsed("assumeTimezone"),
                separator: self.choice("decimalSeparator"),
            },
            input_formats: self
                .strings("inputFormats")
                .iter()
                .filter_map(|text| self.parse("inputFormats", text))
                .collect(),
            stored_as,
        })
    }

    /// The format may stand behind a reference, so options without one are read for what they fit.
    fn implied_format(&self, stored_as: Option<&StoredForm>) -> Option<ValueFormat> {
        let present =
            || FOR_FORMATS.iter().filter(|(option, _)| self.written.contains_key(*option));
        let bounds = || {
            present()
                .filter(|(option, _)| Options::is_bound(option))
                .map(|(option, _)| text_of(&self.written[*option]))
        };
        let fits_all = |format: &ValueFormat| {
            present().all(|(_, fits)| fits(*format)) && bounds().all(|text| format.accepts(&text))
        };
        match stored_as {
            Some(StoredForm::Pattern(pattern)) => {
                Some(pattern.format()).filter(fits_all).or(Some(ValueFormat::DateTime))
            }
            Some(_) => Some(ValueFormat::DateTime),
            None => present().next().map(|(_, fits)| {
                let formats = || ValueFormat::ALL.into_iter();
                formats()
                    .find(fits_all)
                    .or(formats().find(|format| fits(*format)))
                    .unwrap_or(ValueFormat::Decimal)
            }),
        }
    }

    fn bounds(&mut self, format: ValueFormat) -> Vec<Bound> {
        let read = |(option, side, is_exclusive)| {
            self.get(option, &format!("a valid `{}`", format.name()), |value| {
                let rules = ValueRules::new(format);
                let written = rules.canonical(&text_of(value), &Assumptions::default()).ok()?;
                Some(Bound { limit: rules.ordinal(&written)?, written, side, is_exclusive })
            })
        };
        BOUNDS.into_iter().filter(|_| IS_ORDERED(format)).filter_map(read).collect()
    }
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
