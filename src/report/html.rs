//! The templates. Everything put into them is escaped.

use std::sync::LazyLock;

use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::{Value, json};

use super::folder::Outputs;
use crate::error::{Error, Result};
use crate::manifest::{Override, override_flags};

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("templates/", $name)))),*] };
}

static TEMPLATES: LazyLock<Result<Environment, String>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.add_global("written", format!("{:.0}", jiff::Timestamp::now()));
    for (name, text) in templates!(
        "style.css",
        "base.html",
        "parts.html",
        "changed.html",
        "index.html",
        "experiment.html",
        "audit.html",
        "controls.html",
        "controlled.html",
        "history.html",
        "league.html",
        "run-files.html",
        "convergence.html"
    ) {
        environment.add_template(name, text).map_err(|cause| cause.to_string())?;
    }
    Ok(environment)
});

pub fn render(template: &str, context: &Value) -> Result<Vec<u8>> {
    let environment = TEMPLATES.as_ref().map_err(Error::new)?;
    let page = environment.get_template(template).and_then(|template| template.render(Serde(context)));
    page.map(String::into_bytes).map_err(|cause| Error::new(format!("cannot render {template}: {cause}")))
}

/// For a command whose pages do not know of the command line: says at the top of each what changed the set-up.
pub fn mark_changed(outputs: &mut Outputs, overrides: &[Override]) -> Result<()> {
    let changes = override_flags(&overrides.iter().map(ToString::to_string).collect::<Vec<_>>(), str::to_owned);
    let banner = render("changed.html", &json!({ "changes": changes }))?;
    let top = format!("<main>{}", String::from_utf8_lossy(&banner));
    for (_, page) in outputs.iter_mut().filter(|(name, _)| name.ends_with(".html") && !overrides.is_empty()) {
        *page = String::from_utf8_lossy(page).replacen("<main>", &top, 1).into_bytes();
    }
    Ok(())
}

/// A word as a shell would need it typed.
pub fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=,:+@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
