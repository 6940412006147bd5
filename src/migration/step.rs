//! The steps of a migration, as they are written on the command line.

use std::{
    fmt,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use crate::{
    diagnostic::{Code, Finding, Span, wording},
    document::{Format, pointer},
    expression::EvalError,
    rules::Context,
    workspace::config::{Formula, Selected, Selector},
};

/// The flag that a step was given with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Move,
    Set,
    Default,
    Drop,
}

impl StepKind {
    pub fn flag(self) -> &'static str {
        match self {
            Self::Move => "move",
            Self::Set => "set",
            Self::Default => "default",
            Self::Drop => "drop",
        }
    }
}

/// One change that is made to every document.
pub struct Step {
    pub kind: StepKind,
    written: String,
    /// The members that it works on.
    pub(super) members: Pattern,
    pub(super) action: Action,
    has_matched: AtomicBool,
}

/// What a step does to each of its members.
pub(super) enum Action {
    MoveTo(Pattern),
    Write(Formula),
    Drop,
}

/// A pointer to members, in which `*` is every item or member, and `**` any depth.
pub(super) struct Pattern {
    /// The way to the objects that hold them.
    pub holder: Vec<String>,
    pub key: String,
}

pub(super) fn is_wildcard(segment: &str) -> bool {
    matches!(segment, "*" | "**")
}

impl Pattern {
    fn parse(written: &str) -> Result<Self, String> {
        if !written.starts_with('/') {
            let meant = format!("/{}", if written.is_empty() { "key" } else { written });
            return Err(format!("a pointer starts with `/`, as in {}", wording::name(&meant)));
        }
        let written = written.replace("~2", "=");
        let mut holder: Vec<String> = pointer::segments(&written).map(String::from).collect();
        let key = holder.pop().unwrap_or_default();
        if key == "**" {
            return Err("a pointer cannot end with `**`; `/**/*` is every member".to_owned());
        }
        Ok(Self { holder, key })
    }

    pub fn segments(&self) -> impl Iterator<Item = &str> {
        self.holder.iter().chain([&self.key]).map(String::as_str)
    }

    pub fn takes_key(&self, name: &str) -> bool {
        self.key == "*" || self.key == name
    }

    fn count(&self, wildcard: &str) -> usize {
        self.segments().filter(|segment| *segment == wildcard).count()
    }
}

/// Selects the values that the segments lead to.
pub(super) fn selector(segments: &[String]) -> Selector {
    let written = segments.iter().fold(String::new(), |at, segment| pointer::join(&at, segment));
    Selector::new(&written, Span::default())
}

impl Step {
    /// The error is in words.
    pub fn parse(kind: StepKind, written: &str) -> Result<Self, String> {
        let (members, action) = match (kind, written.split_once('=')) {
            (StepKind::Drop, _) => (Pattern::parse(written)?, Action::Drop),
            (StepKind::Move, Some((from, to))) => {
                let (from, to) = (Pattern::parse(from)?, Pattern::parse(to)?);
                check_wildcards(&from, &to)?;
                (from, Action::MoveTo(to))
            }
            (StepKind::Move, None) => return Err("write it like `/old=/new`".to_owned()),
            (_, Some((members, source))) => {
                let formula = Formula::parse(source, Span::default()).map_err(|reason| {
                    format!("this is no valid expression: {reason}; a text needs its own quotes, as in '/unit=\"kg\"'")
                })?;
                (Pattern::parse(members)?, Action::Write(formula))
            }
            (_, None) => return Err("write it like `/key=EXPRESSION`".to_owned()),
        };
        Ok(Self { kind, written: written.to_owned(), members, action, has_matched: false.into() })
    }

    /// Whether it has had anything to work on, in any document so far.
    pub fn has_matched(&self) -> bool {
        self.has_matched.load(Relaxed)
    }

    pub(super) fn note_match(&self) {
        if !self.has_matched() {
            self.has_matched.store(true, Relaxed);
        }
    }

    /// Says why the step cannot be done at a place.
    pub(super) fn failure(&self, span: Span, reason: impl fmt::Display) -> Finding {
        Finding::new(Code::FailedStep, span, format!("`{self}` fails here: {reason}")).fatal()
    }

    /// Says that a move would overwrite the member or cell at `span`.
    pub(super) fn occupied(&self, span: Span, name: &str) -> Finding {
        self.failure(span, format!("{} is there already", wording::name(name)))
            .help("a move overwrites nothing; `--drop` one of the two first")
    }

    /// What the step writes into an object. An optional without a value writes nothing.
    pub(super) fn evaluate<'a>(
        &self,
        formula: &'a Formula,
        context: &Context<'a, '_, '_>,
        holder: Selected<'_, 'a>,
        format: Format,
    ) -> Result<Option<serde_json::Value>, Box<Finding>> {
        // TOML tells the float `2.0` from the integer `2`.
        let keeps_point = format == Format::Toml;
        let value = context.evaluate(formula, holder).and_then(|value| value.to_json(keeps_point));
        if let Some(span) = context.viewer.first_opaque() {
            let reason = "it reads this value, whose YAML tag would be lost";
            return Err(self
                .failure(span, reason)
                .help("`--move` it, or change it by hand")
                .into());
        }
        value.map_err(|error| {
            let reason = match error {
                EvalError::GivenUp => EvalError::OverBudget,
                other => other,
            };
            let reason = wording::shorten(&reason.to_string(), 200);
            self.failure(holder.node.span(), reason).pointer(holder.pointer()).into()
        })
    }
}

fn check_wildcards(from: &Pattern, to: &Pattern) -> Result<(), String> {
    if from.count("**") + to.count("**") > 0 && from.holder != to.holder {
        return Err("with `**`, only the last key can differ, as in `/**/old=/**/new`".to_owned());
    }
    if to.count("*") > from.count("*") {
        return Err("each `*` after the `=` needs one before it".to_owned());
    }
    Ok(())
}

/// As the user wrote it.
impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "--{} {}", self.kind.flag(), wording::shorten(&self.written, 80))
    }
}
