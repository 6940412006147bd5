//! The compiled form of an expression, in which every name is resolved.

use super::{
    pattern::Pattern,
    value::{Function, Value},
};

/// One operation, with its operands.
pub enum Expr {
    Constant(Value<'static>),
    /// By its place among the variables that the caller gives.
    Variable(usize),
    /// The variable of a macro, by the number of macros around that one.
    Local(usize),
    Select {
        operand: Box<Expr>,
        field: String,
    },
    Has {
        operand: Box<Expr>,
        field: String,
    },
    List(Vec<Element>),
    /// Each key with its value.
    Map(Vec<(Expr, Element)>),
    Call {
        name: String,
        function: Function,
        args: Vec<Expr>,
    },
    /// By its place among the functions that the caller gives.
    CallSupplied {
        name: String,
        slot: usize,
        args: Vec<Expr>,
    },
    /// `||` if `decisive` is true, else `&&`.
    Logical {
        decisive: bool,
        operands: Vec<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// `orValue` if it `unwraps`, else `or`.
    Fallback {
        optional: Box<Expr>,
        otherwise: Box<Expr>,
        unwraps: bool,
    },
    Matches {
        text: Box<Expr>,
        pattern: Box<Pattern>,
    },
    /// `matches` with a pattern that is no constant.
    MatchesComputed {
        text: Box<Expr>,
        pattern: Box<Expr>,
    },
    Macro(Box<Macro>),
}

/// An item of a list, or the value of an entry of a map.
pub struct Element {
    pub value: Expr,
    /// Whether it has a `?`, which leaves out an empty optional.
    pub is_optional: bool,
}

/// A method that binds a variable, such as `range.all(x, body)`.
pub struct Macro {
    pub kind: MacroKind,
    pub range: Expr,
    /// Which values reach the body.
    pub filter: Option<Expr>,
    pub body: Expr,
}

/// What a macro makes of the values of its body.
#[derive(Clone, Copy, PartialEq)]
pub enum MacroKind {
    All,
    Exists,
    ExistsOne,
    Filter,
    Map,
    SortBy,
    OptMap,
    OptFlatMap,
}

impl MacroKind {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "all" => Self::All,
            "exists" => Self::Exists,
            "exists_one" | "existsOne" => Self::ExistsOne,
            "filter" => Self::Filter,
            "map" => Self::Map,
            "sortBy" => Self::SortBy,
            "optMap" => Self::OptMap,
            "optFlatMap" => Self::OptFlatMap,
            _ => return None,
        })
    }
}
