//! JSON is read as `serde_json` reads it, and each style keeps its values and comments.

use crate::{
    diagnostic::Locator,
    document::{self, Format, read},
    emit::{self, Comments, Layout, Style},
};

pub fn run(text: &str) {
    let theirs = serde_json::from_str::<serde_json::Value>(text);
    match (read(text, Format::Json), theirs) {
        (Ok(ours), Ok(theirs)) => {
            assert!(ours.without_repeated_keys().root().equals_value(&theirs))
        }
        (Err(_), Err(_)) => {}
        // serde_json stops at 128 levels, and refuses half a surrogate pair.
        (Ok(ours), Err(error)) => {
            assert!(ours.loss_finding("").is_some() || error.to_string().contains("recursion"))
        }
        (Err(finding), Ok(_)) => panic!("{finding:?}"),
    }
    for format in [Format::Json, Format::Jsonc, Format::Json5, Format::JsonLines] {
        document::read_each(text, format, |parsed| {
            parsed.err().into_iter().for_each(|fault| _ = Locator::new("", text).locate(*fault))
        });
    }
    let Ok(original) = read(text, Format::Jsonc) else { return };
    for style in [Style::Expanded, Style::Prettier, Style::Compact] {
        let (layout, mut out) =
            (Layout { style, line_width: 20, ..Layout::default() }, String::new());
        emit::json::write(
            original.root(),
            &layout,
            &Comments::of(&original, original.root(), &[]),
            &mut out,
        );
        let back = read(&out, Format::Jsonc).unwrap();
        assert!(back.root().compare(original.root()).is_eq());
        assert_eq!(back.comments().len(), original.comments().len());
    }
}
