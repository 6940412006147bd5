//! Which parts of `self` an expression can look at.

use super::tree::{Expr, Macro, MacroKind};

/// One step from a value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Access {
    Field(String),
    AnyItem,
}

/// How much of a value an expression looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Presence,
    /// The value, without its members and items.
    Surface,
    Whole,
}

/// A part of `self` on which the result may depend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Read {
    pub path: Vec<Access>,
    pub extent: Extent,
}

/// The part of `self` that a value is. Absent for a value made only of what is already noted.
type Origin = Option<Vec<Access>>;

/// The state of one walk over an expression.
#[derive(Default)]
struct Reader {
    locals: Vec<Origin>,
    reads: Vec<Read>,
}

/// `self` must be the only variable.
pub fn reads(tree: &Expr) -> Vec<Read> {
    let mut reader = Reader::default();
    reader.whole(tree);
    reader.reads
}

fn below(origin: Origin, access: Access) -> Origin {
    let mut path = origin?;
    path.push(access);
    Some(path)
}

impl Reader {
    fn note(&mut self, origin: Origin, extent: Extent) {
        let Some(path) = origin else { return };
        let read = Read { path, extent };
        if !self.reads.contains(&read) {
            self.reads.push(read);
        }
    }

    fn whole(&mut self, expr: &Expr) {
        let origin = self.origin(expr);
        self.note(origin, Extent::Whole);
    }

    fn origin(&mut self, expr: &Expr) -> Origin {
        match expr {
            Expr::Constant(_) => {}
            Expr::Variable(_) => return Some(Vec::new()),
            Expr::Local(depth) => return self.locals.get(*depth)?.clone(),
            Expr::Select { operand, field } => {
                return below(self.origin(operand), Access::Field(field.clone()));
            }
            Expr::Has { operand, field } => {
                let member = below(self.origin(operand), Access::Field(field.clone()));
                self.note(member, Extent::Presence);
            }
            Expr::Call { name, args, .. } if name == "size" && args.len() == 1 => {
                let origin = self.origin(&args[0]);
                self.note(origin, Extent::Surface);
            }
            Expr::Call { args, .. }
            | Expr::CallSupplied { args, .. }
            | Expr::Logical { operands: args, .. } => args.iter().for_each(|arg| self.whole(arg)),
            Expr::List(elements) => elements.iter().for_each(|element| self.whole(&element.value)),
            Expr::Map(entries) => {
                for (key, element) in entries {
                    self.whole(key);
                    self.whole(&element.value);
                }
            }
            Expr::Conditional { condition, then, otherwise } => {
                self.whole(condition);
                self.whole(then);
                self.whole(otherwise);
            }
            Expr::Fallback { optional: first, otherwise: second, .. }
            | Expr::MatchesComputed { text: first, pattern: second } => {
                self.whole(first);
                self.whole(second);
            }
            Expr::Matches { text, .. } => self.whole(text),
            Expr::Macro(call) => return self.of_macro(call),
        }
        None
    }

    fn of_macro(&mut self, call: &Macro) -> Origin {
        let mut range = self.origin(&call.range);
        // What `filter` and `sortBy` give holds the items themselves, at other positions.
        let passes_items_on = matches!(call.kind, MacroKind::Filter | MacroKind::SortBy);
        if passes_items_on || matches!(call.kind, MacroKind::OptMap | MacroKind::OptFlatMap) {
            self.note(range.take(), Extent::Whole);
        }
        self.note(range.clone(), Extent::Surface);
        self.locals.push(below(range, Access::AnyItem));
        call.filter.iter().for_each(|filter| self.whole(filter));
        self.whole(&call.body);
        self.locals.pop();
        None
    }
}
