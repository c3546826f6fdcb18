//! An application's figures and charts.

use askama::Template;

use super::{
    events::{self, Row},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::events::{
        audit::Filter,
        statistics::{self, Day, Statistics},
    },
    http::event_words,
    method::Factor,
    store::PageRequest,
};

struct Chart {
    title: &'static str,
    class: &'static str,
    total: u64,
    peak: u64,
    bars: Vec<Bar>,
}

struct Bar {
    day: String,
    count: u64,
    /// In percent of the tallest.
    height: u64,
}

impl Chart {
    fn new(title: &'static str, class: &'static str, days: &[Day], count: fn(&Day) -> u64) -> Self {
        let peak = days.iter().map(count).max().unwrap_or(0);
        let bar = |day: &Day| Bar {
            day: day.start.to_datetime().format("%b %-d").to_string(),
            count: count(day),
            height: (count(day) * 100).div_ceil(peak.max(1)),
        };
        Self {
            title,
            class,
            total: days.iter().map(count).sum(),
            peak,
            bars: days.iter().map(bar).collect(),
        }
    }
}

#[derive(Template)]
#[template(path = "overview.html")]
struct Overview<'a> {
    shell: &'a Shell,
    figures: Statistics,
    charts: [Chart; 2],
    events: Vec<Row>,
}

impl Overview<'_> {
    fn percent(&self, users: &u64) -> u64 {
        users * 100 / self.figures.users.max(1)
    }
}

impl Factor {
    pub(super) fn title(self) -> &'static str {
        event_words::factor(self)
    }
}

pub async fn page(AppVisit { shell, tenant, .. }: AppVisit) -> Shown {
    let figures = statistics::of(&tenant).await?;
    let charts = [
        Chart::new("Sign-ins", "good", &figures.days, |day| day.sign_ins),
        Chart::new("Failed attempts", "bad", &figures.days, |day| day.failures),
    ];
    let events = events::rows(&tenant, Filter::default(), PageRequest::first(6)).await?.items;
    shell.show(&Overview { shell: &shell, figures, charts, events })
}
