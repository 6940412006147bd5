//! Any text has a tree, and the repairs of broken JSON apply and come to an end.

use crate::{
    diagnostic::{Finding, Fix},
    document::{Format, read, read_each, recover},
    edit::apply_all,
    oracles::{are_identical, check_document, check_finding, check_nesting},
};

/// Each fix repairs all that it can, so this many in a row mean that they go in circles.
const MOST_ROUNDS: usize = 64;

pub fn run(text: &str) {
    for format in [Format::Json, Format::Jsonc, Format::Json5] {
        let recovered = recover(text, format);
        check_document(&recovered);
        check_nesting(recovered.root());
        match read(text, format) {
            Ok(document) => assert!(are_identical(document.root(), recovered.root())),
            Err(finding) => repair(text, format, *finding),
        }
    }
    read_each(text, Format::JsonLines, |parsed| {
        let Err(finding) = parsed else { return };
        check_finding(&finding, text);
        if let Some(fix) = &finding.fix {
            let repaired = applied(text, fix);
            assert_eq!(repaired.matches('\n').count(), text.matches('\n').count(), "{repaired:?}");
        }
    });
}

fn repair(original: &str, format: Format, mut finding: Finding) {
    let (mut text, mut is_safe) = (original.to_owned(), true);
    for _ in 0..MOST_ROUNDS {
        check_finding(&finding, &text);
        let Some(fix) = &finding.fix else { return };
        is_safe &= fix.is_safe;
        text = applied(&text, fix);
        match read(&text, format) {
            Ok(repaired) => {
                // A safe repair only respells what was understood already.
                let is_kept = repaired.root().compare(recover(original, format).root()).is_eq();
                return assert!(is_kept || !is_safe, "{format:?}: {text:?}");
            }
            Err(next) => finding = *next,
        }
    }
    panic!("{format:?}: the repairs do not end: {text:?}");
}

fn applied(text: &str, fix: &Fix) -> String {
    assert!(fix.edits.is_sorted_by(|a, b| a.span.end <= b.span.start), "{fix:?}");
    let repaired = apply_all(text, &fix.edits).expect("the edits are in the text");
    assert_ne!(repaired, text, "{fix:?}");
    repaired
}
