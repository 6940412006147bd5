//! Walks an [`Expr`] to its value.

use std::{collections::BTreeMap, sync::Arc};

use smallvec::SmallVec;

use super::{
    budget::Budget,
    error::{EvalError, Result},
    functions,
    pattern::Pattern,
    scope::Scope,
    tree::{Element, Expr, Macro, MacroKind},
    value::{Entries, List, Map, Text, Value, Walk},
};
use crate::{diagnostic::wording, document::Node};

/// Wording an error takes time, also if an operator then absorbs it.
const STEPS_PER_ERROR: usize = 20;

pub fn evaluate<'a>(expr: &'a Expr, scope: Scope<'_, 'a>, budget: &Budget) -> Result<Value<'a>> {
    Evaluator::new(scope, budget).value(expr)
}

/// The value of a document to which it is due that an expression is false: the first item for which
/// an `all` does not hold.
pub fn culprit<'a>(expr: &'a Expr, scope: Scope<'_, 'a>, budget: &Budget) -> Option<Node<'a>> {
    Evaluator::new(scope, budget).culprit(expr)
}

/// The state of one evaluation. Making it allocates nothing.
struct Evaluator<'e, 'a> {
    scope: Scope<'e, 'a>,
    budget: &'e Budget,
    /// The variables of the macros that are running, from the outermost.
    locals: Vec<Value<'a>>,
    /// The patterns that were computed so far.
    patterns: BTreeMap<String, Pattern>,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    fn new(scope: Scope<'e, 'a>, budget: &'e Budget) -> Self {
        Self { scope, budget, locals: Vec::new(), patterns: BTreeMap::new() }
    }

