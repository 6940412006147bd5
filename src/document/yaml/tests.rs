use crate::document::{Format, read};

/// The source of every key and value below the root.
fn sources(text: &str) -> Vec<&str> {
    let document = read(text, Format::Yaml).unwrap();
    document.root().descendants().skip(1).map(|node| &text[node.span().range()]).collect()
}

#[test]
fn a_scalar_spans_its_quotes_and_nothing_around_them() {
    assert_eq!(
        sources("é: 'ü' # c\n\"k\" : &a !!str \"x\\n\"  \nz: two\n  words \nw: *a\n"),
        ["é", "'ü'", "\"k\"", "\"x\\n\"", "z", "two\n  words", "w", "*a"]
    );
}

#[test]
fn a_block_scalar_spans_its_header() {
    assert_eq!(
        sources("a: |- # é\n  one\n\nb: >\r\n  two\r\nc: |\nd: 1"),
        ["a", "|- # é\n  one", "b", ">\r\n  two", "c", "|", "d", "1"]
    );
}

#[test]
fn a_container_ends_with_its_bracket_or_its_last_value() {
    assert_eq!(
        sources("a: [b: 1] # c\nd:\n  - e: { } # c\n\nf:\n- 2\n"),
        ["a", "[b: 1]", "b: 1", "b", "1", "d", "- e: { }", "e: { }", "e", "{ }", "f", "- 2", "2"]
    );
}

#[test]
fn a_list_starts_at_its_first_dash() {
    assert_eq!(sources("a: # - c\n- - -1\n"), ["a", "- - -1", "- -1", "-1"]);
}

#[test]
fn a_value_that_is_left_out_stands_after_its_colon() {
    let document = read("a: # c\n\nb: 1\n", Format::Yaml).unwrap();
    assert_eq!(document.root().get("a").unwrap().span().range(), 2..2);
}

#[test]
fn the_limit_of_depth_is_that_of_json() {
    for (levels, is_read) in [(512, true), (513, false)] {
        for text in ["[".repeat(levels) + &"]".repeat(levels), "- ".repeat(levels) + "1"] {
            let reading = std::thread::Builder::new().stack_size(64 << 20);
            let reading = reading.spawn(move || read(&text, Format::Yaml).is_ok());
            assert_eq!(reading.unwrap().join().unwrap(), is_read);
        }
    }
}
