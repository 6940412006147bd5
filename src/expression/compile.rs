//! From the text of an expression to its [`Expr`]. An error is its reason, in words.

use cel::{
    Env, IdedExpr, ParseErrors,
    common::ast::{self, CallExpr, EntryExpr, LiteralValue, SelectExpr, SourceInfo, operators},
};

use super::{
    budget::Budget,
    error::EvalError,
    functions,
    number::Number,
    pattern::Pattern,
    scope::Names,
    tree::{Element, Expr, Macro, MacroKind},
    value::{Entries, Function, Map, TYPE_NAMES, Value},
};
use crate::diagnostic::wording;

/// Parsing and evaluating recurse with the expression.
const LONGEST_SOURCE: usize = 4000;
/// A call on constants that takes more is left to be evaluated, so that loading stays quick.
const STEPS_PER_CONSTANT: usize = 1000;

type Result<T> = std::result::Result<T, String>;

/// An expression whose names are all known.
pub struct Compiled {
    pub tree: Expr,
    /// The fields of `self` that it names.
    pub fields: Vec<String>,
    /// The slots of the variables that it names.
    pub variables: Vec<usize>,
    /// Its numbers and strings, with all their digits.
    pub literals: Vec<String>,
    /// Equal for texts that differ only in spaces, comments and quotes.
    pub shape: String,
}

pub fn compile(source: &str, names: Names<'_>) -> Result<Compiled> {
    if source.len() > LONGEST_SOURCE {
        return Err(format!("it is longer than the limit of {LONGEST_SOURCE} bytes"));
    }
    // This environment has no macros, so they stay the calls that they were written as.
    let parsed = Env::default().parser().parse_with_source_info(source);
    let (syntax, places) = parsed.map_err(|errors| syntax_error(&errors))?;
    let mut compiler = Compiler {
        source,
        places,
        names,
        locals: Vec::new(),
        fields: Vec::new(),
        variables: Vec::new(),
        literals: Vec::new(),
        patterns: Budget::for_parts(0),
    };
    let tree = compiler.expr(&syntax)?;
    Ok(Compiled {
        tree,
        shape: format!("{syntax:?} {:?}", compiler.literals),
        literals: compiler.literals,
        fields: compiler.fields,
        variables: compiler.variables,
    })
}

fn syntax_error(errors: &ParseErrors) -> String {
    let Some(error) = errors.errors.first() else { return "it cannot be parsed".to_owned() };
    let (_, column) = error.pos;
    let reason = error.msg.split(" expecting").next().unwrap_or_default();
    let reason = wording::shorten(reason.trim_start_matches("Syntax error: "), 120);
    format!("at character {column}: {reason}")
}

/// The state of one walk over a syntax tree.
struct Compiler<'s> {
    source: &'s str,
    places: SourceInfo,
    names: Names<'s>,
    /// The variables of the macros around the place at hand, from the outermost.
    locals: Vec<String>,
    fields: Vec<String>,
    variables: Vec<usize>,
    literals: Vec<String>,
    /// For all the constant patterns together.
    patterns: Budget,
}

