//! Whatever is written in a format is read back from it as the same document.

use proptest::prelude::*;
use serde_json::Value;

use super::table::TableStyle;
use crate::{
    diagnostic::Span,
    document::{Detector, Document, Format, Node, Table, TableOptions, read},
};

fn texts() -> impl Strategy<Value = String> {
    r#"(NO|off|null|~|1e3|0x1|11:45|<<|---|a|é|😀|[ \n\t\r:#"'\\,;=@\[{|>.\x00\x7f\x85\u{2028}-]){0,5}"#
}

fn objects() -> impl Strategy<Value = Value> {
    let numbers = r"-?[1-9][0-9]{0,17}(\.[0-9]{1,20})?(e[+-][1-9])?"
        .prop_map(|literal| Value::Number(literal.parse().unwrap()));
    let object = |values| {
        prop::collection::vec((texts(), values), 0..4)
            .prop_map(|members: Vec<(String, Value)>| Value::from_iter(members))
    };
    let values =
        prop_oneof![any::<bool>().prop_map(Value::from), numbers, texts().prop_map(Value::from)]
            .prop_recursive(4, 20, 3, move |inner| {
                prop_oneof![
                    prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
                    object(inner)
                ]
            });
    object(values.boxed())
}

proptest! {
    #![proptest_config(crate::testing::seeded(1500))]

    #[test]
    fn yaml_toml_and_json_keep_values_digits_and_order(value in objects()) {
        type Writer = fn(Node<'_>, &mut String);
        let json = super::json::write_compact;
        let writers: [(Format, Writer); 4] =
            [(Format::Yaml, super::yaml::write), (Format::Toml, super::toml::write), (Format::Json, json), (Format::Json5, json)];
        for (format, write) in writers {
            let mut text = String::new();
            write(Document::of_value(&value, "", Span::default()).root(), &mut text);
            let back = read(&text, format).map(|document| document.root().to_value().to_string());
            prop_assert_eq!(back, Ok(value.to_string()), "{}", text);
        }
    }

    #[test]
    fn tables_keep_every_text(rows in prop::collection::vec((texts(), texts()), 1..4), separator in prop::sample::select(vec![',', '\t'])) {
        let style = TableStyle { separator, guards_formulas: true };
        let lines = rows.iter().map(|(a, b)| format!("x{separator}{}{separator}{}\n", style.text(a), style.text(b)));
        let text = format!("id{separator}a{separator}b\n{}", lines.collect::<String>());
        let detector = Detector { text: &text, usual: separator as u8, options: &TableOptions::default(), is_key: &|_| false };
        let (table, mut back) = (Table::detect(&detector).unwrap(), Vec::new());
        table.read_each(&text, table.body, |row| {
            let cell = |key| row.as_ref().unwrap().root().get(key).unwrap().text().to_owned();
            back.push((cell("a"), cell("b")));
        });
        prop_assert_eq!(back, rows);
    }
}
