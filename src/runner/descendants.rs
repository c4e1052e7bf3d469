//! The process groups that a solver's descendants have moved to, as `timeout`, `setsid` and MPI launchers do.

use std::collections::BTreeSet;

struct Relations {
    id: u32,
    parent: u32,
    group: u32,
}

/// Every process that the system lists. Where it has no /proc, there are none.
fn processes() -> Vec<Relations> {
    let relations = |entry: std::fs::DirEntry| {
        let id = entry.file_name().to_str()?.parse().ok()?;
        let status = std::fs::read(entry.path().join("stat")).ok()?;
        // The name is in brackets, and may hold anything. After it come the state, the parent and the group.
        let status = String::from_utf8_lossy(&status);
        let mut numbers = status.rsplit_once(')')?.1.split_whitespace().skip(1).map(str::parse);
        Some(Relations { id, parent: numbers.next()?.ok()?, group: numbers.next()?.ok()? })
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(relations).collect()
}

/// Those of the `known` groups that still have a member, and the groups of all that descends from those members.
/// A group that has ended is forgotten, since its number may be given out again.
pub fn groups(known: &BTreeSet<u32>) -> BTreeSet<u32> {
    let mut others = processes();
    let own_group = others.iter().find(|own| own.id == std::process::id()).map(|own| own.group);
    others.retain(|other| Some(other.group) != own_group && other.group > 1);
    let (mut members, mut groups) = (BTreeSet::new(), BTreeSet::new());
    loop {
        let belongs = |other: &mut Relations| {
            known.contains(&other.group) || groups.contains(&other.group) || members.contains(&other.parent)
        };
        let found: Vec<Relations> = others.extract_if(.., belongs).collect();
        if found.is_empty() {
            return groups;
        }
        members.extend(found.iter().map(|own| own.id));
        groups.extend(found.iter().map(|own| own.group));
    }
}
