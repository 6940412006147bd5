//! Expressions and rules, as their callers hold them.

use std::{
    fmt,
    sync::{Arc, LazyLock, Mutex, PoisonError},
};

use ahash::AHashMap;

use super::{
    budget::Budget,
    compile::{Compiled, compile},
    error::EvalError,
    evaluate::{culprit, evaluate},
    limiter::Limiter,
    reads::{Read, reads},
    scope::{Names, Scope},
    value::Value,
    view::{Typing, Viewer},
};
use crate::{diagnostic::wording, document::Node};

/// How many parsed rules are kept for the next to ask.
const MOST_KEPT: usize = 2048;

/// A CEL expression, ready to be evaluated many times and on any thread.
pub struct Expression(Compiled);

impl Expression {
    /// A name that is neither CEL's nor among `names` is an error, which is given in words.
    pub fn parse(source: &str, names: Names<'_>) -> Result<Self, String> {
        compile(source, names).map(Self)
    }

    /// Whether it names the variable in this slot.
    pub fn uses(&self, slot: usize) -> bool {
        self.0.variables.contains(&slot)
    }

    /// `limited` is a limiter, with the value that the expression is about.
    pub fn evaluate<'a>(
        &'a self,
        scope: Scope<'_, 'a>,
        limited: Option<(&Limiter, Node<'_>)>,
    ) -> Result<Value<'a>, EvalError> {
        let parts = scope.variables.iter().map(Value::parts).max().unwrap_or(0);
        match limited {
            Some((limiter, value)) => {
                limiter.evaluate(value, parts, |budget| evaluate(&self.0.tree, scope, budget))
            }
            None => evaluate(&self.0.tree, scope, &Budget::for_parts(parts)),
        }
    }
}

/// An expression about `self` alone that must be true.
pub struct Rule {
    pub source: String,
    /// The fields of `self` that it names.
    pub fields: Vec<String>,
    expression: Expression,
}

/// What a rule says of one value.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Holds,
    Fails,
    /// Holds the reason.
    CannotBeEvaluated(String),
    OverBudget,
    /// See [`EvalError::GivenUp`].
    GivenUp,
}

impl Rule {
    /// Parsing is slow, and options are read several times, so each text is parsed once.
    pub fn parse(source: &str) -> Result<Arc<Self>, String> {
        type Parsed = Result<Arc<Rule>, String>;
        static PARSED: LazyLock<Mutex<AHashMap<String, Parsed>>> = LazyLock::new(Mutex::default);
        let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
        // In an editor, each keystroke in a rule makes a new text.
        if parsed.len() >= MOST_KEPT {
            parsed.clear();
        }
        parsed.entry(source.to_owned()).or_insert_with(|| Self::parse_anew(source)).clone()
    }

    fn parse_anew(source: &str) -> Result<Arc<Self>, String> {
        let expression = Expression::parse(source, Names { variables: &["self"], functions: &[] })?;
        let fields = expression.0.fields.clone();
        Ok(Arc::new(Self { source: source.to_owned(), fields, expression }))
    }

    /// Equal for rules that differ only in spaces, comments and quotes.
    pub fn shape(&self) -> &str {
        &self.expression.0.shape
    }

    /// The numbers and strings that stand in it.
    pub fn literals(&self) -> &[String] {
        &self.expression.0.literals
    }

    pub fn reads(&self) -> Vec<Read> {
        reads(&self.expression.0.tree)
    }

    /// For a rule that fails: the id of the item inside the value to which that is due.
    pub fn culprit(&self, value: Node<'_>, typing: Option<&dyn Typing>) -> Option<u32> {
        let viewer = Viewer::default();
        let variables = [Value::from(viewer.view(value, typing))];
        let budget = Budget::for_parts(variables[0].parts());
        culprit(&self.expression.0.tree, Scope { variables: &variables, functions: &[] }, &budget)
            .map(Node::id)
    }

    pub fn evaluate(&self, value: Node<'_>, typing: Option<&dyn Typing>) -> Verdict {
        self.evaluate_within(value, typing, None)
    }

    pub fn evaluate_within(
        &self,
        value: Node<'_>,
        typing: Option<&dyn Typing>,
        limiter: Option<&Limiter>,
    ) -> Verdict {
        let viewer = Viewer::default();
        let scope = Scope { variables: &[viewer.view(value, typing).into()], functions: &[] };
        match self
            .expression
            .evaluate(scope, limiter.map(|limiter| (limiter, value)))
            .and_then(|result| result.as_bool())
        {
            Ok(true) => Verdict::Holds,
            Ok(false) => Verdict::Fails,
            Err(EvalError::OverBudget) => Verdict::OverBudget,
            Err(EvalError::GivenUp) => Verdict::GivenUp,
            Err(error) => Verdict::CannotBeEvaluated(wording::printable(wording::shorten(
                &error.to_string(),
                160,
            ))),
        }
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Rule").field(&self.source).finish()
    }
}
