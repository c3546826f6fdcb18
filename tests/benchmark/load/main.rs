//! Sends the requests of a plan, read from standard input, and prints what happened. Both are JSON.
//!
//! `load hash PASSWORD HASH` prints instead the number of cores divided by the time of one bcrypt check.

mod connection;

use std::{
    cell::RefCell,
    collections::VecDeque,
    io,
    rc::Rc,
    time::{Duration, Instant},
};

use connection::{Connection, Reply};
use serde::{Deserialize, Serialize};
use tokio::task::{JoinSet, LocalSet};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Deserialize)]
struct Plan {
    /// Connections are dealt out among these.
    addresses: Vec<String>,
    connections: usize,
    /// Whole HTTP requests. They take turns, and none is in flight twice at once.
    requests: Vec<String>,
    /// For how long to repeat the requests. Without it, each is sent once.
    seconds: Option<f64>,
    /// How long a connection rests after each reply.
    pause_millis: u64,
    /// Text that every reply must hold.
    expected: String,
    /// A JSON member that each reply renews for that request's next turn. It keeps its length.
    carried: Option<String>,
    /// Set where each request is answered by a redirect with a code. The two count as one.
    redemption: Option<Redemption>,
    keep_replies: bool,
}

/// A request for tokens that lacks its length and its code.
#[derive(Deserialize)]
struct Redemption {
    head: String,
    form: String,
}

impl Redemption {
    fn of(&self, redirect: &Reply) -> Result<String> {
        let Reply { status, location, body } = redirect;
        let code = location.split(['?', '&']).find(|field| field.starts_with("code="));
        let code = code.ok_or_else(|| format!("no code came in {status} {location} {body}"))?;
        let form = format!("{}&{code}", self.form);
        Ok(format!("{}Content-Length: {}\r\n\r\n{form}", self.head, form.len()))
    }
}

#[derive(Serialize)]
struct Outcome {
    count: usize,
    seconds: f64,
    p99_millis: f64,
    /// The latest body for each request, if the plan asks for them.
    replies: Vec<String>,
}

struct Progress {
    waiting: VecDeque<(usize, String)>,
    latencies: Vec<Duration>,
    replies: Vec<String>,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [command, password, hash] = &arguments[..]
        && command == "hash"
    {
        let cores = std::thread::available_parallelism()?.get() as f64;
        println!("{}", cores / time_of_one_hash(password, hash)?.as_secs_f64());
        return Ok(());
    }
    let plan = serde_json::from_str(&io::read_to_string(io::stdin())?)?;
    let outcome = LocalSet::new().run_until(run(plan)).await?;
    println!("{}", serde_json::to_string(&outcome)?);
    Ok(())
}

fn time_of_one_hash(password: &str, hash: &str) -> Result<Duration> {
    const HASHES: u32 = 20;
    let started = Instant::now();
    for _ in 0..HASHES {
        if !bcrypt::verify(password, hash)? {
            return Err("the hash is not of that password".into());
        }
    }
    Ok(started.elapsed() / HASHES)
}

async fn run(mut plan: Plan) -> Result<Outcome> {
    let progress = Rc::new(RefCell::new(Progress {
        replies: vec![String::new(); if plan.keep_replies { plan.requests.len() } else { 0 }],
        waiting: plan.requests.drain(..).enumerate().collect(),
        latencies: Vec::new(),
    }));
    let mut connections = Vec::new();
    for address in plan.addresses.iter().cycle().take(plan.connections) {
        connections.push(Connection::open(address).await?);
    }

    let (plan, started, mut tasks) = (Rc::new(plan), Instant::now(), JoinSet::new());
    for connection in connections {
        tasks.spawn_local(drive(connection, plan.clone(), progress.clone(), started));
    }
    while let Some(ended) = tasks.join_next().await {
        ended??;
    }
    let seconds = started.elapsed().as_secs_f64();

    let Progress { latencies, replies, .. } = &mut *progress.borrow_mut();
    latencies.sort_unstable();
    let p99 = latencies.get(latencies.len() * 99 / 100).ok_or("no request was sent")?;
    Ok(Outcome {
        count: latencies.len(),
        seconds,
        p99_millis: p99.as_secs_f64() * 1000.0,
        replies: std::mem::take(replies),
    })
}

/// Fails at the first unexpected reply, so that no figure ever includes one.
async fn drive(
    mut connection: Connection,
    plan: Rc<Plan>,
    progress: Rc<RefCell<Progress>>,
    started: Instant,
) -> Result<()> {
    let next = || progress.borrow_mut().waiting.pop_front();
    while plan.seconds.is_none_or(|seconds| started.elapsed().as_secs_f64() < seconds)
        && let Some((number, mut request)) = next()
    {
        let asked = Instant::now();
        let mut reply = connection.ask(&request).await?;
        if let Some(redemption) = &plan.redemption {
            let for_tokens = redemption.of(&reply)?;
            reply = connection.ask(&for_tokens).await?;
        }
        let Reply { status, body, .. } = reply;
        let took = asked.elapsed();
        if !matches!(status, 200 | 201) || !body.contains(&plan.expected) {
            let line = request.lines().next().unwrap_or_default();
            return Err(format!("{line} was answered {status}: {body}").into());
        }
        if let Some(name) = &plan.carried {
            let (old, new) = (member(&request, name)?, member(body, name)?);
            if old.len() != new.len() || old == new {
                return Err(format!("{name} was not renewed at the same length").into());
            }
            request = request.replace(old, new);
        }
        {
            let mut progress = progress.borrow_mut();
            progress.latencies.push(took);
            if let Some(kept) = progress.replies.get_mut(number) {
                body.clone_into(kept);
            }
            if plan.seconds.is_some() {
                progress.waiting.push_back((number, request));
            }
        }
        if plan.pause_millis > 0 {
            tokio::time::sleep(Duration::from_millis(plan.pause_millis)).await;
        }
    }
    Ok(())
}

/// The text of a string member in compact JSON.
fn member<'a>(json: &'a str, name: &str) -> Result<&'a str> {
    let (_, rest) = json.split_once(&format!("\"{name}\":\"")).ok_or("a member is missing")?;
    Ok(rest.split_once('"').ok_or("a member has no end")?.0)
}
