//! How long a connection may stay quiet. hyper has one deadline for both the wait between requests
//! and the head of a request, but a proxy's idle connection deserves far longer than a slow head.

use std::{
    io::{self, IoSlice},
    pin::{Pin, pin},
    sync::{Arc, Mutex, MutexGuard},
    task::{Context, Poll},
    time::Duration,
};

use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::TcpStream,
    time::{Instant, sleep_until},
};

use crate::mutex::locked;

/// From the first byte of a request, or from the start of a connection.
pub const HEADER_DEADLINE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
enum Phase {
    Head {
        since: Instant,
    },
    /// Bodies have deadlines of their own.
    Answering,
    Idle {
        since: Instant,
    },
}

struct State {
    phase: Phase,
    /// The kernel drops a client that stops reading.
    is_write_blocked: bool,
}

/// Shared by a connection's stream and its requests, which all run in one task.
#[derive(Clone)]
pub struct Watch(Arc<Mutex<State>>);

/// The connection is idle again once this is dropped, with the body of the answer.
pub struct Answering(Watch);

impl Drop for Answering {
    fn drop(&mut self) {
        self.0.state().phase = Phase::Idle { since: Instant::now() };
    }
}

impl Watch {
    pub fn start() -> Self {
        let state = State { phase: Phase::Head { since: Instant::now() }, is_write_blocked: false };
        Self(Arc::new(Mutex::new(state)))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.0)
    }

    pub fn over(&self, stream: TcpStream) -> Watched {
        Watched { stream, watch: self.clone() }
    }

    pub fn answering(&self) -> Answering {
        self.state().phase = Phase::Answering;
        Answering(self.clone())
    }

    fn deadline(&self, idle_timeout: Duration) -> Option<Instant> {
        let state = self.state();
        match state.phase {
            _ if state.is_write_blocked => None,
            Phase::Answering => None,
            Phase::Head { since } => Some(since + HEADER_DEADLINE),
            Phase::Idle { since } => Some(since + idle_timeout),
        }
    }

    /// Runs `connection` until it ends, or gives `None` once it has been quiet for too long.
    pub async fn limit<F: Future>(
        &self,
        idle_timeout: Duration,
        connection: F,
    ) -> Option<F::Output> {
        let mut connection = pin!(connection);
        let mut alarm = pin!(sleep_until(Instant::now() + HEADER_DEADLINE));
        std::future::poll_fn(|context| {
            if let Poll::Ready(outcome) = connection.as_mut().poll(context) {
                return Poll::Ready(Some(outcome));
            }
            let Some(deadline) = self.deadline(idle_timeout) else { return Poll::Pending };
            alarm.as_mut().reset(deadline);
            alarm.as_mut().poll(context).map(|()| None)
        })
        .await
    }
}

pub struct Watched {
    stream: TcpStream,
    watch: Watch,
}

impl Watched {
    fn note_write<T>(&self, outcome: Poll<T>) -> Poll<T> {
        let mut state = self.watch.state();
        state.is_write_blocked = outcome.is_pending();
        if let Phase::Idle { since } = &mut state.phase {
            *since = Instant::now();
        }
        outcome
    }
}

impl AsyncRead for Watched {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let outcome = Pin::new(&mut self.stream).poll_read(context, buffer);
        let mut state = self.watch.state();
        if outcome.is_ready() && matches!(state.phase, Phase::Idle { .. }) {
            state.phase = Phase::Head { since: Instant::now() };
        }
        outcome
    }
}

impl AsyncWrite for Watched {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let outcome = Pin::new(&mut self.stream).poll_write(context, bytes);
        self.note_write(outcome)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        parts: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let outcome = Pin::new(&mut self.stream).poll_write_vectored(context, parts);
        self.note_write(outcome)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
