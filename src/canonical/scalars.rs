//! Dates, decimals and UUIDs, and strings where no string is allowed.

use super::{
    pass::{Pass, Rewrite},
    plan::MergedSchema,
};
use crate::{
    diagnostic::{Code, Finding, wording},
    document::{Builder, Kind, Node, Types},
    schema::formats,
    values::{Exact, Reading, StoredForm, ValueError, ValueFormat, ValueRules, decimal},
};

impl<'a> Pass<'_, 'a> {
    pub fn scalar(&self, node: Node<'a>, merged: &MergedSchema) -> Rewrite<'a> {
        let allows_string = merged.types.meets(Types::STRING);
        let by_format = merged
            .options
            .value
            .as_ref()
            .and_then(|rules| Some((rules, kind_when_canonical(node, rules, merged.types)?)));
        let (kind, reading) = match by_format {
            Some((_, Kind::Number)) if let Some(both) = node.as_str().and_then(date_or_count) => {
                (Kind::Number, Err(both))
            }
            Some((rules, kind)) => {
                let reading = self.reading(node, rules);
                if let Some(rewrite) = self.if_conflicting(node, kind, &reading, merged) {
                    return rewrite;
                }
                (kind, reading)
            }
            None if node.kind() == Kind::String && !allows_string => {
                let separator = merged.separator.or(self.settings.assumptions.separator);
                match (
                    decimal::thousands_or_fraction(node.text(), separator),
                    literal(node.text(), merged.types),
                ) {
                    (Some(both), _) if merged.types.meets(Types::NUMBER) => {
                        (Kind::Number, Err(both))
                    }
                    (_, Some(literal)) => literal,
                    (_, None) => return Rewrite::default(),
                }
            }
            None => return Rewrite::default(),
        };
        match reading {
            Ok(text) if (kind, text.as_str()) == (node.kind(), node.text()) => Rewrite::default(),
            Ok(text) => replaced(node, kind, &text),
            Err(ValueError::Lossy { result, what })
                if self.rejects(replaced(node, kind, &result).or(node), merged) =>
            {
                let message =
                    format!("{} cannot be made canonical without dropping {what}", node.shown());
                let help = format!(
                    "that gives {}, which the schema rejects; correct it by hand",
                    shown(kind, &result)
                );
                Rewrite::failed(
                    node,
                    Finding::new(Code::UnsafeFix, node.span(), message).help(help),
                )
            }
            Err(ValueError::Lossy { result, .. }) if self.settings.allows_loss => {
                Rewrite { has_lost: true, ..replaced(node, kind, &result) }
            }
            Err(error) => Rewrite::failed(
                node,
                explain(node, kind, error, by_format.map(|(rules, _)| rules.format)),
            ),
        }
    }

    fn reading(&self, node: Node<'_>, rules: &ValueRules) -> Reading {
        // The point of a JSON number marks no thousands.
        if node.kind() == Kind::Number && rules.format == ValueFormat::Decimal {
            return decimal::canonical(node.text(), None, rules.places);
        }
        rules.canonical(node.text(), &self.settings.assumptions)
    }

    fn rejects(&self, value: Node<'_>, merged: &MergedSchema) -> bool {
        !merged.parts.iter().all(|&part| self.accepts(part, value))
    }

    /// Absent if it makes no difference which value of each option counts.
    fn if_conflicting(
        &self,
        node: Node<'a>,
        kind: Kind,
        reading: &Reading,
        merged: &MergedSchema,
    ) -> Option<Rewrite<'a>> {
        for conflict in &merged.conflicts {
            let other = self.reading(node, &conflict.rules);
            if other == *reading {
                continue;
            }
            if kind == node.kind()
                && [reading, &other].iter().any(|text| text.as_deref() == Ok(node.text()))
            {
                return Some(Rewrite::default());
            }
            let message = match (reading, &other) {
                (Ok(first), Ok(second)) => {
                    format!("{} could mean {first} or {second}", node.shown())
                }
                _ => format!("{} is read in two ways", node.shown()),
            };
            let help = format!("the schema gives `{}` two values here; keep one", conflict.option);
            return Some(Rewrite::failed(
                node,
                Finding::new(Code::AmbiguousValue, node.span(), message).help(help),
            ));
        }
        None
    }
}