impl Compiler<'_> {
    fn expr(&mut self, syntax: &IdedExpr) -> Result<Expr> {
        match &syntax.expr {
            ast::Expr::Literal(literal) => {
                self.literals.extend(self.text_of(literal, syntax.id));
                Ok(Expr::Constant(self.literal(literal, syntax.id)))
            }
            ast::Expr::Ident(name) => self.name(name).ok_or_else(|| self.undefined(name)),
            ast::Expr::Select(select) => {
                if let Some(name) = dotted_name(syntax).and_then(|name| type_named(&name)) {
                    return Ok(name);
                }
                Ok(Expr::Select { operand: self.operand(select)?, field: select.field.clone() })
            }
            ast::Expr::List(list) => self.list(list),
            ast::Expr::Map(map) => self.map(map),
            ast::Expr::Call(call) => self.call(call),
            _ => Err("a rule cannot build a message".to_owned()),
        }
    }

    fn boxed(&mut self, syntax: &IdedExpr) -> Result<Box<Expr>> {
        self.expr(syntax).map(Box::new)
    }

    fn literal(&self, literal: &LiteralValue, id: u64) -> Value<'static> {
        match literal {
            LiteralValue::Null => Value::Null,
            LiteralValue::Boolean(truth) => Value::Bool(*truth.inner()),
            LiteralValue::Int(integer) => (*integer.inner()).into(),
            LiteralValue::UInt(integer) => Value::Number(Number::UInt(*integer.inner())),
            LiteralValue::Double(double) => {
                let rounded = *double.inner();
                let written = self.written_double(rounded, id);
                Value::Number(written.unwrap_or_else(|| Number::from_float(rounded)).to_double())
            }
            LiteralValue::String(text) => text.inner().to_owned().into(),
            LiteralValue::Bytes(bytes) => Value::Bytes(bytes.inner().into()),
        }
    }

    fn text_of(&self, literal: &LiteralValue, id: u64) -> Option<String> {
        match literal {
            LiteralValue::Int(integer) => Some(integer.inner().to_string()),
            LiteralValue::UInt(integer) => Some(integer.inner().to_string()),
            LiteralValue::Double(double) => self.digits(*double.inner(), id),
            LiteralValue::String(text) => Some(text.inner().to_owned()),
            _ => None,
        }
    }

    /// The parser has rounded it, so its digits are read again.
    fn digits(&self, rounded: f64, id: u64) -> Option<String> {
        let (first, last) = self.places.offset_for(id)?;
        let digits = self.source.get(first as usize..=last as usize)?;
        let sign = if rounded.is_sign_negative() { "-" } else { "" };
        Some(format!("{sign}{digits}"))
    }

    fn written_double(&self, rounded: f64, id: u64) -> Option<Number> {
        Number::parse_double(&self.digits(rounded, id)?).filter(|exact| exact.to_float() == rounded)
    }

    fn name(&mut self, name: &str) -> Option<Expr> {
        if let Some(depth) = self.locals.iter().rposition(|local| local == name) {
            return Some(Expr::Local(depth));
        }
        if let Some(slot) = self.names.variables.iter().position(|variable| *variable == name) {
            self.variables.push(slot);
            return Some(Expr::Variable(slot));
        }
        type_named(name)
    }

    fn undefined(&self, name: &str) -> String {
        let name = wording::name(name);
        if self.names.variables == ["self"] {
            return format!(
                "{name} is not defined; the value is `self`, and its fields are `self.name`"
            );
        }
        let known =
            wording::any_of(self.names.variables.iter().map(|variable| wording::name(variable)));
        format!("{name} is not defined; use {known}")
    }

    fn operand(&mut self, select: &SelectExpr) -> Result<Box<Expr>> {
        let operand = self.boxed(&select.operand)?;
        if matches!(*operand, Expr::Variable(slot) if self.names.variables[slot] == "self") {
            self.fields.push(select.field.clone());
        }
        Ok(operand)
    }

    fn list(&mut self, list: &ast::ListExpr) -> Result<Expr> {
        let mut elements = Vec::new();
        for (index, item) in list.elements.iter().enumerate() {
            let is_optional = list.optional_indices.contains(&index);
            elements.push(Element { value: self.expr(item)?, is_optional });
        }
        if list.optional_indices.is_empty()
            && let Some(items) = constants(elements.iter().map(|element| &element.value))
        {
            return Ok(Expr::Constant(items.into()));
        }
        Ok(Expr::List(elements))
    }

    fn map(&mut self, map: &ast::MapExpr) -> Result<Expr> {
        let mut entries = Vec::new();
        for entry in &map.entries {
            if let EntryExpr::MapEntry(entry) = &entry.expr {
                let key = self.expr(&entry.key)?;
                let value = self.expr(&entry.value)?;
                entries.push((key, Element { value, is_optional: entry.optional }));
            }
        }
        Ok(constant_map(&entries).map_or(Expr::Map(entries), Expr::Constant))
    }

    fn call(&mut self, call: &CallExpr) -> Result<Expr> {
        let name = call.func_name.as_str();
        let Some(target) = call.target.as_deref() else { return self.global(name, &call.args) };
        if let ast::Expr::Ident(namespace) = &target.expr {
            let qualified = format!("{namespace}.{name}");
            let is_namespace =
                ["math", "strings", "lists", "optional"].contains(&namespace.as_str());
            if is_namespace
                && (functions::global(&qualified).is_some() || self.name(namespace).is_none())
            {
                return self.global(&qualified, &call.args);
            }
        }
        self.method(name, target, &call.args)
    }

    fn global(&mut self, name: &str, args: &[IdedExpr]) -> Result<Expr> {
        match (name, args) {
            (operators::LOGICAL_AND | operators::LOGICAL_OR, _) => Ok(Expr::Logical {
                decisive: name == operators::LOGICAL_OR,
                operands: args.iter().map(|arg| self.expr(arg)).collect::<Result<_>>()?,
            }),
            (operators::CONDITIONAL, [condition, then, otherwise]) => Ok(Expr::Conditional {
                condition: self.boxed(condition)?,
                then: self.boxed(then)?,
                otherwise: self.boxed(otherwise)?,
            }),
            ("has", [IdedExpr { expr: ast::Expr::Select(select), .. }]) => {
                Ok(Expr::Has { operand: self.operand(select)?, field: select.field.clone() })
            }
            ("has", _) => Err("`has` takes one field, as in `has(self.name)`".to_owned()),
            ("matches", [text, pattern]) => self.matches(text, pattern),
            ("matches", _) => Ok(misused(name)),
            _ if let Some(slot) = self.names.functions.iter().position(|known| *known == name) => {
                let args = args.iter().map(|arg| self.expr(arg)).collect::<Result<_>>()?;
                Ok(Expr::CallSupplied { name: name.to_owned(), slot, args })
            }
            _ => self.function(name, functions::global(name), args.iter()),
        }
    }

    fn method(&mut self, name: &str, target: &IdedExpr, args: &[IdedExpr]) -> Result<Expr> {
        if let Some(kind) = MacroKind::named(name) {
            return self.macro_call(kind, name, target, args);
        }
        match (name, args) {
            ("matches", [pattern]) => self.matches(target, pattern),
            ("or" | "orValue", [otherwise]) => Ok(Expr::Fallback {
                optional: self.boxed(target)?,
                otherwise: self.boxed(otherwise)?,
                unwraps: name == "orValue",
            }),
            ("matches" | "or" | "orValue", _) => Ok(misused(name)),
            _ => self.function(name, functions::method(name), [target].into_iter().chain(args)),
        }
    }

    fn function<'e>(
        &mut self,
        name: &str,
        function: Option<Function>,
        args: impl Iterator<Item = &'e IdedExpr>,
    ) -> Result<Expr> {
        let Some(function) = function else {
            let hint = wording::did_you_mean(name, self.names.functions.iter().copied());
            let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
            return Err(format!("there is no function {}{hint}", wording::name(name)));
        };
        let args = args.map(|arg| self.expr(arg)).collect::<Result<Vec<_>>>()?;
        if let Some(values) = constants(args.iter())
            && let Ok(value) = function(&values, &Budget::of(STEPS_PER_CONSTANT))
        {
            return Ok(Expr::Constant(value));
        }
        // The parser's name for `+` is `_+_`.
        let name = name.replace(['_', '@'], "");
        Ok(Expr::Call { name, function, args })
    }

    fn matches(&mut self, text: &IdedExpr, pattern: &IdedExpr) -> Result<Expr> {
        let text = self.boxed(text)?;
        let pattern = self.boxed(pattern)?;
        if let Expr::Constant(Value::String(source)) = &*pattern
            && let Ok(pattern) = Pattern::compile(source, &self.patterns)
        {
            return Ok(Expr::Matches { text, pattern: Box::new(pattern) });
        }
        Ok(Expr::MatchesComputed { text, pattern })
    }

    fn macro_call(
        &mut self,
        kind: MacroKind,
        name: &str,
        range: &IdedExpr,
        args: &[IdedExpr],
    ) -> Result<Expr> {
        let usage = || format!("`{name}` takes a name and an expression, as in `{name}(x, x > 0)`");
        let [IdedExpr { expr: ast::Expr::Ident(variable), .. }, filter @ .., body] = args else {
            return Err(usage());
        };
        let range = self.expr(range)?;
        self.locals.push(variable.clone());
        let filter = match filter {
            [] => None,
            [filter] if kind == MacroKind::Map => Some(self.expr(filter)?),
            _ => return Err(usage()),
        };
        let body = self.expr(body)?;
        self.locals.pop();
        Ok(Expr::Macro(Box::new(Macro { kind, range, filter, body })))
    }
}

