//! The list extension, `sum`, and what lists share with strings.

use std::sync::Arc;

use super::operators::add;
use crate::expression::{
    budget::Budget,
    error::{EvalError, Result},
    value::{Function, List, Set, Value},
};

pub fn global(name: &str) -> Option<Function> {
    Some(match name {
        "size" => size,
        "sum" => sum,
        "lists.range" => range,
        _ => return None,
    })
}

pub fn method(name: &str) -> Option<Function> {
    Some(match name {
        "size" => size,
        "sum" => sum,
        "distinct" => distinct,
        "flatten" => flatten,
        "reverse" => reverse,
        "slice" => slice,
        "sort" => |args, budget| {
            let items = list(args)?.to_vec(budget)?;
            sort_by_keys(&items, &items, budget)
        },
        _ => return None,
    })
}

fn list<'v, 'a>(args: &'v [Value<'a>]) -> Result<&'v List<'a>> {
    let [Value::List(list)] = args else { return Err(EvalError::NoOverload) };
    Ok(list)
}

fn size<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let size = match args {
        [Value::String(text)] => {
            budget.search_text(text.len())?;
            text.chars().count()
        }
        [Value::Bytes(bytes)] => bytes.len(),
        [Value::Map(map)] => map.len(),
        _ => list(args)?.len(),
    };
    Ok((size as i64).into())
}

fn sum<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let mut total = None;
    for item in list(args)?.iter(budget) {
        let item = item?;
        if !matches!(item, Value::Number(_) | Value::Duration(_)) {
            return Err(EvalError::invalid(format!("`sum` cannot add {}", item.described())));
        }
        total = Some(match total {
            Some(total) => add(&[total, item], budget)?,
            None => item,
        });
    }
    Ok(total.unwrap_or(0.into()))
}

fn range<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [end] = args else { return Err(EvalError::NoOverload) };
    let end = end.as_int()?;
    budget.build_items(usize::try_from(end).map_err(|_| EvalError::out_of_range(end))?)?;
    Ok((0..end).map(Value::from).collect::<Vec<_>>().into())
}

fn distinct<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let mut set = Set::default();
    for item in list(args)?.iter(budget) {
        set.insert(item?, budget)?;
    }
    Ok(Value::List(List::Set(Arc::new(set))))
}

fn flatten<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let (list, depth) = match args {
        [Value::List(list), depth] => (list, depth.as_int()?),
        _ => (list(args)?, 1),
    };
    if depth < 0 {
        return Err(EvalError::invalid("`flatten` takes no negative depth"));
    }
    let mut flat = Vec::new();
    flatten_into(&mut flat, list, depth, budget)?;
    Ok(flat.into())
}

fn flatten_into<'a>(
    flat: &mut Vec<Value<'a>>,
    list: &List<'a>,
    depth: i64,
    budget: &Budget,
) -> Result<()> {
    budget.build_items(list.len())?;
    for item in list.iter(budget) {
        match item? {
            Value::List(inner) if depth > 0 => flatten_into(flat, &inner, depth - 1, budget)?,
            item => flat.push(item),
        }
    }
    Ok(())
}

fn reverse<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    if let [Value::String(text)] = args {
        budget.build_text(text.len())?;
        return Ok(text.chars().rev().collect::<String>().into());
    }
    let mut items = list(args)?.to_vec(budget)?;
    items.reverse();
    Ok(items.into())
}

fn slice<'a>(args: &[Value<'a>], budget: &Budget) -> Result<Value<'a>> {
    let [Value::List(list), start, end] = args else { return Err(EvalError::NoOverload) };
    let start = start.as_int()?;
    let end = end.as_int()?;
    if !(0..=list.len() as i64).contains(&end) {
        return Err(EvalError::out_of_range(end));
    }
    if !(0..=end).contains(&start) {
        return Err(EvalError::out_of_range(start));
    }
    budget.build_items((end - start) as usize)?;
    let mut items = Vec::new();
    for index in start..end {
        items.extend(list.get(index as usize, budget)?);
    }
    Ok(items.into())
}

/// `keys` has one key for each item. Ties keep their order.
pub fn sort_by_keys<'a>(
    items: &[Value<'a>],
    keys: &[Value<'a>],
    budget: &Budget,
) -> Result<Value<'a>> {
    budget.build_items(items.len())?;
    if let [key] = keys {
        // What has no order is an error however short the list is.
        key.compare(key, budget)?;
    }
    let positions: Vec<usize> = (0..items.len()).collect();
    let sorted = merge_sort(&positions, keys, budget)?;
    Ok(sorted.into_iter().map(|position| items[position].clone()).collect::<Vec<_>>().into())
}

/// The standard library's sort cannot stop at an error, and may panic if it is made to go on.
pub fn merge_sort(positions: &[usize], keys: &[Value<'_>], budget: &Budget) -> Result<Vec<usize>> {
    if positions.len() < 2 {
        return Ok(positions.to_vec());
    }
    budget.spend(positions.len())?;
    let (front, back) = positions.split_at(positions.len() / 2);
    let mut back = merge_sort(back, keys, budget)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(positions.len());
    for early in merge_sort(front, keys, budget)? {
        while let Some(&late) = back.peek()
            && keys[late].compare(&keys[early], budget)?.is_lt()
        {
            merged.extend(back.next());
        }
        merged.push(early);
    }
    merged.extend(back);
    Ok(merged)
}
