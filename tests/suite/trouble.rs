//! The report leads to the trouble: what misses, since when, and under which set-up.

use crate::support::{PARABOLA, Workspace, files_under};

fn page(workspace: &Workspace, name: &str) -> String {
    workspace.read(&format!("reports/{name}")).replace("&#x2f;", "/")
}

#[track_caller]
fn has_all(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{}", text.split("</style>").last().unwrap());
    }
}

/// Records a run, and moves the recording to that day of January 2001.
fn record(workspace: &Workspace, day: usize, status: i32) {
    workspace.call("run --record").exits(status);
    let newest = files_under(&workspace.path("history")).pop().unwrap();
    let mut recording: serde_json::Value = serde_json::from_slice(&std::fs::read(&newest).unwrap()).unwrap();
    recording["date"] = format!("2001-01-0{day}T00:00:00Z").into();
    std::fs::write(newest, recording.to_string()).unwrap();
}

/// Recorded twice, and then edited so that its peak of 0.25 becomes 0.375.
fn edited() -> Workspace {
    let workspace =
        Workspace::with(PARABOLA).checked("  top: { measure: peak, value: 0.25, within: { abs: 0.01 }, source: s }");
    record(&workspace, 1, 0);
    record(&workspace, 2, 0);
    workspace.edit("experiments/case.yaml", "source: 2", "source: 3");
    workspace
}

#[test]
fn a_failing_check_says_since_when_across_edits_of_the_set_up() {
    const SINCE: &str =
        "since 2001-01-03T00:00:00Z, after an edit of the set-up; it was “agrees”, with 0.25, at 2001-01-02";
    let workspace = edited();
    record(&workspace, 3, 1);
    workspace.edit("experiments/case.yaml", "source: 3", "source: 4");
    workspace.call("run --record").exits(1).says(SINCE);
    workspace.call("history").says(SINCE);
    has_all(
        &page(&workspace, "latest/history.html"),
        &["1 check fails", "<b>top</b>", ">0.25<", ">0.5<", SINCE, "\" hidden>"],
    );
    for name in ["index.html", "pages/case/index.html", "history/case.html"] {
        has_all(&page(&workspace, &format!("latest/{name}")), &[SINCE]);
    }
}

#[test]
fn the_history_says_when_it_lacks_the_run() {
    const SHOWN: &str = "id=\"unrecorded\"><b>This run is not in the history";
    let workspace = edited();
    workspace.call("run").exits(1).says("since this run, after an edit of the set-up");
    has_all(&page(&workspace, "latest/index.html"), &["which does not have this run"]);
    has_all(&page(&workspace, "latest/history.html"), &[SHOWN]);
    has_all(&page(&workspace, "latest/history/case.html"), &[SHOWN]);

    workspace.edit("experiments/case.yaml", "source: 3", "source: 2");
    workspace.call("run --record").exits(0);
    assert!(!page(&workspace, "latest/history.html").contains(SHOWN));
    workspace.call("run").exits(0);
    has_all(&page(&workspace, "latest/history.html"), &[SHOWN]);
}

#[test]
fn every_page_has_its_date_and_shows_a_changed_set_up_at_the_top() {
    let workspace = Workspace::empty();
    let commands = [("run", "latest"), ("audit --vary scheme.tau=steady,phase", "audit"), ("converge", "converge")];
    for (command, folder) in commands {
        let flags = format!("fig-3-14-rotating-cone --only G --only SU2 --set cells=10 --out reports/{folder}");
        assert!(workspace.call(&format!("{command} {flags}")).status < 2);
    }
    let files = files_under(&workspace.path("reports"));
    let pages: Vec<_> = files.iter().filter(|path| path.extension().is_some_and(|own| own == "html")).collect();
    assert_eq!(pages.len(), 4);
    for path in pages {
        let text = std::fs::read_to_string(path).unwrap();
        has_all(text.split("<h1>").next().unwrap(), &["<time datetime=\"20", "Changed by <code>--set cells=10</code>"]);
    }
    has_all(&page(&workspace, "latest/index.html"), &["Not the paper’s set-up: --set cells=10"]);
    has_all(
        &page(&workspace, "latest/pages/brooks-hughes-1982.fig-3-14-rotating-cone/index.html"),
        &[
            "--only G --only SU2 --set cells=10",
            "<b>G</b>: Galerkin",
            "<b>SU2</b>: streamline upwind",
            " tolerances low<",
        ],
    );
}

#[test]
fn the_index_links_each_papers_misses_and_colours_their_figures() {
    let workspace = Workspace::empty();
    workspace.call("run fig-6-5-translating-puff table-7-1-storage").exits(0);
    let index = page(&workspace, "latest/index.html");
    let link = index.split("Missed in fig-6-5-translating-puff: <a href=\"").nth(1).unwrap();
    assert!(link.split("</a>").next().unwrap().ends_with(">implicit-peak"));
    let (file, anchor) = link.split('"').next().unwrap().split_once('#').unwrap();
    let experiment = page(&workspace, &format!("latest/{file}"));
    let row = experiment.split(&format!("<tr id=\"{anchor}\">")).nth(1).unwrap().split("</tr>").next().unwrap();
    has_all(row, &["<b>implicit-peak</b>", "deviates", "0.972"]);
    has_all(&experiment, &["mean bandwidth, in % of the implicit scheme"]);

    let colour = |label: &str| {
        let tile = index.split("<a class=\"tile ").skip(1).find(|tile| tile.contains(&format!("<b>{label}</b>")));
        tile.unwrap().split('"').next().unwrap()
    };
    assert_eq!(
        ["Fig. 6.5", "Fig. 6.6", "Fig. 6.7", "Table 7.1"].map(colour),
        ["deviates", "deviates", "deviates", "unchecked"]
    );
}

#[test]
fn a_wide_figure_is_drawn_again_for_a_phone() {
    let workspace = Workspace::with(&format!(
        "{PARABOLA}variants: {{ a: {{}}, b: {{ refine: 2 }} }}\nfigures: [{{ curves: phi }}]"
    ))
    .checked("  top: { run: a, measure: peak, at-most: 1, source: s }");
    workspace.call("run").exits(0);
    has_all(
        &page(&workspace, "latest/pages/case/index.html"),
        &["srcset=\"figure-1-narrow.svg\"", "<b>b</b>: refine = 2", "max of phi"],
    );
    has_all(&page(&workspace, "latest/pages/case/figure-1-narrow.svg"), &[" width=\"360\""]);
}
