//! Custom rules in CEL. The `cel` crate has neither exact decimals nor a step budget, so each rule
//! is rewritten to call [`operators`] and [`budget`] where it needs them.

mod budget;
mod operators;
mod rewrite;

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ahash::AHashMap;
pub use cel::Value;
use cel::{Context, Env, ExecutionError, IdedExpr};
pub use operators::exact;

use crate::diagnostic::wording;

/// Parsing and evaluating recurse with the rule.
const LONGEST_RULE: usize = 4000;

#[derive(Debug)]
pub struct Rule {
    pub source: String,
    /// The fields of `self` that it names.
    pub fields: Vec<String>,
    expression: IdedExpr,
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Holds,
    Fails,
    /// Holds the reason.
    CannotBeEvaluated(String),
    OverBudget,
}

static ENVIRONMENT: LazyLock<Arc<Env>> = LazyLock::new(|| {
    let mut environment = Env::stdlib();
    // An extension is refused only if it clashes with the standard library, which a test rules out.
    _ = environment.add_extension(cel::extensions::strings);
    _ = environment.add_extension(cel::extensions::math);
    Arc::new(environment)
});

thread_local! {
    static CONTEXT: Context<'static, 'static> = {
        let mut context = Context::with_env(ENVIRONMENT.clone());
        budget::install(&mut context);
        operators::install(&mut context);
        context
    };
}

impl Rule {
    /// Parsing is slow, and options are read several times, so each text is parsed once.
    pub fn parse(source: &str) -> Result<Arc<Self>, String> {
        type Parsed = Result<Arc<Rule>, String>;
        static PARSED: LazyLock<Mutex<AHashMap<String, Parsed>>> = LazyLock::new(Mutex::default);
        let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
        parsed
            .entry(source.to_owned())
            .or_insert_with(|| Self::parse_anew(source).map(Arc::new))
            .clone()
    }

    fn parse_anew(source: &str) -> Result<Self, String> {
        if source.len() > LONGEST_RULE {
            return Err(format!("it is longer than the limit of {LONGEST_RULE} bytes"));
        }
        let mut expression = ENVIRONMENT.parser().parse(source).map_err(|errors| {
            let first = errors.errors.first().map(|error| {
                (error.pos.1, error.msg.split(" expecting").next().unwrap_or_default())
            });
            let (column, reason) = first.unwrap_or_default();
            format!(
                "at character {column}: {}",
                wording::shorten(reason.trim_start_matches("Syntax error: "), 120)
            )
        })?;
        let fields = rewrite::prepare(&mut expression)?;
        Ok(Self { source: source.to_owned(), fields, expression })
    }

    pub fn evaluate(&self, value: &Value) -> Verdict {
        budget::renew(value);
        let result = CONTEXT.with(|root| {
            let mut scope = root.new_inner_scope();
            scope.add_variable_from_value("self", value.clone());
            scope.resolve(&self.expression)
        });
        match result {
            _ if budget::is_spent() => Verdict::OverBudget,
            Ok(Value::Bool(true)) => Verdict::Holds,
            Ok(Value::Bool(false)) => Verdict::Fails,
            Ok(other) => Verdict::CannotBeEvaluated(format!(
                "it gives a {}, not true or false",
                other.type_of()
            )),
            Err(ExecutionError::NoSuchKey(key)) => Verdict::CannotBeEvaluated(format!(
                "{} is absent; guard an optional key with `has()`",
                wording::name(&key)
            )),
            Err(error) => Verdict::CannotBeEvaluated(wording::shorten(&error.to_string(), 160)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate(source: &str) -> Verdict {
        let value = Value::List(Arc::new(["0.1", "0.2", "0.30"].map(exact).to_vec()));
        Rule::parse(source).unwrap().evaluate(&value)
    }

    #[test]
    fn decimals_are_exact_and_mix_with_other_numbers() {
        for rule in [
            "self[0] + self[1] == self[2]",
            "self.sum() == 0.6 && self[2] * 10 == 3 && -self[0] < 0 && self[2] % 0.1 == 0",
            "0.3 in self && self.all(x, x / 2 < 1) && self.filter(x, x > 0.1).size() == 2",
            "string(self[2]) == '0.30' && math.ceil(self[0]) == 1.0 && int(self[0]) == 0",
            "'a,B'.lowerAscii().split(',')[1] + 'c' == 'bc' && 7 / 2 == 3 && 1 + 0.5 == 1.5",
            "self.exists_one(x, x == 0.2) && [1, 2].sum() == 3",
        ] {
            assert_eq!(evaluate(rule), Verdict::Holds, "{rule}");
        }
        assert!(matches!(evaluate("self[0] / 0 > 1"), Verdict::CannotBeEvaluated(_)));
    }

    #[test]
    fn loops_and_growth_run_out_of_steps() {
        let nested = (0..20).fold("true".to_owned(), |inner, _| format!("self.all(x, {inner})"));
        assert_eq!(evaluate(&nested), Verdict::OverBudget);
        assert_eq!(
            evaluate(&format!("['x']{}.size() > 0", ".map(s, s + s)".repeat(40))),
            Verdict::OverBudget
        );
    }

    #[test]
    fn typos_are_found_before_any_value_is() {
        for (rule, said) in [
            ("self >", "at character"),
            ("slef > 1", "`slef`"),
            ("self.sise() > 1", "`sise`"),
            ("len(self) > 1", "`len`"),
        ] {
            assert!(Rule::parse(rule).unwrap_err().contains(said), "{rule}");
        }
    }
}