/// Absent if the rules are not for this value.
fn kind_when_canonical(node: Node<'_>, rules: &ValueRules, types: Types) -> Option<Kind> {
    let is_count = rules.stored_as.as_ref().is_some_and(StoredForm::is_number);
    let names_number = types != Types::ALL && types.meets(Types::of_node(node));
    match node.kind() {
        _ if is_count && types.meets(Types::NUMBER) => Some(Kind::Number),
        _ if !types.meets(Types::STRING) => None,
        Kind::String => Some(Kind::String),
        _ => (rules.format == ValueFormat::Decimal && !names_number).then_some(Kind::String),
    }
}

/// Where a count since 1970 is stored, `"20240105"` is one, and a date too.
fn date_or_count(text: &str) -> Option<ValueError> {
    text.trim().parse::<u32>().ok()?;
    let date = ValueRules::new(ValueFormat::Date).canonical(text, &Default::default()).ok()?;
    Some(ValueError::Ambiguous {
        readings: [date, format!("the count {text}")],
        way_out: "it to the date with dashes, or to the number without quotes",
    })
}

/// The number or boolean that a string spells, if that is one of `types`.
fn literal(text: &str, types: Types) -> Option<(Kind, Reading)> {
    let text = text.trim();
    if let Some(truth) =
        ["true", "false"].into_iter().find(|truth| text.eq_ignore_ascii_case(truth))
    {
        return types.meets(Types::BOOLEAN).then(|| (Kind::Boolean, Ok(truth.to_owned())));
    }
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let zeros = unsigned
        .as_bytes()
        .array_windows()
        .take_while(|[zero, next]| *zero == b'0' && next.is_ascii_digit())
        .count();
    let number = format!("{}{}", sign.trim_start_matches('+'), &unsigned[zeros..]);
    unsigned
        .starts_with(|first: char| first.is_ascii_digit())
        .then(|| number.parse::<serde_json::Number>().ok())??;
    let own = if Exact::new(&number).is_integer() { Types::INTEGER } else { Types::FRACTION };
    // "007" and "+47" may be codes that only look like numbers.
    let reading = if number == text {
        Ok(number)
    } else {
        let what = match (sign, zeros) {
            ("+", 0) => "its plus sign",
            ("+", _) => "its plus sign and leading zeros",
            _ => "its leading zeros",
        };
        Err(ValueError::Lossy { result: number, what })
    };
    types.meets(own).then_some((Kind::Number, reading))
}

fn shown(kind: Kind, text: &str) -> String {
    if kind == Kind::String { wording::string(text) } else { wording::shorten(text, 60) }
}

fn replaced<'a>(node: Node<'a>, kind: Kind, text: &str) -> Rewrite<'a> {
    let mut builder = Builder::new(node.source());
    builder.scalar(kind, text, node.span());
    Rewrite { document: Some(builder.finish()), ..Rewrite::default() }
}

fn explain(node: Node<'_>, kind: Kind, error: ValueError, format: Option<ValueFormat>) -> Finding {
    let finding =
        |code, words: String| Finding::new(code, node.span(), format!("{} {words}", node.shown()));
    match error {
        ValueError::Unreadable(reason) => {
            let (noun, example) = formats::noun_and_example(format.map_or("", ValueFormat::name));
            let example =
                example.map(|example| format!("write it like {}", wording::string(example)));
            finding(Code::BadFormat, format!("cannot be read as {noun}"))
                .maybe_help(reason.or(example))
        }
        ValueError::Ambiguous { readings: [first, second], way_out } => {
            finding(Code::AmbiguousValue, format!("could mean {first} or {second}"))
                .help(format!("set {way_out}"))
        }
        ValueError::Lossy { result, what } => {
            finding(Code::UnsafeFix, format!("cannot be made canonical without dropping {what}"))
                .help(format!("`--unsafe-fixes` writes {}", shown(kind, &result)))
        }
        ValueError::TooLong => finding(
            Code::Limit,
            format!("has more digits than the limit of {} when written out", decimal::MAX_DIGITS),
        )
        .help("store it as a number or a plain string"),
    }
}
