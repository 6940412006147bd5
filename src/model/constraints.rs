//! The options that become keywords of JSON Schema.

use super::{
    compiler::Compiler,
    node::{ModelNode, OptionMap},
    pattern_flags,
    shape::Shape,
    spanned::Spanned,
    value_options,
};
use crate::{
    diagnostic::wording,
    document::{Kind, Node, Types},
    extension::Options,
    values::{Exact, ValueFormat, pattern},
    vocabulary::{self, Holds, KEYWORDS, Keyword},
};

/// The keywords that a model takes as they are, beside the constraints.
const OTHER_KEYWORDS: &[&str] = &["enum", "const", "contains", "propertyNames"];
/// People read these before a schema's keywords, and those after.
const LEADING: &[&str] = &["id", "title", "description"];
const TRAILING: &[&str] = &["default", "examples", "deprecated", "readOnly", "writeOnly"];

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
        .chain(value_options::names())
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
                Some(Shape { format: Some(_), .. }) if Options::is_bound(option) => {}
                Some(Shape { hides_format: true, .. }) if Options::is_bound(option) => {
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
                    // The type has a pattern of its own, which must hold too.
                    Some(second) if option == "pattern" && schema.get(option).is_some() => {
                        let place = second.place.clone();
                        let part = Spanned::map(&place).with(option, second);
                        schema.set("allOf", Spanned::list(&place, vec![part]));
                    }
                    Some(value) => schema.set(option, value),
                    None => {}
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
}
