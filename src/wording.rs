//! Phrases and number formats shared by messages, the terminal and the report.

/// The known name that `unknown` is most likely a slip for, if any is near enough.
pub fn nearest<'a, S: AsRef<str>>(unknown: &str, known: &'a [S]) -> Option<&'a str> {
    let wanted = clip(unknown, 80).to_lowercase();
    let distance = |name: &str| strsim::damerau_levenshtein(&wanted, &clip(name, 80).to_lowercase());
    let nearest = known.iter().map(S::as_ref).min_by_key(|name| distance(name))?;
    (distance(nearest) <= wanted.len().div_ceil(3) && distance(nearest) < nearest.len()).then_some(nearest)
}

/// The remedy for an unknown name: the nearest known one, or else the list.
pub fn suggest<S: AsRef<str>>(unknown: &str, known: impl IntoIterator<Item = S>) -> String {
    const MOST_LISTED: usize = 48;
    let known: Vec<S> = known.into_iter().collect();
    match nearest(unknown, &known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => "there are none to choose from".to_owned(),
        None if known.len() > MOST_LISTED => {
            format!("choose from {} and {} more", quoted(&known[..MOST_LISTED]), known.len() - MOST_LISTED)
        }
        None => format!("choose from {}", quoted(&known)),
    }
}

pub fn quoted<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>().join(", ")
}

/// At most `most` characters, safe to print on one line of a terminal and to put in XML.
pub fn clip(text: &str, most: usize) -> String {
    let printable = |c: char| match c {
        _ if c.is_control() => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    let mut clipped: String = text.chars().take(most).map(printable).collect();
    if text.chars().nth(most).is_some() {
        clipped.push('…');
    }
    clipped
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The shortest text that reads back as exactly `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-4..1e15).contains(&value.abs()) || !value.is_finite() {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// `value` to so many significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value.abs() >= 1e6 && value.is_finite() { format!("{value:e}") } else { exact(value) }
}

/// Each to four digits.
pub fn listed_values(values: &[f64]) -> String {
    values.iter().map(|&value| rounded(value, 4)).collect::<Vec<_>>().join(", ")
}

/// `value` as people read it.
pub fn brief(value: f64) -> String {
    rounded(value, 5)
}

pub fn gibibytes(bytes: f64) -> String {
    format!("{:.1} GiB", bytes / f64::from(1 << 30))
}
