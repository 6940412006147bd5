use super::{
    Rule, Verdict,
    budget::Budget,
    compile::compile,
    error::EvalError,
    evaluate::evaluate,
    parsed::Expression,
    scope::{Names, Scope},
    value::{Supplied, Value},
};
use crate::{
    Schema,
    document::{self, Format},
};

const SAMPLE: &str = r#"{
    "tenths": [0.1, 0.2, 0.30], "mixed": [1, 2.5], "name": "Zoë", "none": null,
    "trees": {"oak": 3, "ash": 1, "elm": 2}, "large": 9007199254740993.5, "vast": 1e999999
}"#;

fn verdict(source: &str, text: &str) -> Verdict {
    let rule = Rule::parse(source).unwrap_or_else(|reason| panic!("{source}: {reason}"));
    let document = document::read(text, Format::Json).unwrap();
    rule.evaluate(document.root(), None)
}

/// Each line is a rule about [`SAMPLE`].
fn assert_all_hold(rules: &str) {
    for source in rules.trim().lines() {
        assert_eq!(verdict(source, SAMPLE), Verdict::Holds, "{source}");
    }
}

#[test]
fn numbers_are_exact_and_compare_by_value() {
    assert_all_hold(
        "
        self.tenths[0] + self.tenths[1] == self.tenths[2] && self.tenths.sum() == 0.6
        7 / 2 == 3 && -7 % 2 == -1 && 7.0 / 2 == 3.5 && 1 + 0.5 == 1.5 && 3u * 2u == 6
        self.mixed == [1.0, 2.50] && [1, 2.5] in [self.mixed] && {'a': [1u]} == {'a': [1.0]}
        0.3 in self.tenths && {1: 'a'}[1.0] == 'a' && self.mixed[1.0] == 2.5
        int(self.large) == 9007199254740993 && int(-1.9) == -1 && uint('7') == 7u
        'é' != '' && self.large == 9007199254740993.5 && self.large != 9007199254740993.4
        self.vast > 1e308 && -self.vast < 0 && double('inf') > self.vast
        string(self.tenths[2]) == '0.30' && string(1.50) == '1.5' && double('1e2') == 100
        type(1) == int && type(self.large) == double && type(self) == map && type(int) == type
        type(1) == 'int' && type('') in ['list', 'string'] && string(type(1u)) == 'uint'
        double('nan') != double('nan') && math.isNaN(math.sqrt(-1))
        ",
    );
}

#[test]
fn the_math_extension_stays_exact() {
    assert_all_hold(
        "
        math.greatest(self.mixed) == 2.5 && math.least(self.mixed) == 1 && math.least(3, 2u, 2.5) == 2
        math.abs(-self.large) == self.large && math.sign(-0.1) == -1 && math.sign(0u) == 0
        math.floor(self.large) == 9007199254740993 && math.ceil(self.large) == 9007199254740994
        string(math.abs(self.tenths[2])) == '0.3' && string(math.greatest(self.tenths)) == '0.3'
        math.round(2.5) == 3 && math.round(-2.5) == -3 && math.trunc(-2.9) == -2
        math.sqrt(0.09) == 0.3 && math.sqrt(2) == 1.4142135623730951
        math.isFinite(self.vast) && math.isInf(double('-inf'))
        math.bitAnd(6, 3) == 2 && math.bitOr(6u, 3u) == 7 && math.bitXor(6, 3) == 5
        math.bitNot(0) == -1 && math.bitShiftLeft(1, 64) == 0 && math.bitShiftRight(-1, 60) == 15
        ",
    );
}

#[test]
fn keys_come_in_the_order_in_which_they_are_written() {
    assert_all_hold(
        "
        self.trees.map(k, k) == ['oak', 'ash', 'elm']
        self.trees.filter(k, self.trees[k] > 1) == ['oak', 'elm']
        {'z': 1, 'y': self.name, 'x': 3}.map(k, k).join() == 'zyx'
        self.trees == {'ash': 1, 'elm': 2, 'oak': 3} && self.trees != {'ash': 1}
        ",
    );
}

#[test]
fn macros_logic_and_optionals() {
    assert_all_hold(
        "
        has(self.none) && !has(self.other) && 'name' in self && self.none == null
        self.mixed.all(x, x > 0) && self.mixed.exists(x, x > 2) && self.mixed.exists_one(x, x > 2)
        self.mixed.map(x, x > 1, x * 2) == [5] && [[1, 2]].all(x, x.all(x, x > 0) && size(x) == 2)
        (self.other || true) && !(self.other && false) && [0, 1].exists(x, 1 / x == 1)
        (true ? 1 : self.other) == 1 && 1 != 'a' && null != false
        self.?other.orValue(1) == 1 && self.?trees.oak.value() == 3 && !self.mixed[?2].hasValue()
        [?self.?other, ?self.?name] == ['Zoë'] && {?'a': optional.none()} == {}
        self.?name.optMap(n, size(n)).or(optional.of(0)) == optional.of(3)
        !optional.of('').optFlatMap(s, optional.ofNonZeroValue(s)).hasValue()
        ",
    );
}

