//! Sorts a file's lines into comments, Tecplot records, and zones of cells.

use super::dialect::{Separator, looks_numeric};

/// A line's number, from one, and its text.
pub type Line<'a> = (usize, &'a str);

#[derive(Default)]
pub struct Zone<'a> {
    pub title: Option<String>,
    /// Tecplot's description of it, in lower case and without spaces.
    pub record: String,
    pub lines: Vec<Line<'a>>,
}

#[derive(Default)]
pub struct Layout<'a> {
    /// From Excel's `sep=` line.
    pub separator: Option<Separator>,
    /// Without their marks.
    pub comments: Vec<Line<'a>>,
    /// From Tecplot's `variables=` record.
    pub variables: Vec<String>,
    pub zones: Vec<Zone<'a>>,
}

/// A spreadsheet's failed cells start as comments do.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NV"];

fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start().trim_start_matches('"');
    let is_comment = (line.starts_with(['#', '%', '!']) || line.starts_with("//"))
        && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error));
    is_comment.then(|| line.trim_start_matches(['#', '%', '!', '/']))
}

fn without_remark(line: &str) -> &str {
    let start = line.find(" #").or_else(|| line.find("\t#"));
    start
        .filter(|&at| comment(&line[at..]).is_some() && looks_numeric(line.trim_start()))
        .map_or(line, |at| &line[..at])
}

/// What follows a Tecplot keyword.
fn after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (head, rest) = line.trim_start().split_at_checked(keyword.len())?;
    (head.eq_ignore_ascii_case(keyword) && !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
        .then(|| rest.trim_start())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = Separator::Mark(',').split(text).into_iter();
    let quoted = text.split('"').skip(1).step_by(2);
    let has_quotes = text.contains('"');
    quoted.chain(parts.filter(move |_| !has_quotes).flat_map(str::split_whitespace))
}

fn zone_title(record: &str) -> Option<String> {
    let mut starts = [0].into_iter().chain(record.match_indices([' ', ',']).map(|(at, _)| at + 1));
    let value = starts.find_map(|at| after(&record[at..], "t")?.strip_prefix('='))?.trim_start();
    let title =
        value.strip_prefix('"').map_or_else(|| value.split([',', ' ']).next(), |quoted| quoted.split('"').next());
    title.map(|title| title.trim().to_owned())
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str, skip: usize) -> Self {
        let (mut layout, mut zone, mut lists_variables) = (Self::default(), Zone::default(), false);
        for (number, line) in (1..).zip(text.lines()).skip(skip) {
            if line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c)).is_empty() {
                continue;
            }
            let was_listing = std::mem::take(&mut lists_variables);
            let is_tecplot = !layout.variables.is_empty() || !zone.record.is_empty();
            let opens_zone = |rest: &&str| is_tecplot || rest.is_empty() || rest.contains('=');
            if let Some(text) = comment(line) {
                layout.comments.push((number, text));
            } else if let Some(mark) = line.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.chars().next())
            {
                layout.separator = Some(Separator::Mark(mark));
            } else if let Some(list) = after(line, "variables").and_then(|rest| rest.strip_prefix('=')) {
                (layout.variables, lists_variables) = (words(list).map(str::to_owned).collect(), true);
            } else if let Some(record) = after(line, "zone").filter(opens_zone) {
                layout.zones.push(std::mem::take(&mut zone));
                zone.describe(record);
            } else if was_listing
                && !looks_numeric(line.trim_start())
                && (line.trim_start().starts_with('"') || !line.contains('='))
            {
                layout.variables.extend(words(line).map(str::to_owned));
                lists_variables = true;
            } else if !zone.record.is_empty() && zone.lines.is_empty() && line.contains('=') {
                zone.describe(line);
            } else {
                zone.lines.push((number, without_remark(line)));
            }
        }
        layout.zones.push(zone);
        // Before Tecplot's first zone there may be only a title.
        let has_records = layout.zones.len() > 1;
        layout.zones.retain(|zone| {
            !has_records
                || !zone.record.is_empty()
                || zone.lines.iter().any(|(_, line)| looks_numeric(line.trim_start()))
        });
        layout
    }
}

impl Zone<'_> {
    fn describe(&mut self, record: &str) {
        let record = crate::wording::clip(record, 1000);
        self.title = self.title.take().or_else(|| zone_title(&record));
        let unquoted = record.split('"').step_by(2).collect::<String>().to_lowercase();
        self.record +=
            &format!(" {}", unquoted.split('=').map(str::trim).collect::<Vec<_>>().join("=").replace(',', " "));
    }

    /// Block packing lists one variable after another, and a finite element zone ends with its connectivity.
    pub fn is_by_point(&self) -> bool {
        !["=block", "=fe"].iter().any(|word| self.record.contains(word))
    }

    /// How many points its record promises.
    pub fn promised(&self) -> Option<usize> {
        let size = |key: &str| self.record.split(' ').find_map(|item| item.strip_prefix(key)?.parse::<usize>().ok());
        size("i=")?.checked_mul(size("j=").unwrap_or(1))?.checked_mul(size("k=").unwrap_or(1))
    }
}
