//! Reads TOML. Dates and times become strings.

use ::toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{Document, Kind, Parsed, builder::Builder, directives};
use crate::diagnostic::{Code, Finding, Span};

pub fn read(text: &str) -> Parsed<Document<'_>> {
    let root = DeTable::parse(text).map_err(|error| {
        let is_repeat = error.message().starts_with("duplicate key");
        let code = if is_repeat { Code::DuplicateKey } else { Code::Syntax };
        Finding::new(code, error.span().unwrap_or_default(), error.message())
    })?;
    let mut builder = Builder::new(text);
    add_table(&mut builder, root.get_ref(), root.span().into())?;
    let mut document = builder.finish();
    document.comments.extend(directives::first_comment(&document, Span::new(0, text.len())));
    document.schema_line = directives::schema_line(text, &[":schema "]);
    Ok(document)
}

fn add_table(builder: &mut Builder<'_>, table: &DeTable<'_>, span: Span) -> Parsed<()> {
    let open = builder.open(Kind::Object, span);
    for (key, value) in table {
        builder.key(key.get_ref(), key.span().into());
        add(builder, value)?;
    }
    builder.close(open);
    Ok(())
}

fn add(builder: &mut Builder<'_>, value: &Spanned<DeValue<'_>>) -> Parsed<()> {
    let span = value.span().into();
    match value.get_ref() {
        DeValue::String(text) => builder.scalar(Kind::String, text, span),
        DeValue::Boolean(truth) => builder.scalar(Kind::Boolean, &truth.to_string(), span),
        // From the source, which has every digit of a fraction.
        DeValue::Datetime(_) => {
            builder.scalar(Kind::String, &builder.source()[value.span()].replace(' ', "T"), span)
        }
        DeValue::Integer(integer) => {
            let number = i128::from_str_radix(integer.as_str(), integer.radix()).map_err(|_| {
                Finding::new(Code::Syntax, span, "this integer is too large for TOML")
                    .help("put it in quotes")
            })?;
            builder.scalar(Kind::Number, &number.to_string(), span);
        }
        DeValue::Float(float) => {
            let literal = float.as_str().trim_start_matches('+');
            builder.scalar(Kind::Number, if literal == "-nan" { "nan" } else { literal }, span);
        }
        DeValue::Array(items) => {
            let open = builder.open(Kind::Array, span);
            items.iter().try_for_each(|item| add(builder, item))?;
            builder.close(open);
        }
        DeValue::Table(table) => add_table(builder, table, span)?,
    }
    Ok(())
}