#[test]
fn the_list_extension() {
    assert_all_hold(
        "
        [3, 1.5, 2u].sort() == [1.5, 2, 3] && ['é', 'z', 'Z'].sort() == ['Z', 'z', 'é']
        ['bb', 'c', 'aa'].sortBy(s, size(s)) == ['c', 'bb', 'aa']
        [1, 1.0, '1', [1], [1u]].distinct() == [1, '1', [1]]
        (lists.range(20) + lists.range(20).map(n, double(n))).distinct() == lists.range(20)
        [1, [2, [3]]].flatten() == [1, 2, [3]] && [1, [2, [3]]].flatten(2) == [1, 2, 3]
        self.tenths.slice(1, 3).reverse() == [0.3, 0.2] && [].sum() == 0
        ",
    );
}

#[test]
fn strings_count_code_points() {
    assert_all_hold(
        r#"
        size(self.name) == 3 && size(bytes(self.name)) == 4 && string(b'ab' + b'c') == 'abc'
        self.name.charAt(2) == 'ë' && self.name.substring(1) == 'oë' && self.name.reverse() == 'ëoZ'
        'ëaëa'.indexOf('a', 2) == 3 && 'ëaëa'.lastIndexOf('ë') == 2 && 'a'.indexOf('b') == -1
        self.name.upperAscii() == 'ZOë' && ' A '.trim().lowerAscii() == 'a' && bool('True')
        'a,b,c'.split(',', 2) == ['a', 'b,c'] && self.name.split('').join('-') == 'Z-o-ë'
        'aaa'.replace('a', 'b', 2) == 'bba' && strings.quote('a"\n') == r'"a\"\n"'
        self.name.startsWith('Z') && self.name.endsWith('ë') && self.name.contains('o')
        '%.2f %.0f %d%%'.format([self.mixed[1], self.mixed[1], 7]) == '2.50 2 7%'
        '%.1f %.2e'.format([self.large, 1234.5]) == '9007199254740993.5 1.23e+03'
        '%x %X %o %b'.format([255, 'z', 8, 5]) == 'ff 7A 10 101'
        '%s %s'.format([self.mixed, self.trees]) == '[1, 2.5] {ash: 1, elm: 2, oak: 3}'
        "#,
    );
}

#[test]
fn patterns_are_those_of_re2() {
    assert_all_hold(
        r"
        !self.name.matches(r'^\w+$') && self.name.matches(r'^\pL+$') && matches(self.name, '(?i)^z')
        !'٣'.matches(r'\d') && !'\u00a0'.matches(r'\s') && 'é'.matches(r'^[\W]$')
        self.name.matches(r'o\b') && 'a{'.matches('^a{$') && 'aa'.matches('^a{2}$')
        '&'.matches('[a&&b]') && '['.matches('[[]') && ']'.matches('[]]') && '-'.matches(r'[\w-.]')
        'a.b'.matches(r'^\Qa.b\E$') && !'axb'.matches(r'\Qa.b') && 'A'.matches(r'\101')
        '<'.matches(r'\<') && 'a'.matches('^[[:alpha:]]$') && '1'.matches(r'\p{^L}')
        self.trees.all(k, k.matches('^' + k + '$'))
        ",
    );
}

#[test]
fn timestamps_and_durations() {
    assert_all_hold(
        "
        timestamp('2024-03-01T00:30:00+01:00').getDate() == 29 && timestamp(0).getDayOfWeek() == 4
        timestamp(0).getHours('Asia/Tokyo') == 9 && timestamp(0).getMinutes('-03:30') == 30
        string(timestamp(0) + duration('1.5s')) == '1970-01-01T00:00:01.5Z' && int(timestamp(9)) == 9
        duration('1.001s') == duration('1001ms') && duration('1h30m').getMinutes() == 90
        string(timestamp(0) - timestamp(60)) == '-60s' && duration('0') < duration('1ns')
        ",
    );
}

#[test]
fn what_has_no_value_says_why() {
    for (source, said) in [
        ("self.other > 1", "`other` is absent"),
        ("self.mixed[2] > 1", "the index 2 is out of range"),
        ("self.tenths[0] / 0 > 1", "division by zero"),
        ("9223372036854775807 + 1 > 0", "integer overflow"),
        ("int(1e19) > 0", "integer overflow"),
        ("uint(-0.5) == 0", "negative"),
        ("self.vast + 1 > 0", "digits"),
        ("self.name + 1 == 2", "`+` cannot take a string and an int"),
        ("self.name < 1", "cannot be compared"),
        ("[1, 'a'].sort() == []", "cannot be compared"),
        ("self.name", "not true or false"),
        ("self.name.matches('(?=a)')", "not a valid RE2 pattern"),
        ("duration('1h 30m') > duration('0')", "cannot read"),
        ("{'a': 1, 'a': 2}.a == 1", "same key twice"),
        ("'%s'.format([]) == ''", "more clauses than values"),
        ("self.mixed.all(x, x.a)", "has no field"),
    ] {
        let found = verdict(source, SAMPLE);
        let says = matches!(&found, Verdict::CannotBeEvaluated(reason) if reason.contains(said));
        assert!(says, "{source}: {found:?}");
    }
}

