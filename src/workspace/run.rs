//! Does a job on every input, in parallel, while the walk still finds more.

use std::{
    path::PathBuf,
    sync::{Mutex, PoisonError, atomic::Ordering::Relaxed},
};

use rayon::prelude::*;

use super::{Excess, Input, Outcome, Workspace};

/// Batches grow to this many files. The first are small, so that a few large files spread too.
const LARGEST_BATCH: usize = 64;

impl Workspace {
    /// Does a job on each input, which gets its position too, and keeps their order.
    pub fn map<T: Send>(
        &self,
        inputs: &[Input],
        job: impl Fn(usize, &Input) -> T + Sync,
    ) -> Vec<T> {
        let job = |(position, input)| job(position, input);
        match (inputs.len() > 1).then(|| self.pool()).flatten() {
            Some(pool) => pool.install(|| inputs.par_iter().enumerate().map(job).collect()),
            None => inputs.iter().enumerate().map(job).collect(),
        }
    }

    /// For the outcome of one file so far, after each of its chunks: keeps its memory in bounds.
    pub fn bound(&self, input: &Input, outcome: &mut Outcome) {
        if let Some(excess) = self.excess_of(outcome) {
            outcome.release_of_file(&input.name(), excess, &self.shelf);
        }
    }

    /// Adds the outcome of finished files to that of their run, and keeps its memory in bounds.
    pub fn add_finished(&self, run: &mut Outcome, finished: Outcome) {
        run.merge(finished);
        if let Some(excess) = self.excess_of(run) {
            run.release_of_run(excess, &self.shelf);
        }
    }

    /// Absent if all its diagnostics stay in memory for now.
    fn excess_of(&self, outcome: &Outcome) -> Option<Excess> {
        if !outcome.may_have_excess() || self.options.excess == Excess::Held {
            return None;
        }
        // A baseline is applied at the end, and to each diagnostic.
        let has_baseline = self.projects().iter().any(|project| project.config.baseline.is_some());
        Some(if has_baseline { Excess::Shelved } else { self.options.excess })
    }

    pub(super) fn pool(&self) -> Option<&rayon::ThreadPool> {
        let threads = self.options.jobs.map_or(0, |jobs| jobs.get().min(256));
        let start = || {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .stack_size(crate::stack::BYTES)
                .build()
                .ok()
        };
        self.pool.get_or_init(|| (threads != 1).then(start)?).as_ref()
    }

    /// `job` gets an input, a buffer to reuse, and the outcome to add to.
    pub fn run(
        &self,
        arguments: &[PathBuf],
        job: impl Fn(&Input, &mut Vec<u8>, &mut Outcome) + Sync,
    ) -> Outcome {
        self.run_with_second_names(arguments, job).0
    }

    /// As [`Workspace::run`]. It also gives the links that were left out, since their files were
    /// taken, though the config says something else of them.
    pub fn run_with_second_names(
        &self,
        arguments: &[PathBuf],
        job: impl Fn(&Input, &mut Vec<u8>, &mut Outcome) + Sync,
    ) -> (Outcome, Vec<Input>) {
        let total = Mutex::new(Outcome::default());
        let work = |batch: Vec<Input>| {
            warm(&batch);
            let (mut buffer, mut outcome) = (Vec::new(), Outcome::default());
            batch.iter().for_each(|input| job(input, &mut buffer, &mut outcome));
            self.progress.done.fetch_add(batch.len() as u64, Relaxed);
            self.add_finished(&mut total.lock().unwrap_or_else(PoisonError::into_inner), outcome);
        };
        let is_one_file = matches!(arguments, [only] if only.is_file() || only == "-");
        let discovered = match (!is_one_file).then(|| self.pool()).flatten() {
            None => self.discover(arguments, &mut |input| work(vec![input])),
            Some(pool) => pool.in_place_scope(|scope| {
                let (mut batch, mut count) = (Vec::new(), 0);
                let discovered = self.discover(arguments, &mut |input| {
                    batch.push(input);
                    count += 1;
                    if batch.len() >= LARGEST_BATCH.min(count / 16) {
                        let batch = std::mem::take(&mut batch);
                        scope.spawn(|_| work(batch));
                    }
                });
                scope.spawn(|_| work(batch));
                discovered
            }),
        };
        let mut outcome = total.into_inner().unwrap_or_else(PoisonError::into_inner);
        outcome.fail(&discovered.failures);
        outcome.passed_over = discovered.passed_over;
        self.report_notices(&mut outcome);
        (outcome, discovered.second_names)
    }
}

/// The walk wrote the paths on another core. They come over faster together than one by one.
fn warm(batch: &[Input]) {
    for path in batch.iter().flat_map(|input| [&input.path, &input.absolute]) {
        std::hint::black_box(path.as_os_str().as_encoded_bytes().last().copied());
    }
}
