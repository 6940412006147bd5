//! Types the manual's own files character by character, and asks at each step.

use serde_json::json;

use super::editor::{Editor, editor, end_of};

const DOCUMENTS: [(&str, &str); 5] = [
    ("typed.model.json", include_str!("../../../schemas/examples/orders.model.json")),
    ("people/typed.json", include_str!("../../../examples/shop/people/p1.json")),
    ("orders/typed.csv", include_str!("../../../examples/shop/orders/2024.csv")),
    ("typed/jsonmodel.toml", include_str!("../../../examples/shop/jsonmodel.toml")),
    (
        "orders/typed.yaml",
        "# é\nbuyer: \"p1\"\nlines:\n  - {item: 😀, count: 2}\n  - item: 'it''s'\n---\nstate: |\n  open\n",
    ),
];
const SLIPS: [&str; 12] = ["\"", "'", "\\", "{", "]", ":", ",", "\n", "/*", "#", "😀", "\u{FEFF}"];

/// Now and then a wrong key is hit, and taken back.
fn type_out(editor: &mut Editor, name: &str, text: &str, seed: &mut u64) {
    editor.open(name, "");
    for (at, character) in text.char_indices() {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let slip = SLIPS.get((*seed >> 33) as usize % (4 * SLIPS.len()));
        let (start, mut end) = (end_of(&text[..at]), end_of(&text[..at]));
        for typed in slip.map(|slip| slip.to_string()).into_iter().chain([character.to_string()]) {
            editor.change(name, json!({"range": {"start": start, "end": end}, "text": typed}));
            end = end_of(&[&text[..at], &typed].concat());
            for method in ["completion", "hover", "definition"] {
                editor.about(method, name, json!({"position": end}));
            }
        }
        // This waits for the check of the text, so that unfinished texts are checked too.
        if (*seed >> 40).is_multiple_of(64) {
            editor.about("codeAction", name, json!({"range": {"start": start, "end": end}}));
        }
    }
    editor.close(name);
}

#[test]
fn no_step_of_typing_breaks_the_server() {
    let (mut editor, mut seed) = (editor(&[]), 1);
    for (name, text) in DOCUMENTS {
        type_out(&mut editor, name, text, &mut seed);
    }
    editor.open("people/a.json", "{}");
    editor.diagnostics("people/a.json", &["missing-key"]);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_the_number_of_edits() {
    let mut editor = editor(&[]);
    // Each edit names another schema, and a text that was kept would weigh 20 kB.
    let text = |edit: usize| {
        format!("{{\"$schema\": \"s{edit}.json\", \"a\": \"{}\"}}", "x".repeat(20_000))
    };
    editor.open("d.json", "");
    let mut kilobytes_after = |edits: std::ops::Range<usize>| {
        for edit in edits {
            editor.change("d.json", json!({"text": text(edit)}));
            editor.about("completion", "d.json", json!({"position": end_of("{")}));
            editor.about("hover", "d.json", json!({"position": end_of("{\"$")}));
        }
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap();
        let resident = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
        resident.trim_end_matches("kB").trim().parse::<usize>().unwrap()
    };
    let (early, late) = (kilobytes_after(0..400), kilobytes_after(400..1600));
    assert!(late < early + 8_000, "from {early} kB to {late} kB");
}
