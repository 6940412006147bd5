//! The comparison as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Review;
use crate::{
    compare::{Change, Direction, Verdict},
    document::Place,
    report::json::{printable, write_diagnostics, write_list},
};

pub fn write(review: &Review<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{\n  \"equivalent\": {},", json!(review.comparison.is_equivalent()))?;
    for direction in Direction::BOTH {
        let verdict = verdict(review.comparison.verdict(direction));
        writeln!(out, "  \"{}\": {},", direction.name(), printable(&verdict)?)?;
    }
    writeln!(out, "  \"bump\": \"{}\",", review.bump().name())?;

    write!(out, "  \"changes\": ")?;
    write_list(review.ranked_changes().into_iter().map(change), "  ", out)?;
    if let Some(impact) = review.impact {
        write!(out, ",\n  \"diagnostics\": ")?;
        write_diagnostics(impact.outcome.diagnostics(), out)?;
    }
    writeln!(out, "\n}}")
}

pub fn verdict(verdict: &Verdict) -> Value {
    match verdict {
        Verdict::Unknown(reason) => {
            json!({"verdict": verdict.name(), "reason": reason})
        }
        Verdict::Breaking(witness) | Verdict::Conditional(witness) => {
            json!({"verdict": verdict.name(), "witness": witness})
        }
        Verdict::Compatible => json!({"verdict": verdict.name()}),
    }
}

pub fn change(change: &Change) -> Value {
    let place = |place: &Place| {
        let position = place.source.locator().position(place.span.start as usize);
        json!({"file": place.source.name, "line": position.line, "column": position.column})
    };
    let mut fields = json!({
        "kind": change.kind.name(),
        "path": change.path,
        "message": change.message,
        "breaks": change.breaks.iter().map(|direction| direction.name()).collect::<Vec<_>>(),
        "old": change.old.as_ref().map(place),
        "new": change.new.as_ref().map(place),
    });
    if let Some(key) = &change.renamed_to {
        fields["renamedTo"] = key.as_str().into();
    }
    fields
}