/// Like any function, one with the wrong number of arguments is an error only if it is reached.
fn misused(name: &str) -> Expr {
    let function: Function =
        |_, _| Err(EvalError::invalid("a function has the wrong number of arguments"));
    Expr::Call { name: name.to_owned(), function, args: Vec::new() }
}

fn type_named(name: &str) -> Option<Expr> {
    let known = TYPE_NAMES.into_iter().find(|known| *known == name)?;
    Some(Expr::Constant(Value::Type(known)))
}

fn dotted_name(syntax: &IdedExpr) -> Option<String> {
    match &syntax.expr {
        ast::Expr::Ident(name) => Some(name.clone()),
        ast::Expr::Select(select) => Some(dotted_name(&select.operand)? + "." + &select.field),
        _ => None,
    }
}

/// Absent unless all of them are constants.
fn constants<'e>(exprs: impl Iterator<Item = &'e Expr>) -> Option<Vec<Value<'static>>> {
    let mut values = Vec::new();
    for expr in exprs {
        let Expr::Constant(value) = expr else { return None };
        values.push(value.clone());
    }
    Some(values)
}

fn constant_map(written: &[(Expr, Element)]) -> Option<Value<'static>> {
    let budget = Budget::for_parts(0);
    let mut entries = Entries::default();
    for entry in written {
        let (Expr::Constant(key), Element { value: Expr::Constant(value), is_optional: false }) =
            entry
        else {
            return None;
        };
        entries.insert(key.clone(), value.clone(), &budget).ok()?;
    }
    Some(Value::Map(Map::Built(entries.into())))
}
