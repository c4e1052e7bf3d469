//! Bounds on input, well above real use, so that a stranger's file cannot exhaust the machine.

pub const YAML_BYTES: u64 = 2 << 20;
/// Meshes, tables and stored results.
pub const DATA_BYTES: u64 = 1 << 30;
/// All the arrays of another solver's result at one time, once they are unpacked.
pub const UNPACKED_NUMBERS: usize = 1 << 28;
/// Files that one index, such as a series in time, leads to.
pub const LISTED_FILES: usize = 100_000;
/// The image of a published figure.
pub const IMAGE_BYTES: u64 = 32 << 20;
pub const IMAGE_PIXELS: usize = 64_000_000;
pub const YAML_DEPTH: usize = 48;
/// Keys and values in one file, after aliases are expanded.
pub const YAML_VALUES: u32 = 300_000;
/// Text in one file, after aliases are expanded.
pub const YAML_TEXT_BYTES: usize = 8 << 20;
pub const INCLUDED_FILES: usize = 32;
pub const EXPRESSION_DEPTH: usize = 64;
pub const EXPRESSION_TERMS: usize = 10_000;
/// Entries of a vector that is written out.
pub const VECTOR_LENGTH: usize = 9;
/// Terms, and `let`s, of one form.
pub const TERMS: usize = 200;
/// Scalar unknowns of one problem. Each component of a vector is one.
pub const FIELDS: usize = 32;
/// Scalar operations in a form, once its tensors and derivatives are written out.
pub const FORM_NODES: usize = 200_000;
/// The same, with its tangent.
pub const TANGENT_NODES: usize = 1_000_000;
/// Cells in one mesh, and in all the different meshes of one manifest.
pub const CELLS: usize = 10_000_000;
pub const STEPS: usize = 50_000_000;
pub const PASSES: usize = 10_000;
pub const RUNS: usize = 50_000;
/// Rows of a computed table.
pub const ROWS: usize = 100_000;
/// Snapshots, particles, contour levels, or panels of a figure.
pub const ITEMS: usize = 1_000;

const GIBIBYTE: f64 = (1u64 << 30) as f64;
/// Where the system does not say.
pub const USUAL_MEMORY: f64 = 12.0 * GIBIBYTE;

/// The bytes that one run may take: `REPROFLOW_MEMORY` gibibytes, or most of what the machine and any container allow.
pub fn memory() -> f64 {
    /// The rest is for the meshes, the report and other programs.
    const SHARE: f64 = 0.8;
    static BYTES: std::sync::LazyLock<f64> = std::sync::LazyLock::new(|| {
        let given = std::env::var("REPROFLOW_MEMORY").ok().and_then(|text| text.parse::<f64>().ok());
        let found = least_limit(read).map_or(USUAL_MEMORY, |least| SHARE * least);
        given.filter(|&given| given > 0.0).map_or(found, |gibibytes| gibibytes * GIBIBYTE)
    });
    *BYTES
}

/// Asked before room is made for a mesh or an import. If so many more bytes would not fit, it says by how much.
pub fn memory_shortage(work: &str, bytes: f64) -> Option<String> {
    /// Less than this is not worth asking the system about.
    const SMALL: f64 = 4e6;
    if bytes < SMALL {
        return None;
    }
    let in_use = number_after(&read("/proc/self/status"), "RssAnon:").map_or(0.0, |kibibytes| 1024.0 * kibibytes);
    let [needed, allowed] = [in_use + bytes, memory()].map(crate::wording::gibibytes);
    (in_use + bytes > memory()).then(|| format!("{work} would take about {needed}, and the memory allows {allowed}"))
}

/// Empty where the system has no such file.
fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap_or_default()
}

fn number_after(text: &str, label: &str) -> Option<f64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// Of the machine's memory, the address space, and the control groups that hold this process.
fn least_limit(read: impl Fn(&str) -> String) -> Option<f64> {
    let mut limits = vec![
        number_after(&read("/proc/meminfo"), "MemTotal:").map(|kibibytes| 1024.0 * kibibytes),
        number_after(&read("/proc/self/limits"), "Max address space"),
    ];
    // Each line is a number, the controllers, and the group. Version 2 names no controller.
    for line in read("/proc/self/cgroup").lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (mount, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|own| own == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => continue,
        };
        // A group is bound by those above it too. Slurm limits the job, and puts its tasks in groups below that.
        let limit = |group: &std::path::Path| {
            number_after(&read(&format!("{mount}{}/{file}", group.to_string_lossy().trim_end_matches('/'))), "")
        };
        limits.extend(std::path::Path::new(group).ancestors().map(limit));
    }
    limits.into_iter().flatten().reduce(f64::min)
}

#[cfg(test)]
mod tests {
    use super::least_limit;

    #[test]
    fn a_slurm_jobs_limit_is_found_under_either_version_of_control_groups() {
        for (groups, limit_file) in [
            ("9:cpu,cpuacct:/\n4:memory:/slurm/job_7/step_0\n0::/\n", "memory/slurm/job_7/memory.limit_in_bytes"),
            ("0::/slurm/job_7/step_0\n", "slurm/job_7/memory.max"),
            ("4:memory:/docker/1f\n", "memory/memory.limit_in_bytes"),
        ] {
            let read = |path: &str| match path {
                "/proc/meminfo" => "MemTotal: 64000000 kB".to_owned(),
                "/proc/self/cgroup" => groups.to_owned(),
                _ if path.strip_prefix("/sys/fs/cgroup/") == Some(limit_file) => "2147483648\n".to_owned(),
                _ => "max\n".to_owned(),
            };
            assert_eq!(least_limit(read), Some(2147483648.0), "{groups}");
        }
    }
}
