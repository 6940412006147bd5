//! The comparisons of several schemas, put together.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{
    ComparisonFormat, Review, data_summary, full, github, json as one, markdown, path_of, sentence,
};
use crate::{
    compare::{Change, Direction, Verdict},
    diagnostic::wording,
    jobs::schema_diff::{Diff, Pair, Status},
    report::{
        self, Human,
        json::{printable, write_diagnostics, write_list},
    },
};

/// A job's result, with a [`Review`] for each of its pairs.
pub struct Overview<'a> {
    pub diff: &'a Diff,
    pub reviews: Vec<Review<'a>>,
}

impl<'a> Overview<'a> {
    pub fn write(
        &self,
        format: ComparisonFormat,
        human: Human,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match format {
            ComparisonFormat::Json => return self.json(out),
            ComparisonFormat::Full => self.full(human, out)?,
            ComparisonFormat::Markdown => self.markdown(human.limit, out)?,
            ComparisonFormat::Github => self.github(out)?,
        }
        // The schemas that could not be loaded may hold any change.
        if !self.diff.outcome.failures.is_empty() {
            return Ok(());
        }
        let gap = if format == ComparisonFormat::Markdown { "\n" } else { "" };
        writeln!(out, "{}{gap}", self.summary())?;
        let scope = if self.diff.not_compared.is_empty() { "" } else { ", for what was compared" };
        writeln!(out, "Suggested version bump: {}{scope}", self.diff.bump().name())
    }

    fn with(&self, status: Status) -> impl Iterator<Item = (&Pair, &Review<'a>)> {
        self.diff.pairs.iter().zip(&self.reviews).filter(move |(pair, _)| pair.status() == status)
    }

    /// The change of each schema that came or went, with the schema's name for a path.
    fn lone_schemas(&self, status: Status) -> Vec<Change> {
        let named = |(pair, _): (&Pair, _)| {
            Some(Change { path: pair.name.clone(), ..pair.comparison.changes.first()?.clone() })
        };
        self.with(status).filter_map(named).collect()
    }

    /// What is listed in a line each, under its heading.
    fn sections(&self) -> Vec<(&'static str, Vec<Change>)> {
        let mut sections = vec![
            ("Removed, which is breaking", self.lone_schemas(Status::Removed)),
            ("Added", self.lone_schemas(Status::Added)),
            ("Not compared", self.diff.not_compared.clone()),
        ];
        sections.retain(|(_, changes)| !changes.is_empty());
        sections
    }

    fn summary(&self) -> String {
        let (all, unchanged) = (self.diff.pairs.len(), self.with(Status::Unchanged).count());
        let schemas = wording::count(all, "schema");
        if all == unchanged && self.diff.not_compared.is_empty() && !self.diff.may_differ {
            return format!("No changes in {schemas}.");
        }
        let counts = Status::ALL.into_iter().filter_map(|status| {
            let count = self.with(status).count();
            (count > 0).then(|| format!("{count} {}", status.name()))
        });
        match counts.collect::<Vec<_>>().join(", ").as_str() {
            "" => "There are no schemas to compare.".to_owned(),
            counts => format!("Compared {schemas}: {counts}."),
        }
    }

    fn full(&self, human: Human, out: &mut dyn Write) -> io::Result<()> {
        for (_, review) in self.with(Status::Changed) {
            full::write(review, human, out)?;
        }
        for (heading, changes) in self.sections() {
            writeln!(out, "{}", human.paint.bold(format!("{heading}:")))?;
            for change in changes {
                writeln!(out, "  {}", sentence(&change))?;
            }
            writeln!(out)?;
        }
        if let Some(impact) = &self.diff.impact {
            full::write_impact(impact, human, out)?;
        }
        Ok(())
    }

