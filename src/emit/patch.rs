//! Unified diffs that `git apply` takes, built line by line so that a stream needs no second copy.

use std::collections::VecDeque;

use ahash::AHashSet;
use similar::{Algorithm, DiffOp, DiffTag};

const CONTEXT: usize = 3;
/// The lines of each text that are compared at once. This bounds the search for each change.
const WINDOW: usize = 32_768;
/// After this many searches, the rest of a file counts as replaced: a longer patch, but as right.
const MOST_SEARCHES: usize = 200_000;

/// The unified diff of one file, as far as its two texts have been compared.
#[derive(Default)]
pub struct Patch {
    hunks: String,
    /// The lines of the old and of the new text so far.
    lines: [usize; 2],
    open: Option<Hunk>,
    /// The unchanged lines since the last change, as far as they may be needed.
    unchanged: VecDeque<String>,
}

/// Changes that are near enough to share one `@@` header.
struct Hunk {
    /// The lines before it.
    start: [usize; 2],
    /// Where its lines start in the patch. The header is put there once they are known.
    offset: usize,
}

impl Patch {
    /// Adds the next part of both texts.
    pub fn compare(&mut self, old: &str, new: &str) {
        self.compare_within(old, new, WINDOW, MOST_SEARCHES);
    }

    fn compare_within(&mut self, mut old: &str, mut new: &str, window: usize, limit: usize) {
        let mut searches = 0;
        loop {
            let [old_lines, new_lines] =
                [old, new].map(|text| lines(text).take(window).collect::<Vec<_>>());
            let is_last = length(&old_lines) == old.len() && length(&new_lines) == new.len();
            if !is_last && searches > limit {
                return self.replace_rest(old, new);
            }
            let mut edits = similar::capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines);
            if is_last {
                return self.add(&edits, &old_lines, &new_lines);
            }
            // Growing would hold two copies at once, and room that is never used costs no memory.
            if self.hunks.capacity() < old.len() + new.len() {
                self.hunks.reserve((old.len() + new.len()) / 8 * 9);
            }
            searches += count_searches(&edits, &old_lines, &new_lines);
            // The changes at the end of a window may have their match just beyond it.
            if let [.., before, last] = edits[..]
                && last.tag() != DiffTag::Equal
                && before.old_range().end.max(before.new_range().end) > window / 2
            {
                edits.pop();
            }
            self.add(&edits, &old_lines, &new_lines);
            old =
                &old[length(&old_lines[..edits.iter().map(|edit| edit.old_range().len()).sum()])..];
            new =
                &new[length(&new_lines[..edits.iter().map(|edit| edit.new_range().len()).sum()])..];
        }
    }

    fn add(&mut self, edits: &[DiffOp], old: &[&str], new: &[&str]) {
        for edit in edits {
            match edit.as_tag_tuple() {
                (DiffTag::Equal, same, _) => old[same].iter().for_each(|line| self.keep(line)),
                (_, removed, added) => {
                    self.replace(old[removed].iter().copied(), new[added].iter().copied())
                }
            }
        }
    }

    /// One change, up to the lines with which both texts end.
    fn replace_rest(&mut self, old: &str, new: &str) {
        let pairs = lines(old).rev().zip(lines(new).rev());
        let common: usize = pairs.take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum();
        let (removed, kept) = old.split_at(old.len() - common);
        let added = &new[..new.len() - common];
        if !removed.is_empty() || !added.is_empty() {
            self.replace(lines(removed), lines(added));
        }
        lines(kept).for_each(|line| self.keep(line));
    }

    /// As [`Patch::compare`], where each old line that is not blank became one new line.
    pub fn compare_records(&mut self, old: &str, new: &str) {
        let mut new = new.split_inclusive('\n');
        for line in old.split_inclusive('\n') {
            match (!line.trim_ascii().is_empty()).then(|| new.next()).flatten() {
                Some(same) if same == line => self.keep(line),
                other => self.replace([line], other),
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

    fn replace<'l>(
        &mut self,
        removed: impl IntoIterator<Item = &'l str>,
        added: impl IntoIterator<Item = &'l str>,
    ) {
        let start = self.lines.map(|count| count - self.unchanged.len());
        self.open.get_or_insert(Hunk { start, offset: self.hunks.len() });
        self.unchanged.drain(..).for_each(|line| push_line(&mut self.hunks, ' ', &line));
        for line in removed {
            push_line(&mut self.hunks, '-', line);
            self.lines[0] += 1;
        }
        for line in added {
            push_line(&mut self.hunks, '+', line);
            self.lines[1] += 1;
        }
    }

    fn close(&mut self) {
        let Some(Hunk { start, offset }) = self.open.take() else { return };
        for line in self.unchanged.drain(..CONTEXT.min(self.unchanged.len())) {
            push_line(&mut self.hunks, ' ', &line);
        }
        let [old, new] = [0, 1].map(|side| {
            let length = self.lines[side] - self.unchanged.len() - start[side];
            format!("{},{length}", start[side] + usize::from(length > 0))
        });
        self.hunks.insert_str(offset, &format!("@@ -{old} +{new} @@\n"));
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

fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split_inclusive('\n')
}

fn length(lines: &[&str]) -> usize {
    lines.iter().map(|line| line.len()).sum()
}

/// The changed lines that the other text has too. The others are set aside without a search.
fn count_searches(edits: &[DiffOp], old: &[&str], new: &[&str]) -> usize {
    let [in_old, in_new] = [old, new].map(|lines| lines.iter().collect::<AHashSet<_>>());
    let mut count = 0;
    for edit in edits.iter().filter(|edit| edit.tag() != DiffTag::Equal) {
        count += old[edit.old_range()].iter().filter(|line| in_new.contains(line)).count();
        count += new[edit.new_range()].iter().filter(|line| in_old.contains(line)).count();
    }
    count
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

        #[test]
        fn a_patch_is_right_whatever_its_limits(old in "([abc]\n){0,40}", new in "([abd]\n){0,40}", window in 1..12usize, limit in 0..12usize) {
            prop_assert_eq!(applied(&old, &limited(&old, &new, window, limit)), new);
        }
    }

    fn limited(old: &str, new: &str, window: usize, limit: usize) -> String {
        let mut patch = Patch::default();
        patch.compare_within(old, new, window, limit);
        patch.finish("a", "b")
    }

    #[test]
    fn windows_do_not_show_in_a_patch_of_few_changes() {
        let old: String = (0..200).map(|number| format!("{number}\n")).collect();
        let new = old.replace("\n15\n", "\nx\ny\nz\n").replace("\n150\n", "\n");
        assert_eq!(limited(&old, &new, 16, 0), limited(&old, &new, 1000, 0));
    }
}