#[test]
fn typos_are_found_before_any_value_is() {
    for (source, said) in [
        ("self >", "at character"),
        ("slef > 1", "`slef`"),
        ("self.sise() > 1", "`sise`"),
        ("len(self) > 1", "`len`"),
        ("math.absolute(self) > 1", "`math.absolute`"),
        ("self.all(x, true) && x", "`x`"),
        ("self.all(true)", "takes a name"),
        ("has(self)", "takes one field"),
    ] {
        assert!(Rule::parse(source).unwrap_err().contains(said), "{source}");
    }
}

#[test]
fn loops_and_growth_run_out_of_steps() {
    let nested = (0..20).fold("true".to_owned(), |inner, _| format!("self.all(x, {inner})"));
    for source in [
        format!("{nested} || true"),
        format!("['x']{}.size() > 0", ".map(s, s + s)".repeat(40)),
        format!("[self]{}.all(x, x == x)", ".map(x, [x, x])".repeat(40)),
    ] {
        let compiled = compile(&source, Names { variables: &["self"], functions: &[] }).unwrap();
        let scope = Scope { variables: &[vec![1.into(), 2.into()].into()], functions: &[] };
        let result = evaluate(&compiled.tree, scope, &Budget::of(100_000));
        assert_eq!(result.err(), Some(EvalError::OverBudget), "{source}");
    }
    assert_eq!(verdict("lists.range(self).size() > 0", "1000000000"), Verdict::OverBudget);
}

#[test]
fn a_look_up_in_a_large_value_takes_few_steps() {
    let members: Vec<_> = (0..10_000).map(|n| format!(r#""k{n}": "k{}""#, n / 2)).collect();
    let object = format!("{{{}}}", members.join(","));
    assert_eq!(verdict("self.all(k, self[k] in self)", &object), Verdict::Holds);
    let array = format!("{:?}", (0..10_000).collect::<Vec<_>>());
    assert_eq!(verdict("self.all(n, self[n] == n)", &array), Verdict::Holds);
    assert_eq!(verdict("self.distinct() == self.reverse().sort()", &array), Verdict::Holds);
}

#[test]
fn a_caller_supplies_variables_and_functions() {
    let names = Names { variables: &["key", "limit"], functions: &["lookUp"] };
    let look_up: Supplied<'_, '_> = &|args| match args {
        [Value::String(key)] => Ok(Value::from(key.len() as i64)),
        _ => Err(EvalError::NoOverload),
    };
    let expressions = ["lookUp(key) == limit", "lookUp(limit)"]
        .map(|source| Expression::parse(source, names).unwrap());
    let scope = Scope { variables: &["abc".into(), 3.into()], functions: &[look_up] };
    assert!(matches!(expressions[0].evaluate(scope, None), Ok(Value::Bool(true))));
    let error = expressions[1].evaluate(scope, None).err().unwrap();
    assert_eq!(error.to_string(), "`lookUp` cannot take an int");
    assert!(Expression::parse("self", names).err().unwrap().contains("`key` or `limit`"));
}

#[test]
fn a_schema_says_what_values_mean() {
    let schema = |rule: &str| {
        let written = serde_json::json!({
            "properties": {
                "first-day": {"format": "date", "x-jsonmodel": {"field": "start"}},
                "pair": {"prefixItems": [{"type": "integer"}], "items": {"type": "number"}},
                "next": {"$ref": "#/properties/pair"},
            },
            "patternProperties": {"^price": {"format": "decimal"}},
            "additionalProperties": {"format": "time-local"},
            "x-jsonmodel": {"rules": [{"rule": rule}]},
        });
        Schema::parse(&written.to_string()).unwrap()
    };
    let value = r#"{"first-day": "2024-01-05", "pair": [1, 1, 1], "next": [1, 1],
        "price": "0.10", "opens": "09:30:00"}"#;
    for rule in [
        "self.start == timestamp('2024-01-05T00:00:00Z') && self['first-day'] == self.start",
        "has(self.start) && size(self) == 5 && !self.exists(k, k == 'start')",
        "self.pair.map(n, n / 2) == [0, 0.5, 0.5] && self.next[1] / 2 == 0.5",
        "self.price * 3 == 0.3 && self.opens == duration('9h30m') && self.price < 1",
    ] {
        assert!(schema(rule).check(value).is_empty(), "{rule}");
        assert_eq!(schema(&format!("!({rule})")).check(value).len(), 1, "{rule}");
    }
}
