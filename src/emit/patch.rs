//! Unified diffs that `git apply` takes, built line by line so that a stream needs no second copy.

use std::{
    collections::VecDeque,
    fmt::Write,
    time::{Duration, Instant},
};

use similar::{Algorithm, DiffTag};

const CONTEXT: usize = 3;
/// After this, the rest of a file counts as replaced: a longer patch, but as right.
const PATIENCE: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct Patch {
    hunks: String,
    /// The lines of the old and of the new text so far.
    lines: [usize; 2],
    open: Option<Hunk>,
    /// The unchanged lines since the last change, as far as they may be needed.
    unchanged: VecDeque<String>,
}

struct Hunk {
    /// The lines before it.
    start: [usize; 2],
    body: String,
}

impl Patch {
    /// Adds the next part of both texts.
    pub fn compare(&mut self, old: &str, new: &str) {
        let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
        for step in similar::capture_diff_slices_deadline(
            Algorithm::Myers,
            &old,
            &new,
            Some(Instant::now() + PATIENCE),
        ) {
            match step.as_tag_tuple() {
                (DiffTag::Equal, same, _) => old[same].iter().for_each(|line| self.keep(line)),
                (_, removed, added) => self.replace(&old[removed], &new[added]),
            }
        }
    }

    /// As [`Patch::compare`], where each old line that is not blank became one new line.
    pub fn compare_records(&mut self, old: &str, new: &str) {
        let mut new = new.split_inclusive('\n');
        for line in old.split_inclusive('\n') {
            match (!line.trim_ascii().is_empty()).then(|| new.next()).flatten() {
                Some(same) if same == line => self.keep(line),
                other => self.replace(&[line], other.as_slice()),
            }
        }
    }

    fn keep(&mut self, line: &str) {
        self.lines = self.lines.map(|count| count + 1);
        self.unchanged.push_back(line.to_owned());
        if self.unchanged.len() > 2 * CONTEXT {
            self.close();
        }
        while self.open.is_none() && self.unchanged.len() > CONTEXT {
            self.unchanged.pop_front();
        }
    }

    fn replace(&mut self, removed: &[&str], added: &[&str]) {
        let start = self.lines.map(|count| count - self.unchanged.len());
        let body = &mut self.open.get_or_insert(Hunk { start, body: String::new() }).body;
        self.unchanged.drain(..).for_each(|line| push_line(body, ' ', &line));
        removed.iter().for_each(|line| push_line(body, '-', line));
        added.iter().for_each(|line| push_line(body, '+', line));
        self.lines = [self.lines[0] + removed.len(), self.lines[1] + added.len()];
    }

    fn close(&mut self) {
        let Some(Hunk { start, mut body }) = self.open.take() else { return };
        self.unchanged
            .drain(..CONTEXT.min(self.unchanged.len()))
            .for_each(|line| push_line(&mut body, ' ', &line));
        let [old, new] = [0, 1].map(|side| {
            let length = self.lines[side] - self.unchanged.len() - start[side];
            format!("{},{length}", start[side] + usize::from(length > 0))
        });
        _ = write!(self.hunks, "@@ -{old} +{new} @@\n{body}");
    }

    /// The whole patch, which is empty if nothing changed.
    pub fn finish(mut self, old_name: &str, new_name: &str) -> String {
        self.close();
        if !self.hunks.is_empty() {
            self.hunks
                .insert_str(0, &format!("--- {}\n+++ {}\n", quoted(old_name), quoted(new_name)));
        }
        self.hunks
    }
}

fn push_line(body: &mut String, sign: char, line: &str) {
    body.push(sign);
    body.extend([line, if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" }]);
}

/// A name as git reads it: in quotes if it has special characters, and ended by a tab if spaces.
fn quoted(name: &str) -> String {
    if !name.contains(|c: char| c.is_control() || c == '"' || c == '\\') {
        return format!("{name}{}", if name.contains(' ') { "\t" } else { "" });
    }
    let escape = |byte: u8| match byte {
        b' '..=b'~' if byte != b'"' && byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", name.bytes().map(escape).collect::<String>())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Applies a patch strictly by its line numbers.
    fn applied(old: &str, patch: &str) -> String {
        let (old, mut new, mut at) =
            (old.split_inclusive('\n').collect::<Vec<_>>(), String::new(), 0);
        for line in patch.split_inclusive('\n').skip(2) {
            let (sign, text) = line.split_at(1);
            if sign == "@" {
                let start = text[3..]
                    .split(',')
                    .next()
                    .unwrap()
                    .parse::<usize>()
                    .unwrap()
                    .saturating_sub(1);
                new.extend(old[std::mem::replace(&mut at, start)..start].iter().copied());
            }
            if " -".contains(sign) {
                assert_eq!(old[at], text);
                at += 1;
            }
            new.push_str(if " +".contains(sign) { text } else { "" });
        }
        new + &old[at..].concat()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn a_patch_turns_the_old_text_into_the_new(old in "((a\n){1,9}|b\n){0,6}", new in "((a\n){1,9}|c\n){0,6}") {
            let mut patch = Patch::default();
            patch.compare(&old, &new);
            prop_assert_eq!(applied(&old, &patch.finish("a", "b")), new);
        }
    }
}