    fn value(&mut self, expr: &'a Expr) -> Result<Value<'a>> {
        self.budget.spend(1)?;
        match expr {
            // Borrowed, or all threads would contend for one reference count.
            Expr::Constant(Value::String(text)) => Ok(Value::from(&**text)),
            Expr::Constant(value) => Ok(value.clone()),
            Expr::Variable(slot) => match self.scope.variables.get(*slot) {
                Some(value) => Ok(value.clone()),
                None => Err(EvalError::invalid("a variable has no value")),
            },
            Expr::Local(depth) => Ok(self.locals[*depth].clone()),
            Expr::Select { operand, field } => {
                functions::select(&self.value(operand)?, field, self.budget)
            }
            Expr::Has { operand, field } => {
                let found = functions::find_field(&self.value(operand)?, field, self.budget)?;
                Ok(Value::Bool(found.is_some()))
            }
            Expr::List(elements) => self.list(elements),
            Expr::Map(entries) => self.map(entries),
            Expr::Call { name, function, args } => {
                let budget = self.budget;
                self.call(name, args, |values| function(values, budget))
            }
            Expr::CallSupplied { name, slot, args } => match self.scope.functions.get(*slot) {
                Some(function) => self.call(name, args, function),
                None => Err(EvalError::invalid(format!("`{name}` is not available here"))),
            },
            Expr::Logical { decisive, operands } => {
                let budget = self.budget;
                decide(*decisive, operands.iter().map(|operand| self.truth(operand)), budget)
            }
            Expr::Conditional { condition, then, otherwise } => {
                let branch = if self.truth(condition)? { then } else { otherwise };
                self.value(branch)
            }
            Expr::Fallback { optional, otherwise, unwraps } => {
                self.fallback(optional, otherwise, *unwraps)
            }
            Expr::Matches { text, pattern } => {
                pattern.is_match(&self.text(text)?, self.budget).map(Value::Bool)
            }
            Expr::MatchesComputed { text, pattern } => self.matches(text, pattern),
            Expr::Macro(call) => self.macro_call(call),
        }
    }

    /// `expr` is false.
    fn culprit(&mut self, expr: &'a Expr) -> Option<Node<'a>> {
        match expr {
            Expr::Logical { decisive: false, operands } => {
                let failing = operands.iter().find(|operand| self.truth(operand) == Ok(false))?;
                self.culprit(failing)
            }
            // In `!has(self.items) || self.items.all(…)`, the last says what is asked.
            Expr::Logical { operands, .. } => self.culprit(operands.last()?),
            Expr::Conditional { condition, then, otherwise } => {
                let branch = if self.truth(condition).ok()? { then } else { otherwise };
                self.culprit(branch)
            }
            Expr::Macro(call) if call.kind == MacroKind::All => {
                let range = self.value(&call.range).ok()?;
                let (Value::List(List::View(view)) | Value::Map(Map::View(view))) = &range else {
                    return None;
                };
                for (item, child) in walk(&range, self.budget).ok()?.zip(view.node.children()) {
                    self.locals.push(item.ok()?);
                    if self.truth(&call.body) == Ok(false) {
                        let inner =
                            self.culprit(&call.body).filter(|inner| child.value.contains(*inner));
                        return Some(inner.unwrap_or(child.value));
                    }
                    self.locals.pop();
                }
                None
            }
            _ => None,
        }
    }

    fn truth(&mut self, expr: &'a Expr) -> Result<bool> {
        self.value(expr)?.as_bool()
    }

    fn call(
        &mut self,
        name: &str,
        args: &'a [Expr],
        function: impl FnOnce(&[Value<'a>]) -> Result<Value<'a>>,
    ) -> Result<Value<'a>> {
        let mut values = SmallVec::<[Value<'a>; 3]>::new();
        for arg in args {
            values.push(self.value(arg)?);
        }
        match function(&values) {
            Err(EvalError::NoOverload) => Err(no_overload(name, &values)),
            result => result,
        }
    }

    /// Absent if it is left out.
    fn element(&mut self, element: &'a Element) -> Result<Option<Value<'a>>> {
        Ok(match self.value(&element.value)? {
            Value::Optional(value) if element.is_optional => value.map(Arc::unwrap_or_clone),
            value => Some(value),
        })
    }

    fn list(&mut self, elements: &'a [Element]) -> Result<Value<'a>> {
        self.budget.build_items(1 + elements.len())?;
        let mut items = Vec::with_capacity(elements.len());
        for element in elements {
            items.extend(self.element(element)?);
        }
        Ok(items.into())
    }

    fn map(&mut self, written: &'a [(Expr, Element)]) -> Result<Value<'a>> {
        self.budget.build_items(8)?;
        let mut entries = Entries::default();
        for (key, element) in written {
            let key = self.value(key)?;
            if let Some(value) = self.element(element)? {
                entries.insert(key, value, self.budget)?;
            }
        }
        Ok(Value::Map(Map::Built(Arc::new(entries))))
    }

    fn fallback(
        &mut self,
        optional: &'a Expr,
        other: &'a Expr,
        unwraps: bool,
    ) -> Result<Value<'a>> {
        let name = if unwraps { "orValue" } else { "or" };
        match self.value(optional)? {
            Value::Optional(Some(value)) if unwraps => Ok(Arc::unwrap_or_clone(value)),
            present @ Value::Optional(Some(_)) => Ok(present),
            Value::Optional(None) if unwraps => self.value(other),
            Value::Optional(None) => expect_optional(name, self.value(other)?),
            value => Err(no_overload(name, &[value])),
        }
    }

    /// An operand of `matches`.
    fn text(&mut self, expr: &'a Expr) -> Result<Text<'a>> {
        match self.value(expr)? {
            Value::String(text) => Ok(text),
            value => Err(no_overload("matches", &[value])),
        }
    }

    fn matches(&mut self, text: &'a Expr, pattern: &'a Expr) -> Result<Value<'a>> {
        let text = self.text(text)?;
        let source = self.text(pattern)?;
        self.budget.read_text(source.len())?;
        if !self.patterns.contains_key(&*source) {
            self.patterns.insert(source.to_string(), Pattern::compile(&source, self.budget)?);
        }
        self.patterns[&*source].is_match(&text, self.budget).map(Value::Bool)
    }

    /// The value of `body`, with `local` as the variable of its macro.
    fn with(&mut self, local: Value<'a>, body: &'a Expr) -> Result<Value<'a>> {
        self.locals.push(local);
        let result = self.value(body);
        self.locals.pop();
        result
    }

    fn macro_call(&mut self, call: &'a Macro) -> Result<Value<'a>> {
        let range = self.value(&call.range)?;
        let budget = self.budget;
        budget.spend(3)?;
        let body = &call.body;
        match call.kind {
            MacroKind::All | MacroKind::Exists => {
                let truths = walk(&range, budget)?.map(|item| self.with(item?, body)?.as_bool());
                decide(call.kind == MacroKind::Exists, truths, budget)
            }
            MacroKind::ExistsOne => {
                let mut count = 0;
                for item in walk(&range, budget)? {
                    count += usize::from(self.with(item?, body)?.as_bool()?);
                }
                Ok(Value::Bool(count == 1))
            }
            MacroKind::Filter => self.collect(&range, Some(body), None).map(Value::from),
            MacroKind::Map => {
                self.collect(&range, call.filter.as_ref(), Some(body)).map(Value::from)
            }
            MacroKind::SortBy => {
                let Value::List(list) = &range else { return Err(no_overload("sortBy", &[range])) };
                let keys = self.collect(&range, None, Some(body))?;
                functions::sort_by_keys(&list.to_vec(budget)?, &keys, budget)
            }
            MacroKind::OptMap | MacroKind::OptFlatMap => {
                let is_flat = call.kind == MacroKind::OptFlatMap;
                let name = if is_flat { "optFlatMap" } else { "optMap" };
                let Value::Optional(Some(value)) = range else {
                    return expect_optional(name, range);
                };
                let mapped = self.with(Arc::unwrap_or_clone(value), body)?;
                Ok(if is_flat { mapped } else { Value::optional(Some(mapped)) })
            }
        }
    }

    /// The items of `range` that pass `filter`, each replaced by `transform`.
    fn collect(
        &mut self,
        range: &Value<'a>,
        filter: Option<&'a Expr>,
        transform: Option<&'a Expr>,
    ) -> Result<Vec<Value<'a>>> {
        let mut items = Vec::new();
        self.budget.build_items(4)?;
        for item in walk(range, self.budget)? {
            let item = item?;
            if let Some(filter) = filter
                && !self.with(item.clone(), filter)?.as_bool()?
            {
                continue;
            }
            self.budget.build_items(1)?;
            items.push(match transform {
                Some(transform) => self.with(item, transform)?,
                None => item,
            });
        }
        Ok(items)
    }
}

/// The items of a list, or the keys of a map.
fn walk<'w, 'a>(range: &'w Value<'a>, budget: &'w Budget) -> Result<Walk<'w, Value<'a>>> {
    match range {
        Value::List(list) => Ok(Box::new(list.iter(budget))),
        Value::Map(map) => Ok(map.keys(budget)),
        _ => Err(EvalError::invalid(format!("{} has no items to loop over", range.described()))),
    }
}

/// `&&`, `||`, `all` and `exists`: one `decisive` operand gives the result, whatever errors the
/// others have.
fn decide<'a>(
    decisive: bool,
    truths: impl Iterator<Item = Result<bool>>,
    budget: &Budget,
) -> Result<Value<'a>> {
    let mut first_error = None;
    for truth in truths {
        match truth {
            Ok(truth) if truth == decisive => return Ok(Value::Bool(decisive)),
            Ok(_) => {}
            Err(EvalError::OverBudget) => return Err(EvalError::OverBudget),
            Err(error) => {
                budget.spend(STEPS_PER_ERROR)?;
                first_error.get_or_insert(error);
            }
        }
    }
    first_error.map_or(Ok(Value::Bool(!decisive)), Err)
}

fn expect_optional<'a>(name: &str, value: Value<'a>) -> Result<Value<'a>> {
    match value {
        Value::Optional(_) => Ok(value),
        _ => Err(no_overload(name, &[value])),
    }
}

fn no_overload(name: &str, args: &[Value<'_>]) -> EvalError {
    if args.is_empty() {
        return EvalError::invalid(format!("`{name}` needs an argument"));
    }
    let types = wording::all_of(args.iter().map(Value::described));
    EvalError::invalid(format!("`{name}` cannot take {types}"))
}
