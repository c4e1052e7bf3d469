//! What each release stored still opens, and still means the same. The files in tests/released are never rewritten.

use crate::support::{Workspace, files_under, project};

fn release(version: &str) -> Workspace {
    let workspace = Workspace::empty();
    let root = project().join("tests/released").join(version);
    for path in files_under(&root) {
        workspace.write(path.strip_prefix(&root).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
    }
    workspace
}

#[test]
fn its_workspace_passes_strictly() {
    for (version, summary) in [("v1", "42 unchanged"), ("v2", "53 unchanged")] {
        let workspace = release(version);
        workspace.call("run --strict").exits(0).says(summary);
        let (stored, now) = (workspace.csv("results/checks.csv"), workspace.csv("reports/latest/checks.csv"));
        assert_eq!(stored.len(), now.len());
        for (stored, now) in stored.iter().zip(&now) {
            assert!(stored.keys().all(|column| now.contains_key(column)));
            for column in ["experiment", "check", "run", "published", "verdict", "fitted"] {
                assert_eq!(stored[column], now[column]);
            }
        }
    }
}

#[test]
fn its_results_compare_equal_and_its_history_continues() {
    let summaries = [("v1", "3 recordings: 0 of 47 numbers moved"), ("v2", "2 recordings: 0 of 73 numbers moved")];
    for (version, summary) in summaries {
        let workspace = release(version);
        workspace.call("run --record").exits(0);
        workspace.call("diff results reports/latest").exits(0);
        workspace.call("history").exits(0).says(summary);
    }
}
