//! The methods of strings. An index counts code points.

use memchr::memmem;

use crate::expression::{
    budget::Budget,
    error::{EvalError, Result},
    value::{Function, Text, Value},
};

pub fn global(name: &str) -> Option<Function> {
    if name == "strings.quote" { Some(quote) } else { None }
}

pub fn method(name: &str) -> Option<Function> {
    Some(match name {
        "contains" => |args, budget| {
            let [text, part] = two_strings(args)?;
            budget.search_text(text.len() + part.len())?;
            Ok(Value::Bool(memmem::find(text.as_bytes(), part.as_bytes()).is_some()))
        },
        "startsWith" => |args, budget| {
            let [text, part] = two_strings(args)?;
            budget.search_text(part.len())?;
            Ok(Value::Bool(text.starts_with(part)))
        },
        "endsWith" => |args, budget| {
            let [text, part] = two_strings(args)?;
            budget.search_text(part.len())?;
            Ok(Value::Bool(text.ends_with(part)))
        },
        "lowerAscii" => |args, budget| rewrite(args, str::to_ascii_lowercase, budget),
        "upperAscii" => |args, budget| rewrite(args, str::to_ascii_uppercase, budget),
        "trim" => |args, budget| rewrite(args, |text| text.trim().to_owned(), budget),
        "charAt" => char_at,
        "substring" => substring,
        "indexOf" => |args, budget| find(args, Direction::Forward, budget),
        "lastIndexOf" => |args, budget| find(args, Direction::Backward, budget),
        "replace" => replace,
        "split" => split,
        "join" => join,
        _ => return None,
    })
}

fn two_strings<'v>(args: &'v [Value<'_>]) -> Result<[&'v str; 2]> {
    let [Value::String(first), Value::String(second)] = args else {
        return Err(EvalError::NoOverload);
    };
    Ok([first, second])
}

/// The `int` that may end the arguments.
fn last_int(rest: &[Value<'_>]) -> Result<Option<i64>> {
    match rest {
        [] => Ok(None),
        [value] => value.as_int().map(Some),
        _ => Err(EvalError::NoOverload),
    }
}

/// The most pieces or replacements. A negative count sets no limit.
fn limit(rest: &[Value<'_>]) -> Result<usize> {
    Ok(usize::try_from(last_int(rest)?.unwrap_or(-1)).unwrap_or(usize::MAX))
}

/// Where the code point at `index` starts. The end of the text counts as one more.
fn byte_offset(text: &str, index: i64, budget: &Budget) -> Result<usize> {
    let Ok(position) = usize::try_from(index) else { return Err(EvalError::out_of_range(index)) };
    budget.search_text(position.min(text.len()))?;
    let mut rest = text.chars();
    if position > 0 && rest.nth(position - 1).is_none() {
        return Err(EvalError::out_of_range(index));
    }
    Ok(text.len() - rest.as_str().len())
}

fn piece<'a>(text: &Text<'a>, start: usize, end: usize, budget: &Budget) -> Result<Value<'a>> {
    if let Text::Borrowed(text) = text {
        return Ok(text[start..end].into());
    }
    budget.build_text(end - start)?;
    Ok(Value::String(Text::Shared(text[start..end].into())))
}

fn rewrite<'a>(
    args: &[Value<'a>],
    change: fn(&str) -> String,
    budget: &Budget,
) -> Result<Value<'a>> {
    let [Value::String(text)] = args else { return Err(EvalError::NoOverload) };
    budget.build_text(text.len())?;
    Ok(change(text).into())
}

fn quote<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(text)] = args else { return Err(EvalError::NoOverload) };
    budget.build_text(4 * text.len())?;
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '\x07' => quoted.push_str(r"\a"),
            '\x08' => quoted.push_str(r"\b"),
            '\x0b' => quoted.push_str(r"\v"),
            '\x0c' => quoted.push_str(r"\f"),
            '\n' | '\r' | '\t' | '\\' | '"' => quoted.extend(character.escape_default()),
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    Ok(quoted.into())
}

fn char_at<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(text), index] = args else { return Err(EvalError::NoOverload) };
    let start = byte_offset(text, index.as_int()?, budget)?;
    let width = text[start..].chars().next().map_or(0, char::len_utf8);
    piece(text, start, start + width, budget)
}

fn substring<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(text), start, rest @ ..] = args else { return Err(EvalError::NoOverload) };
    let start = byte_offset(text, start.as_int()?, budget)?;
    let end = match last_int(rest)? {
        Some(end) => byte_offset(text, end, budget)?,
        None => text.len(),
    };
    if start > end {
        return Err(EvalError::invalid("a substring ends before it starts"));
    }
    piece(text, start, end, budget)
}

/// Which way a search goes.
#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Backward,
}

fn find<'a>(args: &[Value<'a>], direction: Direction, budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(text), Value::String(part), rest @ ..] = args else {
        return Err(EvalError::NoOverload);
    };
    budget.search_text(2 * text.len() + part.len())?;
    let mut from = match direction {
        Direction::Forward => 0,
        Direction::Backward => text.len(),
    };
    if let Some(index) = last_int(rest)? {
        let length = text.chars().count() as i64;
        if index >= length && !part.is_empty() {
            return Err(EvalError::out_of_range(index));
        }
        from = byte_offset(text, index.min(length), budget)?;
    }
    let bytes = text.as_bytes();
    let found = match direction {
        Direction::Forward => memmem::find(&bytes[from..], part.as_bytes()).map(|at| from + at),
        Direction::Backward => {
            memmem::rfind(&bytes[..bytes.len().min(from + part.len())], part.as_bytes())
        }
    };
    Ok(found.map_or(-1, |at| text[..at].chars().count() as i64).into())
}

fn replace<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(text), Value::String(old), Value::String(new), rest @ ..] = args else {
        return Err(EvalError::NoOverload);
    };
    budget.build_text(text.len() + old.len())?;
    let count = text.matches(&**old).take(limit(rest)?).count();
    budget.spend(count)?;
    budget.build_text(count.saturating_mul(new.len()))?;
    Ok(text.replacen(&**old, new, count).into())
}

fn split<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::String(text), Value::String(separator), rest @ ..] = args else {
        return Err(EvalError::NoOverload);
    };
    let mut pieces = Vec::new();
    let limit = limit(rest)?;
    if limit == 0 || (text.is_empty() && separator.is_empty()) {
        return Ok(pieces.into());
    }
    budget.read_text(text.len() + separator.len())?;
    // An empty separator stands between the characters, not around them.
    let is_cut = |at: &usize| !separator.is_empty() || (1..text.len()).contains(at);
    let cuts = text.match_indices(&**separator).map(|(at, _)| at).filter(is_cut);
    let mut start = 0;
    for end in cuts.take(limit - 1).chain([text.len()]) {
        budget.build_items(1)?;
        pieces.push(piece(text, start, end, budget)?);
        start = end + separator.len();
    }
    Ok(pieces.into())
}

fn join<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let (list, separator) = match args {
        [Value::List(list)] => (list, ""),
        [Value::List(list), Value::String(separator)] => (list, &**separator),
        _ => return Err(EvalError::NoOverload),
    };
    let mut joined = String::new();
    for (index, item) in list.iter(budget).enumerate() {
        let item = item?;
        let Value::String(text) = &item else {
            return Err(EvalError::invalid(format!("`join` cannot take {}", item.described())));
        };
        budget.build_text(separator.len() + text.len())?;
        if index > 0 {
            joined.push_str(separator);
        }
        joined.push_str(text);
    }
    Ok(joined.into())
}