    fn markdown(&self, limit: usize, out: &mut dyn Write) -> io::Result<()> {
        for (_, review) in self.with(Status::Changed) {
            markdown::write(review, limit, out)?;
            writeln!(out)?;
        }
        for (heading, changes) in self.sections() {
            writeln!(out, "### {heading}\n")?;
            for change in changes {
                let line = format!("{}: {}", path_of(&change), change.message.replace('`', ""));
                writeln!(out, "- {}", markdown::code(&line))?;
            }
            writeln!(out)?;
        }
        if let Some(impact) = &self.diff.impact {
            markdown::write_impact(impact, limit, out)?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn github(&self, out: &mut dyn Write) -> io::Result<()> {
        for (_, review) in self.with(Status::Changed) {
            github::write(review, out)?;
        }
        for ((pair, _), change) in
            self.with(Status::Removed).zip(self.lone_schemas(Status::Removed))
        {
            github::annotate(
                &change,
                if pair.passes { "warning" } else { "error" },
                "breaking",
                out,
            )?;
        }
        for change in self.lone_schemas(Status::Added).iter().chain(&self.diff.not_compared) {
            github::annotate(change, "notice", change.kind.name(), out)?;
        }
        if let Some(impact) = &self.diff.impact {
            report::github::write(impact.outcome.diagnostics(), out)?;
            writeln!(out, "{}", data_summary(impact))?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let pairs = &self.diff.pairs;
        let equivalents: Vec<_> = pairs.iter().map(Pair::is_equivalent).collect();
        let breaks_data = self.diff.impact.as_ref().is_some_and(|impact| impact.broken > 0);
        let equivalent = if breaks_data || equivalents.contains(&Some(false)) {
            Some(false)
        } else if equivalents.contains(&None) {
            None
        } else {
            Some(true)
        };
        writeln!(out, "{{\n  \"equivalent\": {},", json!(equivalent))?;
        for direction in Direction::BOTH {
            writeln!(out, "  \"{}\": {},", direction.name(), printable(&self.worst(direction))?)?;
        }
        write!(out, "  \"bump\": \"{}\",\n  \"changes\": ", self.diff.bump().name())?;
        let mut changes = Vec::new();
        for (pair, review) in pairs.iter().zip(&self.reviews) {
            for change in &pair.comparison.changes {
                let mut fields = one::change(change);
                fields["schema"] = pair.name.as_str().into();
                changes.push((review.rank(change), fields));
            }
        }
        changes.sort_by_key(|(rank, _)| *rank);
        let outside = self.diff.not_compared.iter().map(one::change);
        write_list(changes.into_iter().map(|(_, fields)| fields).chain(outside), "  ", out)?;
        write!(out, ",\n  \"comparisons\": ")?;
        write_list(
            pairs.iter().zip(&self.reviews).map(|(pair, review)| entry(pair, review)),
            "  ",
            out,
        )?;
        if let Some(impact) = &self.diff.impact {
            write!(out, ",\n  \"diagnostics\": ")?;
            write_diagnostics(impact.outcome.diagnostics(), out)?;
        }
        writeln!(out, "\n}}")
    }

    /// The first of the worst verdicts, with the name of its schema.
    fn worst(&self, direction: Direction) -> Value {
        let gravity = |pair: &&Pair| match pair.verdict(direction) {
            Some(Verdict::Compatible) => 0,
            Some(Verdict::Conditional(_)) => 1,
            Some(Verdict::Unknown(_)) => 2,
            None => 3,
            Some(Verdict::Breaking(_)) => 4,
        };
        let worst = self.diff.pairs.iter().rev().max_by_key(gravity).filter(|own| gravity(own) > 0);
        if direction == Direction::Backward
            && worst.is_none_or(|pair| gravity(&pair) < 3)
            && let Some(document) = self.diff.impact.as_ref().and_then(|impact| impact.witness())
        {
            return one::verdict(&Verdict::Breaking(document));
        }
        let Some(pair) = worst else { return one::verdict(&Verdict::Compatible) };
        let mut fields = verdict(pair, direction);
        fields["schema"] = pair.name.as_str().into();
        fields
    }
}

fn verdict(pair: &Pair, direction: Direction) -> Value {
    pair.verdict(direction).map_or(json!({"verdict": "breaking"}), one::verdict)
}

fn entry(pair: &Pair, review: &Review<'_>) -> Value {
    json!({
        "name": pair.name,
        "status": pair.status().name(),
        "equivalent": pair.is_equivalent(),
        "backward": verdict(pair, Direction::Backward),
        "forward": verdict(pair, Direction::Forward),
        "bump": pair.bump().name(),
        "changes": review.ranked_changes().into_iter().map(one::change).collect::<Vec<_>>(),
    })
}
