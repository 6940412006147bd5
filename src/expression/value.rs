//! The values of expressions.

use std::{ops::Deref, sync::Arc};

use chrono::{DateTime, TimeDelta, Utc};
use smallvec::SmallVec;

use super::{
    budget::Budget,
    error::{EvalError, Result},
    number::Number,
    view::{Scalar, View},
};
use crate::document::Kind;

pub const TIMESTAMP_TYPE: &str = "google.protobuf.Timestamp";
pub const DURATION_TYPE: &str = "google.protobuf.Duration";
pub const TYPE_NAMES: [&str; 13] = [
    "bool",
    "bytes",
    "double",
    "int",
    "list",
    "map",
    "null_type",
    "optional_type",
    "string",
    "type",
    "uint",
    TIMESTAMP_TYPE,
    DURATION_TYPE,
];

/// A CEL value. It borrows from documents and from its expression, so a clone is cheap.
#[derive(Clone)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(Number),
    String(Text<'a>),
    Bytes(Arc<[u8]>),
    Timestamp(DateTime<Utc>),
    Duration(TimeDelta),
    /// Holds one of [`TYPE_NAMES`].
    Type(&'static str),
    Optional(Option<Arc<Value<'a>>>),
    List(List<'a>),
    Map(Map<'a>),
}

/// Takes the values of its arguments, of which a method's receiver is the first.
pub type Function = for<'a> fn(&[Value<'a>], &Budget) -> Result<Value<'a>>;

/// A function that the caller of an expression supplies. It takes the values of its arguments.
pub type Supplied<'f, 'a> = &'f dyn Fn(&[Value<'a>]) -> Result<Value<'a>>;

/// The characters of a string.
#[derive(Clone)]
pub enum Text<'a> {
    Borrowed(&'a str),
    Shared(Arc<str>),
}

/// The items of a list.
#[derive(Clone)]
pub enum List<'a> {
    View(View<'a>),
    Built(Arc<Vec<Value<'a>>>),
    Set(Arc<Set<'a>>),
}

/// The entries of a map, in the order in which they were written.
#[derive(Clone)]
pub enum Map<'a> {
    View(View<'a>),
    Built(Arc<Entries<'a>>),
}

/// Distinct values in the order of their arrival. Finding one is one look-up.
#[derive(Default)]
pub struct Set<'a> {
    pub(super) items: Vec<Value<'a>>,
    /// The positions in `items` for each hash. Absent while the items are few.
    pub(super) positions: Option<ahash::AHashMap<u64, SmallVec<[usize; 1]>>>,
}

/// The keys of a map, and the value of each at the same position.
#[derive(Default)]
pub struct Entries<'a> {
    pub(super) keys: Set<'a>,
    pub(super) values: Vec<Value<'a>>,
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Self::Borrowed(text) => text,
            Self::Shared(text) => text,
        }
    }
}

/// Converts a scalar. An array or an object stays a view.
impl<'a> From<View<'a>> for Value<'a> {
    fn from(view: View<'a>) -> Self {
        let node = view.node;
        let scalar = match node.kind() {
            Kind::Null => return Self::Null,
            Kind::Boolean => return Self::Bool(node.as_bool() == Some(true)),
            Kind::Array => return Self::List(List::View(view)),
            Kind::Object => return Self::Map(Map::View(view)),
            Kind::Number | Kind::String => view.scalar(),
        };
        let text = node.text();
        match scalar {
            Scalar::Timestamp(timestamp) => Self::Timestamp(timestamp),
            Scalar::Duration(duration) => Self::Duration(duration),
            Scalar::Plain if node.kind() == Kind::String => Self::from(text),
            Scalar::Plain if let Ok(integer) = text.parse::<i64>() => Self::from(integer),
            Scalar::Plain | Scalar::Double => {
                Number::parse_double(text).map_or(Self::from(text), Self::Number)
            }
        }
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::String(Text::Borrowed(text))
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::String(Text::Shared(text.into()))
    }
}

impl From<i64> for Value<'_> {
    fn from(integer: i64) -> Self {
        Self::Number(Number::Int(integer))
    }
}

impl<'a> From<Vec<Value<'a>>> for Value<'a> {
    fn from(items: Vec<Value<'a>>) -> Self {
        Self::List(List::Built(Arc::new(items)))
    }
}

impl<'a> Value<'a> {
    /// Converts a view, at the price of doing so.
    pub(super) fn read(view: View<'a>, budget: &Budget) -> Result<Self> {
        view.note_read();
        let value = Self::from(view);
        budget.spend(match &value {
            Self::Number(number) => 3 + 2 * number.cost(),
            Self::Timestamp(_) | Self::Duration(_) => 10,
            _ => 3,
        })?;
        Ok(value)
    }

