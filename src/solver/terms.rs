//! Formulas about one JSON value. Equal formulas are stored once, so comparing them is free.

use std::{cmp::Ordering, ops::Not, rc::Rc, sync::Arc};

use ahash::{AHashMap, AHashSet, RandomState};
use bigdecimal::BigDecimal;
use indexmap::IndexSet;
use serde_json::Value;

use super::budget::Budget;
use crate::{
    document::Types,
    expression::Rule,
    extension::Options,
    schema::{Id, Schema},
    values::decimal::MAX_DIGITS,
};

/// Drafts 4 and 6 do not look into a label that starts with `xn--`, so theirs is another format.
pub const EARLY_HOSTNAME: &str = "hostname of drafts 4 and 6";

/// Recursive terms that are still not told apart after this many rounds are left unmerged.
const MERGE_ROUNDS: usize = 100;

/// A term or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub(super) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    fn index(self) -> usize {
        self.0 as usize / 2
    }

    /// With the same sign, for another term.
    fn moved_to(self, index: usize) -> Self {
        Self(index as u32 * 2 + (self.0 & 1))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A JSON value that is no container, compared by value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scalar {
    Text(String),
    Number(BigDecimal),
    Boolean(bool),
    Null,
}

impl Scalar {
    /// Absent for a container, and for a number that is too long to reckon with.
    pub fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Null => Some(Self::Null),
            Value::Bool(truth) => Some(Self::Boolean(*truth)),
            Value::String(text) => Some(Self::Text(text.clone())),
            _ => number(value).map(Self::Number),
        }
    }

    pub fn value(&self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::Boolean(truth) => (*truth).into(),
            Self::Text(text) => text.as_str().into(),
            Self::Number(number) => {
                number.normalized().to_plain_string().parse().map_or(Value::Null, Value::Number)
            }
        }
    }
}

pub fn number(value: &Value) -> Option<BigDecimal> {
    let number: BigDecimal =
        Some(value.as_number()?.as_str()).filter(|text| text.len() <= MAX_DIGITS)?.parse().ok()?;
    (number.fractional_digit_count().unsigned_abs() <= MAX_DIGITS as u64).then_some(number)
}

/// A formula about one JSON value. As in JSON Schema, a term about one type holds for all values of
/// other types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    All(Vec<Literal>),
    ExactlyOne(Vec<Literal>),
    /// The way back in a recursive schema. The number keeps two of them apart.
    Link(Literal, usize),
    Types(Types),
    /// Sorted.
    Values(Vec<Scalar>),
    /// The number is on this side of the limit, or equal to it unless that is excluded.
    Bound {
        limit: BigDecimal,
        side: Ordering,
        is_exclusive: bool,
    },
    MultipleOf(BigDecimal),
    /// The size of a string, array or object is the limit, or on this side of it.
    Size {
        of: Types,
        limit: u64,
        side: Ordering,
    },
    Pattern(String),
    Format(String),
    /// One demand of `x-jsonmodel`, by its text. See [`Terms::demands`].
    Demand(String),
    Required(String),
    Member(String, Literal),
    /// Every member whose key meets the first meets the second.
    Members(Literal, Literal),
    Item(usize, Literal),
    ItemsFrom(usize, Literal),
    /// So many items, which is not 0, meet the literal.
    AtLeast(u64, Literal),
    Unique,
    /// An integer has no point and no exponent, which draft 4 asks of one.
    WrittenWhole,
    /// What cannot be analysed, by a text that is equal only for equal meanings. See [`Terms::opaque`].
    Opaque(String),
}

impl Term {
    /// The types of the values that can break it.
    pub fn applies_to(&self) -> Types {
        match self {
            Self::Bound { .. } | Self::MultipleOf(_) => Types::NUMBER,
            Self::Size { of, .. } => *of,
            Self::Pattern(_) | Self::Format(_) => Types::STRING,
            Self::Demand(_) => Types::STRING | Types::NUMBER,
            Self::Required(_) | Self::Member(..) | Self::Members(..) => Types::OBJECT,
            Self::Item(..) | Self::ItemsFrom(..) | Self::AtLeast(..) | Self::Unique => Types::ARRAY,
            Self::WrittenWhole => Types::INTEGER,
            _ => Types::ALL,
        }
    }

