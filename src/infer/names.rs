//! Names for models, and telling the names of fields from keys that are data.

/// `shipping_addresses` becomes `ShippingAddress` if it holds many, else `ShippingAddresses`.
pub fn model_name(key: &str, holds_many: bool) -> String {
    let capitalized = |word: &str| {
        word.chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(rest_of(word).chars())
            .collect::<String>()
    };
    let name: String =
        key.split(|character: char| !character.is_alphanumeric()).map(capitalized).collect();
    let name = if name.starts_with(char::is_uppercase) { name } else { format!("Item{name}") };
    if holds_many { singular(&name) } else { name }
}

/// A word in capitals is not shouted in a name.
fn rest_of(word: &str) -> String {
    let rest: String = word.chars().skip(1).collect();
    if word.contains(char::is_lowercase) { rest } else { rest.to_lowercase() }
}

fn singular(name: &str) -> String {
    const ENDINGS: [(&str, &str); 12] = [
        ("People", "Person"),
        ("Children", "Child"),
        ("Data", "Record"),
        ("ies", "y"),
        ("sses", "ss"),
        ("xes", "x"),
        ("shes", "sh"),
        ("tches", "tch"),
        ("ss", "ss"),
        ("us", "us"),
        ("is", "is"),
        ("s", ""),
    ];
    ENDINGS
        .iter()
        .find_map(|(plural, single)| Some(format!("{}{single}", name.strip_suffix(plural)?)))
        .unwrap_or(name.to_owned())
}

/// Whether a key is like the name of a variable or a package, of which lists are seldom closed.
pub fn looks_like_a_name(key: &str) -> bool {
    key.contains('.') || (key.len() > 3 && !key.contains(char::is_lowercase))
}

/// Whether no programmer would have picked this for a field: an id, a path, a date.
pub fn looks_like_data(key: &str) -> bool {
    let digits = key.bytes().filter(u8::is_ascii_digit).count();
    key.starts_with(|first: char| first.is_ascii_digit())
        || key.contains(['/', '@', ':', '*'])
        || digits >= 3
}