    pub(super) fn optional(value: Option<Self>) -> Self {
        Self::Optional(value.map(Arc::new))
    }

    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "null_type",
            Self::Bool(_) => "bool",
            Self::Number(Number::Int(_)) => "int",
            Self::Number(Number::UInt(_)) => "uint",
            Self::Number(_) => "double",
            Self::String(_) => "string",
            Self::Bytes(_) => "bytes",
            Self::Timestamp(_) => TIMESTAMP_TYPE,
            Self::Duration(_) => DURATION_TYPE,
            Self::Type(_) => "type",
            Self::Optional(_) => "optional_type",
            Self::List(_) => "list",
            Self::Map(_) => "map",
        }
    }

    /// The type as a message names it.
    pub(super) fn described(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Bytes(_) => "bytes".to_owned(),
            Self::Number(Number::Int(_)) => "an int".to_owned(),
            Self::Timestamp(_) => "a timestamp".to_owned(),
            Self::Duration(_) => "a duration".to_owned(),
            Self::Optional(_) => "an optional".to_owned(),
            _ => format!("a {}", self.type_name()),
        }
    }

    pub fn as_bool(&self) -> Result<bool> {
        match self {
            Self::Bool(truth) => Ok(*truth),
            _ => {
                Err(EvalError::invalid(format!("it gives {}, not true or false", self.described())))
            }
        }
    }

    pub(super) fn as_int(&self) -> Result<i64> {
        match self {
            Self::Number(Number::Int(integer)) => Ok(*integer),
            _ => Err(EvalError::NoOverload),
        }
    }

    /// The keys, values and runs of 16 bytes of a document's value, told without a walk.
    pub(super) fn parts(&self) -> usize {
        match self {
            Self::List(List::View(view)) | Self::Map(Map::View(view)) => {
                view.node.descendants().len() + view.node.span().range().len() / 16
            }
            Self::String(text) => 1 + text.len() / 16,
            _ => 1,
        }
    }
}

impl<'a> List<'a> {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::View(view) => view.node.len(),
            _ => self.built().len(),
        }
    }

    pub(super) fn get(&self, index: usize, budget: &Budget) -> Result<Option<Value<'a>>> {
        let Self::View(view) = self else { return Ok(self.built().get(index).cloned()) };
        view.item(index, budget)?.map(|item| Value::read(item, budget)).transpose()
    }

    /// Each item takes its steps when it is reached.
    pub(super) fn iter(&self, budget: &Budget) -> impl Iterator<Item = Result<Value<'a>>> {
        let view = if let Self::View(view) = self { Some(*view) } else { None };
        let viewed = view.into_iter().flat_map(View::items).map(|item| Value::read(item, budget));
        viewed.chain(self.built().iter().map(|item| budget.spend(1).map(|()| item.clone())))
    }

    pub(super) fn to_vec(&self, budget: &Budget) -> Result<Vec<Value<'a>>> {
        budget.build_items(self.len())?;
        self.iter(budget).collect()
    }

    fn built(&self) -> &[Value<'a>] {
        match self {
            Self::View(_) => &[],
            Self::Built(items) => items,
            Self::Set(set) => &set.items,
        }
    }
}

/// Values that take their steps when they are reached.
pub type Walk<'w, T> = Box<dyn Iterator<Item = Result<T>> + 'w>;

impl<'a> Map<'a> {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::View(view) => view.node.len(),
            Self::Built(entries) => entries.values.len(),
        }
    }

    pub(super) fn keys<'w>(&'w self, budget: &'w Budget) -> Walk<'w, Value<'a>> {
        let paid = |key| budget.spend(1).map(|()| key);
        match self {
            Self::View(view) => {
                Box::new(view.node.members().map(|member| member.name().into()).map(paid))
            }
            Self::Built(entries) => Box::new(entries.keys.items.iter().cloned().map(paid)),
        }
    }

    pub(super) fn entries<'w>(&'w self, budget: &'w Budget) -> Walk<'w, (Value<'a>, Value<'a>)> {
        match self {
            Self::View(view) => Box::new(view.node.members().map(|member| {
                budget.read_text(member.name().len())?;
                Ok((member.name().into(), Value::read(view.of_member(member), budget)?))
            })),
            Self::Built(entries) => {
                let pairs = self.keys(budget).zip(&entries.values);
                Box::new(pairs.map(|(key, value)| Ok((key?, value.clone()))))
            }
        }
    }
}
