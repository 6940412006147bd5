//! In every format, `check --fix` turns a text with slips into exactly the text that was meant.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::sandbox::sandbox;

const SCHEMA: &str = r##"{
  "properties": {
    "rows": {"items": {"$ref": "#"}},
    "day": {"type": "string", "format": "date"},
    "zip": {"type": "string"},
    "color": {"enum": ["green", "yellow"]},
    "count": {"type": "integer"},
    "tags": {"uniqueItems": true}
  },
  "additionalProperties": false
}"##;

/// A file is its head, some records and its foot. `«slip¦cure»` in a record is a place for a slip.
struct Shape {
    name: &'static str,
    head: &'static str,
    record: &'static str,
    foot: &'static str,
}

const SHAPES: [Shape; 10] = [
    Shape {
        name: "a.json",
        head: "{\"rows\": [\n",
        record: "\t{ «day¦\"day\"»: \"«5 Jan 2024¦2024-01-05»\", \"zip\":«1.10¦\"1.10\"», \"«colro¦color»\": «'green'¦\"green\"»,\n\t  \"tags\": [\"é\"«, \"é\"¦», «True¦true»«,¦»] },\n",
        foot: "\t{}\n]}",
    },
    Shape {
        name: "a.jsonc",
        head: "// head\n{\"rows\": [\n",
        record: "  { // one\n    \"day\": /* two */ \"«2024/1/5¦2024-01-05»\",\n    \"count\": «\"4\"¦4», // three\n    \"tags\": [\n      1,\n«      1,\n¦»      2,\n    ],\n  },\n",
        foot: "]}",
    },
    Shape {
        name: "a.json5",
        head: "{rows: [\n",
        record: "  {day: '«20240105¦2024-01-05»', zip: «0x1F¦\"0x1F\"», «cuont¦count»: +4, color: '«yelow¦yellow»',}, // one\n",
        foot: "]}",
    },
    Shape {
        name: "a.jsonl",
        head: "",
        record: "{\"day\":\"«5 Jan 2024¦2024-01-05»\", «'zip'¦\"zip\"»: «true¦\"true\"», \"«colro¦color»\":\"green\"«,¦»}\n",
        foot: "\n{}",
    },
    Shape {
        name: "a.yaml",
        head: "# head\nrows:\n",
        record: "- day: «5 Jan 2024¦2024-01-05»   # one\n  zip: «00731¦\"00731\"»\n  «colro¦color»: '«gren¦green»'\n  tags:\n    - é\n«    - é\n¦»    - [1]\n\n",
        foot: "- {}",
    },
    Shape {
        name: "stream.yaml",
        head: "",
        record: "---\nday: >- # one\n  «2024/1/5¦2024-01-05»\nrows: [{count: «'4'¦4», tags: [a«, a¦», b]}]\n...\n",
        foot: "--- {}",
    },
    Shape {
        name: "a.toml",
        head: "# head\n",
        record: "[[rows]]\nday = «2024-01-05T00:00:00¦2024-01-05» # one\nzip=«1_000¦\"1_000\"»\n  «colro¦color» = '«gren¦green»'\nrows = [{ count = «\"4\"¦4», tags = [1«, 1¦»] }]\n\n",
        foot: "[[rows]]",
    },
    Shape {
        name: "a.csv",
        head: "day,zip,color\n",
        record: "\"«Jan 5, 2024¦2024-01-05»\",\"é,\n\"\"b\"\"\",«gren¦green»\n",
        foot: "2024-01-06,007,green",
    },
    Shape {
        name: "semicolons.csv",
        head: "count;day\n",
        record: "«007¦7»;«25.12.2024¦2024-12-25»\n",
        foot: "1;2024-01-06",
    },
    Shape {
        name: "a.tsv",
        head: "color\tzip\tday\n",
        record: "«yelow¦yellow»\t1, 2\t«5 Jan 2024¦2024-01-05»\n",
        foot: "green\t\t2024-01-06",
    },
];

/// What is the same in all files of one run.
#[derive(Debug)]
struct Habits {
    records: usize,
    has_mark: bool,
    has_returns: bool,
    has_final_newline: bool,
}

impl Shape {
    /// With a slip at each place for which `slips` says so.
    fn text(&self, habits: &Habits, slips: &[bool]) -> String {
        let mut text = [if habits.has_mark { "\u{feff}" } else { "" }, self.head].concat();
        let mut slips = slips.iter().cycle();
        for part in self.record.repeat(habits.records).split(['«', '»']) {
            text += match part.split_once('¦') {
                Some((slip, _)) if slips.next() == Some(&true) => slip,
                Some((_, cure)) => cure,
                None => part,
            };
        }
        text.extend([self.foot, if habits.has_final_newline { "\n" } else { "" }]);
        if habits.has_returns { text.replace('\n', "\r\n") } else { text }
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, max_shrink_iters: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn slips_are_fixed_to_the_intended_text(
        records in 1..5_usize,
        [has_mark, has_returns, has_final_newline] in any::<[bool; 3]>(),
        slips in prop::collection::vec(any::<bool>(), 32),
    ) {
        let habits = Habits { records, has_mark, has_returns, has_final_newline };
        let folder = sandbox(&[("schema", SCHEMA)]);
        let mut command = "check --fix --unsafe-fixes --schema schema".to_owned();
        for shape in &SHAPES {
            folder.write(shape.name, shape.text(&habits, &slips));
            command.extend([" ", shape.name]);
        }
        for _ in 0..2 {
            let ran = folder.run(&command);
            for shape in &SHAPES {
                prop_assert_eq!(folder.read(shape.name), shape.text(&habits, &[false]));
            }
            ran.success();
        }
    }
}

#[test]
fn many_harmful_fixes_do_not_hold_back_the_others() {
    // Under its right name, the first value would be of the wrong type.
    let lines = |day: &str| {
        format!("{{\"cuont\": []}}\n{{\"count\": []}}\n{{\"day\": \"{day}\"}}\n").repeat(600)
    };
    let folder = sandbox(&[("schema", SCHEMA), ("a.jsonl", &lines("2024/1/5"))]);
    folder.run("check --fix --unsafe-fixes --schema schema a.jsonl").code(1);
    assert!(folder.read("a.jsonl") == lines("2024-01-05"));
}