    fn children(&mut self) -> Vec<&mut Literal> {
        match self {
            Self::All(parts) | Self::ExactlyOne(parts) => parts.iter_mut().collect(),
            Self::Link(one, _)
            | Self::Member(_, one)
            | Self::Item(_, one)
            | Self::AtLeast(_, one)
            | Self::ItemsFrom(_, one) => vec![one],
            Self::Members(keys, values) => vec![keys, values],
            _ => Vec::new(),
        }
    }

    fn mapped(&self, map: impl Fn(Literal) -> Literal) -> Self {
        let mut term = self.clone();
        term.children().into_iter().for_each(|child| *child = map(*child));
        if let Self::All(parts) | Self::ExactlyOne(parts) = &mut term {
            parts.sort_unstable();
        }
        term
    }
}

/// What is known of a term that cannot be analysed.
pub struct Opaque<'s> {
    /// Names it, and its place.
    pub what: String,
    /// The subschema whose verdict is the best guess at it. Without one, it is taken to hold.
    pub owner: Option<(&'s Schema, Id)>,
    /// For a rule, which is asked itself, in the owner's terms.
    pub rule: Option<Arc<Rule>>,
}

/// The store of terms, in which a [`Literal`] is an index and a sign.
#[derive(Default)]
pub struct Terms<'s> {
    stored: Vec<Rc<Term>>,
    known: AHashMap<Rc<Term>, Literal>,
    /// The terms that lead to a link.
    recursive: IndexSet<usize, RandomState>,
    /// The members that stand under `properties`.
    declared: AHashSet<(String, Literal)>,
    pub(super) demands: AHashMap<String, Options>,
    pub(super) opaque: AHashMap<String, Opaque<'s>>,
    /// For a pattern, the examples that stood beside it.
    pub(super) samples: AHashMap<String, Vec<String>>,
    /// It is kept here because every part of a search reads terms.
    pub(super) budget: Budget,
}

