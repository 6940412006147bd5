//! The codes of diagnostics, each with its default severity.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::wording;

/// An error makes the exit code 1, and a warning does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        /// Names a kind of diagnostic. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error,
    Encoding "encoding" Error,
    Limit "limit" Error,
    DuplicateKey "duplicate-key" Error,
    WrongType "wrong-type" Error,
    WrongValue "wrong-value" Error,
    MissingKey "missing-key" Error,
    UnknownKey "unknown-key" Error,
    BadKey "bad-key" Error,
    TooFewKeys "too-few-keys" Error,
    TooManyKeys "too-many-keys" Error,
    DuplicateItem "duplicate-item" Error,
    MissingItem "missing-item" Error,
    ExtraItem "extra-item" Error,
    TooFewItems "too-few-items" Error,
    TooManyItems "too-many-items" Error,
    TooSmall "too-small" Error,
    TooLarge "too-large" Error,
    NotMultiple "not-multiple" Error,
    TooShort "too-short" Error,
    TooLong "too-long" Error,
    PatternMismatch "pattern-mismatch" Error,
    BadFormat "bad-format" Error,
    BadContent "bad-content" Error,
    Forbidden "forbidden" Error,
    NoMatch "no-match" Error,
    SeveralMatches "several-matches" Error,
    FailedRule "failed-rule" Error,
    SimilarKey "similar-key" Warning,
    Deprecated "deprecated" Warning,
    AmbiguousValue "ambiguous-value" Error,
    UnsafeFix "unsafe-fix" Error,
    Unrepresentable "unrepresentable" Error,
    Unformatted "unformatted" Error,
    DroppedComment "dropped-comment" Warning,
    AmbiguousNumber "ambiguous-number" Warning,
    InvisibleCharacter "invisible-character" Warning,
    SkippedRow "skipped-row" Warning,
    AmbiguousTable "ambiguous-table" Warning,
    LossyTable "lossy-table" Warning,
    HardLink "hard-link" Warning,
    DuplicateId "duplicate-id" Error,
    DanglingReference "dangling-reference" Error,
    Unsorted "unsorted" Error,
    UnexpectedlyValid "unexpectedly-valid" Error,
    UnusedConfig "unused-config" Warning,
    MisspeltKeyword "misspelt-keyword" Warning,
    IgnoredKeyword "ignored-keyword" Warning,
    BadDefault "bad-default" Warning,
    BadExample "bad-example" Warning,
    Unsatisfiable "unsatisfiable" Warning,
    CachedSchema "cached-schema" Warning,
    NoSchema "no-schema" Error,
    SchemaNotFetched "schema-not-fetched" Warning,
    EmptySchema "empty-schema" Warning,
    BadSchema "bad-schema" Error,
    BadModel "bad-model" Error,
    UnknownRole "unknown-role" Warning,
    Breaking "breaking" Error,
    FailedStep "failed-step" Error,
    Stale "stale" Error,
    BadConfig "bad-config" Error,
    NoFiles "no-files" Error,
    Io "io" Error,
    Usage "usage" Error,
}

impl FromStr for Code {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|code| code.name() == name).ok_or_else(|| {
            let hint = wording::did_you_mean(name, Self::ALL.iter().map(|code| code.name()));
            let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
            format!("there is no diagnostic code {}{hint}", wording::name(name))
        })
    }
}
