//! `format`, and values as text.

use std::num::NonZeroU64;

use bigdecimal::{RoundingMode, Signed, Zero};

use super::convert;
use crate::expression::{
    budget::Budget,
    error::{EvalError, Result},
    number::Number,
    value::{Function, Value},
};

const DEFAULT_PRECISION: usize = 6;
const MAX_PRECISION: usize = 100;

pub fn method(name: &str) -> Option<Function> {
    if name == "format" { Some(format) } else { None }
}

fn format<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(template), Value::List(values)] = args else {
        return Err(EvalError::NoOverload);
    };
    budget.build_text(template.len())?;
    let mut values = values.iter(budget);
    let mut out = String::new();
    let mut rest = &**template;
    while let Some((before, after)) = rest.split_once('%') {
        out.push_str(before);
        if let Some(after) = after.strip_prefix('%') {
            out.push('%');
            rest = after;
            continue;
        }
        let (clause, after) = Clause::parse(after)?;
        let Some(value) = values.next() else {
            return Err(EvalError::invalid("`format` has more clauses than values"));
        };
        out.push_str(&clause.apply(&value?, budget)?);
        rest = after;
    }
    out.push_str(rest);
    Ok(out.into())
}

/// What follows a `%`, such as `.2f`.
struct Clause {
    precision: usize,
    verb: char,
}

impl Clause {
    /// Also gives the text after the clause.
    fn parse(mut text: &str) -> Result<(Self, &str)> {
        let invalid =
            || EvalError::invalid("`format` has a clause that is not like `%s` or `%.2f`");
        let mut precision = DEFAULT_PRECISION;
        if let Some(digits) = text.strip_prefix('.') {
            text = digits.trim_start_matches(|next: char| next.is_ascii_digit());
            precision = digits[..digits.len() - text.len()].parse().map_err(|_| invalid())?;
        }
        if precision > MAX_PRECISION {
            return Err(EvalError::invalid(format!(
                "`format` writes at most {MAX_PRECISION} places"
            )));
        }
        let mut rest = text.chars();
        let verb = rest.next().ok_or_else(invalid)?;
        Ok((Self { precision, verb }, rest.as_str()))
    }

    fn apply(&self, value: &Value<'_>, budget: &Budget) -> Result<String> {
        budget.spend(8)?;
        match (self.verb, value) {
            ('s', _)
            | ('d', Value::Number(_))
            | ('f' | 'e', Value::Number(Number::NonFinite(_))) => value.print(budget),
            ('f' | 'e', Value::Number(number)) => {
                budget.spend(10 + self.precision + 3 * number.cost())?;
                if self.verb == 'f' { self.fixed(number) } else { self.scientific(number) }
            }
            ('b', Value::Bool(truth)) => Ok(u8::from(*truth).to_string()),
            ('b' | 'o' | 'x' | 'X', Value::Number(number))
                if let Some(whole) = number.as_integer() =>
            {
                Ok(self.in_radix(whole))
            }
            ('x' | 'X', Value::String(text)) => self.hex(text.as_bytes(), budget),
            ('x' | 'X', Value::Bytes(bytes)) => self.hex(bytes, budget),
            (verb, _) => {
                Err(EvalError::invalid(format!("`%{verb}` cannot format {}", value.described())))
            }
        }
    }

    fn fixed(&self, number: &Number) -> Result<String> {
        let decimal = number.to_decimal()?;
        let sign = if decimal.is_negative() { "-" } else { "" };
        let rounded = decimal.abs().with_scale_round(self.precision as i64, RoundingMode::HalfEven);
        Ok(format!("{sign}{}", rounded.to_plain_string()))
    }

    fn scientific(&self, number: &Number) -> Result<String> {
        let decimal = number.to_decimal()?;
        let sign = if decimal.is_negative() { "-" } else { "" };
        let significant = NonZeroU64::MIN.saturating_add(self.precision as u64);
        let rounded = decimal.abs().with_precision_round(significant, RoundingMode::HalfEven);
        let (integer, scale) = rounded.into_bigint_and_scale();
        let digits = integer.to_string();
        let exponent = if integer.is_zero() { 0 } else { digits.len() as i64 - 1 - scale };
        let (first, rest) = digits.split_at(1);
        let point = if self.precision == 0 { "" } else { "." };
        let places = self.precision;
        Ok(format!("{sign}{first}{point}{rest:0<places$.places$}e{exponent:+03}"))
    }

    fn in_radix(&self, integer: i128) -> String {
        let sign = if integer < 0 { "-" } else { "" };
        let size = integer.unsigned_abs();
        match self.verb {
            'b' => format!("{sign}{size:b}"),
            'o' => format!("{sign}{size:o}"),
            'x' => format!("{sign}{size:x}"),
            _ => format!("{sign}{size:X}"),
        }
    }

    fn hex(&self, bytes: &[u8], budget: &Budget) -> Result<String> {
        budget.spend(2 * bytes.len())?;
        Ok(bytes.iter().map(|&byte| format!("{:0>2}", self.in_radix(byte.into()))).collect())
    }
}

impl Value<'_> {
    /// The value as `%s` writes it.
    pub(in crate::expression) fn print(&self, budget: &Budget) -> Result<String> {
        let text = match self {
            Self::Null => "null".to_owned(),
            Self::Bytes(bytes) => String::from_utf8_lossy(bytes).into_owned(),
            Self::Number(Number::NonFinite(float)) if float.is_infinite() => {
                if *float < 0.0 { "-Infinity" } else { "Infinity" }.to_owned()
            }
            Self::List(list) => {
                let items = list.iter(budget).map(|item| item?.print(budget));
                format!("[{}]", items.collect::<Result<Vec<_>>>()?.join(", "))
            }
            Self::Map(map) => {
                let mut entries = Vec::new();
                for entry in map.entries(budget) {
                    let (key, value) = entry?;
                    entries.push([key.print(budget)?, value.print(budget)?]);
                }
                // The specification has them in the order of their text.
                entries.sort();
                let entries: Vec<_> = entries.iter().map(|entry| entry.join(": ")).collect();
                format!("{{{}}}", entries.join(", "))
            }
            _ => match convert::string(std::slice::from_ref(self), budget)? {
                Value::String(text) => text.to_string(),
                _ => return Err(EvalError::NoOverload),
            },
        };
        budget.build_text(32 + text.len())?;
        Ok(text)
    }
}
