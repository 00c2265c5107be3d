//! The innermost energy loop: which tasks would overfill an interval at either end of their window?

use std::cmp::Reverse;

use super::frame::{Frame, Interval};

#[derive(Clone, Copy, Debug)]
struct Mover {
    position: usize,
    /// No interval gains more energy than this from a shift of the job.
    gain: i64,
}

/// The jobs that are not settled, by falling gain.
#[derive(Debug, Default)]
pub(crate) struct Movers {
    movers: Vec<Mover>,
}

impl Movers {
    pub(crate) fn prepare(&mut self, frame: &Frame) {
        self.movers.clear();
        for (position, job) in frame.jobs.iter().enumerate() {
            let window = job.window;
            let compulsory = (window.earliest_end() - window.latest_start()).max(0);
            let gain = job.demand * window.duration - job.sure * compulsory;
            self.movers.extend((gain > 0).then_some(Mover { position, gain }));
        }
        self.movers.sort_unstable_by_key(|mover| Reverse(mover.gain));
    }

    /// An interval with this much slack adjusts nothing.
    pub(crate) fn greatest_gain(&self) -> i64 {
        self.movers.first().map_or(0, |mover| mover.gain)
    }

    /// Calls `adjust` on each job that gains more than `slack`, which is not negative, in `interval`.
    #[inline]
    pub(crate) fn for_each_tight(
        &self,
        frame: &mut Frame,
        interval: Interval,
        slack: i64,
        adjust: impl Fn(&mut Frame, usize, Interval, i64),
    ) {
        let Interval { from, to } = interval;
        for mover in self.movers.iter().take_while(|mover| mover.gain > slack) {
            let job = &frame.jobs[mover.position];
            let most = job.left_shifted(from, to).max(job.right_shifted(from, to));
            if job.demand * most - job.sure * job.least_overlap(from, to) > slack {
                adjust(frame, mover.position, interval, slack);
            }
        }
    }
}
