//! The main thread's end of the coordinator. Orders go down a channel and reports come back through
//! a slot that holds only the newest, so that a frame never waits.

use super::coordinator::{self, Message, Report, ReportSlot};
use super::order::Order;
use crate::moon::jobs::{Failures, Job};
use bevy::prelude::Resource;
use std::sync::mpsc::{self, Sender};

#[derive(Resource)]
pub struct Streamer {
    messages: Sender<Message>,
    report: ReportSlot,
    coordinator: Job<()>,
    last_order: Option<Order>,
    /// Orders are numbered from 1, so this is also the number of the last.
    orders_sent: u64,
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
            orders_sent: 0,
        }
    }

    /// The coordinator ends early only if it or a worker has failed.
    pub fn watch(&mut self, failures: &mut Failures) {
        self.coordinator.succeeded(failures);
    }

    /// Sends an order, unless it repeats the last.
    pub fn order(&mut self, order: Order) {
        if let Some(last) = &self.last_order
            && last.same_tiles(&order)
            && last.viewpoint == order.viewpoint
        {
            return;
        }
        self.orders_sent += 1;
        self.last_order = Some(order.clone());
        self.send(Message::Order {
            number: self.orders_sent,
            order: Box::new(order),
        });
    }

    /// The newest report, if there is one that has not been taken. It never waits.
    pub fn take_report(&self) -> Option<Report> {
        self.report.try_lock().ok()?.take()
    }

    pub fn is_up_to_date(&self, report: &Report) -> bool {
        report.order_number == self.orders_sent
    }

    fn send(&self, message: Message) {
        // This fails only if the coordinator has ended, which `watch` reports.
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
        let mut failures = Failures::default();
        while streamer.coordinator.is_running() {
            streamer.watch(&mut failures);
        }
        let message = failures.0[0].to_string();
        assert!(message.contains("tiles: a tile went wrong"));
    }
}
