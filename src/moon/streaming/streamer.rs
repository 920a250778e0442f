//! The main thread's end of the coordinator. Orders go down a channel and reports come back through
//! a slot that holds only the newest, so that a frame never waits.

use super::coordinator::{self, Message, Report, ReportSlot};
use super::order::Order;
use crate::job::Job;
use bevy::prelude::Resource;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

#[derive(Resource)]
pub struct Streamer {
    messages: Sender<Message>,
    report: ReportSlot,
    coordinator: Job<()>,
    last_order: Option<Order>,
    /// A report whose tiles are still being uploaded.
    pub waiting: Option<Report>,
    /// The report that is on screen.
    pub showing: Option<Arc<Report>>,
    /// Whether that came on in the last frame.
    pub has_switched: bool,
}

impl Streamer {
    pub fn start(workers: usize) -> Self {
        let (messages, inbox) = mpsc::channel();
        let report = ReportSlot::default();
        let outbox = messages.clone();
        let slot = report.clone();
        let mut coordinator = Job::default();
        coordinator.start("building the ground's tiles", move || {
            coordinator::run(workers, &inbox, outbox, &slot)
        });
        Self {
            messages,
            report,
            coordinator,
            last_order: None,
            waiting: None,
            showing: None,
            has_switched: false,
        }
    }

    /// The coordinator ends early only if it or a worker has failed.
    pub fn failure(&mut self) -> Option<anyhow::Error> {
        self.coordinator.finished()?.err()
    }

    /// Sends an order, unless it repeats the last.
    pub fn order(&mut self, order: Order) {
        if let Some(last) = &self.last_order
            && last.same_tiles(&order)
            && last.sun_is_moving == order.sun_is_moving
            && last.views == order.views
            && last.cameras_may_move == order.cameras_may_move
        {
            return;
        }
        self.last_order = Some(order.clone());
        self.send(Message::Order(order));
    }

    /// The newest report, if there is one that has not been taken. It never waits.
    pub fn take_report(&self) -> Option<Report> {
        self.report.try_lock().ok()?.take()
    }

    pub fn last_order(&self) -> Option<&Order> {
        self.last_order.as_ref()
    }

    fn send(&self, message: Message) {
        // This fails only if the coordinator has ended, which `failure` reports.
        drop(self.messages.send(message));
    }
}

impl Drop for Streamer {
    fn drop(&mut self) {
        self.send(Message::Stop);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workers_panic_is_reported() {
        let mut streamer = Streamer::start(1);
        let panicked = Message::Built {
            edition: 0,
            outcome: Err(Box::new("a tile went wrong")),
        };
        streamer.messages.send(panicked).unwrap();
        let mut failures = std::iter::repeat_with(|| streamer.failure()).flatten();
        let message = failures.next().unwrap().to_string();
        assert!(message.contains("tiles: a tile went wrong"));
    }
}
