//! Bars on a terminal, plain lines elsewhere. Both go to standard error.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use crate::reduce::Solved;
use crate::runner::{Monitor, Task};
use crate::wording::clip;

const TICKS: u64 = 200;

pub struct Progress {
    bars: Option<(MultiProgress, ProgressBar)>,
    total: usize,
    done: AtomicUsize,
}

fn bar(length: u64, template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

impl Progress {
    pub fn new(total: usize) -> Self {
        let bars = (std::io::stderr().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb")).then(|| {
            let bars = MultiProgress::new();
            let overall = bars.add(bar(total as u64, "[{bar:24}] {pos}/{len} runs, {elapsed}"));
            (bars, overall)
        });
        Self { bars, total, done: AtomicUsize::new(0) }
    }
}

impl Monitor for Progress {
    fn started(&self, task: &Task) -> Box<dyn Fn(f64) + Sync + '_> {
        let Some((bars, overall)) = &self.bars else { return Box::new(|_| ()) };
        let own = bars.add(bar(TICKS, "[{bar:24}] {wide_msg}").with_message(clip(&task.label, 200)));
        Box::new(move |fraction| {
            let position = (fraction * TICKS as f64) as u64;
            if position != own.position() {
                own.set_position(position);
                overall.tick();
            }
        })
    }

    fn remark(&self, text: &str) {
        let print = || drop(writeln!(std::io::stderr(), "{text}"));
        self.bars.as_ref().map_or_else(print, |(bars, _)| bars.suspend(print));
    }

    fn finished(&self, task: &Task, solved: &Solved) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        if let Some((_, overall)) = &self.bars {
            return overall.inc(1);
        }
        let outcome = match &solved.solution.failure {
            Some(failure) => failure.to_string(),
            None if solved.cached => "cached".to_owned(),
            None => format!("{:.2} s", solved.seconds),
        };
        let _ = std::io::stderr()
            .write_all(format!("[{done}/{}] {}: {outcome}\n", self.total, clip(&task.label, 200)).as_bytes());
    }
}
