//! Whose message goes next. No I/O.

use std::collections::HashMap;

use uuid::Uuid;

/// Lower goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Code = 0,
    /// Someone may be waiting for it, though it lasts longer than a code.
    Ordinary = 1,
    /// Nobody is waiting for it. It never takes the last free slot.
    Notice = 2,
}

impl Priority {
    pub(super) fn from_stored(number: i64) -> Self {
        let known = [Self::Code, Self::Notice].into_iter().find(|kind| *kind as i64 == number);
        known.unwrap_or(Self::Ordinary)
    }
}

/// One queued message.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub application: Uuid,
    pub id: Uuid,
    /// What is slow or quick together: a webhook, or an application's mail.
    pub lane: Uuid,
    pub priority: Priority,
    /// Before this one.
    pub attempts: i64,
}

/// How many of a channel's messages a node has under way at most.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub total: usize,
    pub per_application: usize,
    pub per_lane: usize,
}

pub(super) struct Turns {
    slots: Slots,
    under_way: Vec<Job>,
    /// When each application last started a message, by a count of all starts.
    last_turns: HashMap<Uuid, u64>,
    starts: u64,
}

impl Turns {
    pub fn new(slots: Slots) -> Self {
        Self { slots, under_way: Vec::new(), last_turns: HashMap::new(), starts: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.under_way.len() >= self.slots.total
    }

    pub fn full_lanes(&self) -> Vec<Uuid> {
        let mut used = HashMap::<Uuid, usize>::new();
        for job in &self.under_way {
            *used.entry(job.lane).or_default() += 1;
        }
        used.retain(|_, count| *count >= self.slots.per_lane);
        used.into_keys().collect()
    }

    /// Forgets the turns of applications that have nothing left, so that the list stays short.
    pub fn keep_only(&mut self, waiting: impl Iterator<Item = Job>) {
        let jobs = waiting.chain(self.under_way.iter().copied());
        let turns = jobs.filter_map(|job| self.last_turns.get_key_value(&job.application));
        self.last_turns = turns.map(|(application, turn)| (*application, *turn)).collect();
    }

    fn has_room_for(&self, job: &Job) -> bool {
        let fits = |limit: usize, shares: &dyn Fn(&&Job) -> bool| {
            let reserved = usize::from(job.priority == Priority::Notice && limit > 1);
            self.under_way.iter().filter(shares).count() + reserved < limit
        };
        // An application never holds more than it leaves, so that several slow ones leave some too.
        let is_own = |other: &&Job| other.application == job.application;
        let free = self.slots.total.saturating_sub(self.under_way.len());
        // A manual retry makes a message due even while it is under way.
        self.under_way.iter().all(|other| other.id != job.id)
            && fits(self.slots.total, &|_| true)
            && self.under_way.iter().filter(is_own).count() < free
            && fits(self.slots.per_application, &is_own)
            && fits(self.slots.per_lane, &|other| other.lane == job.lane)
    }

    /// Takes out of `waiting` the message that should start next: notices last, and otherwise the
    /// first of the application that has waited longest. Those without room are dropped on the way.
    pub fn pick<T>(&self, waiting: &mut Vec<(Job, T)>) -> Option<(Job, T)> {
        let rank = |job: &Job| {
            (job.priority == Priority::Notice, self.last_turns.get(&job.application), job.priority)
        };
        waiting.sort_by_key(|(job, _)| rank(job));
        let position = waiting.iter().position(|(job, _)| self.has_room_for(job))?;
        waiting.drain(..=position).next_back()
    }

    pub fn start(&mut self, job: Job) {
        self.starts += 1;
        self.last_turns.insert(job.application, self.starts);
        self.under_way.push(job);
    }

    pub fn finish(&mut self, job: &Job) {
        self.under_way.retain(|other| other.id != job.id);
    }
}