impl Terms<'_> {
    pub fn new() -> Self {
        let mut terms = Self::default();
        terms.add(Term::All(Vec::new()));
        terms
    }

    /// The term of a literal, whatever its sign.
    pub(super) fn get(&self, literal: Literal) -> Rc<Term> {
        self.budget.spend(1);
        self.stored[literal.index()].clone()
    }

    pub(super) fn add(&mut self, mut term: Term) -> Literal {
        self.budget.spend(5);
        if let Some(known) = self.known.get(&term) {
            return *known;
        }
        if matches!(term, Term::Link(..))
            || term.children().iter().any(|child| self.recursive.contains(&child.index()))
        {
            self.recursive.insert(self.stored.len());
        }
        let (literal, term) = (Literal::TRUE.moved_to(self.stored.len()), Rc::new(term));
        self.stored.push(term.clone());
        self.known.insert(term, literal);
        literal
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        let mut flat = Vec::new();
        for part in parts {
            match &*self.stored[part.index()] {
                Term::All(inner) if part.is_positive() => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        self.budget.spend(flat.len());
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [Literal::FALSE, ..] => Literal::FALSE,
            [only] => only,
            _ => self.add(Term::All(flat)),
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        !self.all(parts.into_iter().map(Not::not))
    }

    pub(super) fn types(&mut self, types: Types) -> Literal {
        match types {
            Types::ALL => Literal::TRUE,
            Types::NONE => Literal::FALSE,
            _ => self.add(Term::Types(types)),
        }
    }

    /// Whether any term tells `1.0` from `1`.
    pub(super) fn minds_spelling(&self) -> bool {
        self.known.contains_key(&Term::WrittenWhole)
    }

    pub fn required(&mut self, key: &str) -> Literal {
        self.add(Term::Required(key.to_owned()))
    }

    /// A member as `properties` has it.
    pub(super) fn declare(&mut self, key: &str, value: Literal) -> Literal {
        self.declared.insert((key.to_owned(), value));
        self.add(Term::Member(key.to_owned(), value))
    }

    /// Whether a member is declared, and not just part of an object in an `enum` or `const`.
    pub(super) fn is_declared(&self, key: &str, value: Literal) -> bool {
        // Merging renames recursive terms, of which a listed value is never one.
        self.recursive.contains(&value.index()) || self.declared.contains(&(key.to_owned(), value))
    }

    /// The value is an object with this key.
    pub(super) fn has(&mut self, key: &str) -> Literal {
        let parts = [self.types(Types::OBJECT), self.required(key)];
        self.all(parts)
    }

    pub(super) fn texts<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) -> Literal {
        self.scalars(texts.into_iter().map(|text| Scalar::Text(text.to_owned())).collect())
    }

    fn scalars(&mut self, mut scalars: Vec<Scalar>) -> Literal {
        self.budget.spend(10 * scalars.len());
        scalars.sort();
        scalars.dedup();
        if scalars.is_empty() { Literal::FALSE } else { self.add(Term::Values(scalars)) }
    }

    /// The value is one of these. Absent if one has a number that is too long.
    pub fn one_of_values(&mut self, values: &[Value]) -> Option<Literal> {
        let (mut scalars, mut choices) = (Vec::new(), Vec::new());
        for value in values {
            let (mut parts, of) = (Vec::new(), Types::of_value(value));
            let size = match value {
                Value::Array(items) => items.len(),
                Value::Object(members) => members.len(),
                scalar => {
                    scalars.push(Scalar::of(scalar)?);
                    continue;
                }
            };
            for (index, item) in value.as_array().into_iter().flatten().enumerate() {
                parts.push(Term::Item(index, self.one_of_values(std::slice::from_ref(item))?));
            }
            for (key, member) in value.as_object().into_iter().flatten() {
                parts.extend([
                    Term::Required(key.clone()),
                    Term::Member(key.clone(), self.one_of_values(std::slice::from_ref(member))?),
                ]);
            }
            parts.extend([Ordering::Less, Ordering::Greater].map(|side| Term::Size {
                of,
                limit: size as u64,
                side,
            }));
            let parts: Vec<_> =
                parts.into_iter().chain([Term::Types(of)]).map(|part| self.add(part)).collect();
            choices.push(self.all(parts));
        }
        choices.push(self.scalars(scalars));
        Some(self.any(choices))
    }

    /// A link, whose target is given later with [`Terms::close_link`].
    pub(super) fn open_link(&mut self) -> Literal {
        self.add(Term::Link(Literal::TRUE, self.stored.len()))
    }

    pub(super) fn close_link(&mut self, link: Literal, target: Literal) {
        self.stored[link.index()] = Rc::new(Term::Link(target, 0));
    }

    /// Merges the recursive terms that unfold alike, and gives what each literal has become.
    pub(super) fn merge_recursive(&mut self) -> impl Fn(Literal) -> Literal + use<> {
        // Each term's class is named by its first member. All start in one class, and are split.
        let mut classes: Vec<usize> = (0..self.stored.len()).collect();
        self.recursive.iter().for_each(|&index| classes[index] = self.recursive[0]);
        let is_stable = (0..MERGE_ROUNDS).any(|_| {
            let (mut first_members, before) = (AHashMap::new(), classes.clone());
            for &index in &self.recursive {
                let shape =
                    self.stored[index].mapped(|child| child.moved_to(before[child.index()]));
                classes[index] = *first_members.entry((before[index], shape)).or_insert(index);
            }
            classes == before
        });
        if !is_stable {
            classes = (0..self.stored.len()).collect();
        }
        let merged = move |literal: Literal| literal.moved_to(classes[literal.index()]);
        self.recursive
            .iter()
            .for_each(|&index| self.stored[index] = Rc::new(self.stored[index].mapped(&merged)));
        merged
    }
}
