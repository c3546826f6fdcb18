//! Every connection is an open file, and many systems start a process with room for only 1,024.

/// Further ones wait in the kernel's queue.
const MAX_CONNECTIONS: u64 = 10_000;
/// For the database, mail, webhooks and uploads, which visitors must not crowd out.
const KEPT_FOR_OURSELVES: u64 = 2048;

/// Raises the soft limit as far as the hard one allows, and returns the limit that then holds.
pub fn raise_limit() -> Option<u64> {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let limit = getrlimit(Resource::Nofile);
        let raised = setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit });
        if raised.is_ok() { limit.maximum } else { limit.current }
    }
    #[cfg(not(target_os = "linux"))]
    None
}

pub(super) fn connections_within(limit: Option<u64>) -> usize {
    let room = limit.map(|limit| limit - KEPT_FOR_OURSELVES.min(limit / 4));
    usize::try_from(room.unwrap_or(MAX_CONNECTIONS).min(MAX_CONNECTIONS)).unwrap_or(usize::MAX)
}

/// A sentence for the operator, if `limit` is too low for all the connections that we would take.
pub fn shortfall(limit: Option<u64>) -> Option<String> {
    let connections = connections_within(limit);
    limit.filter(|_| (connections as u64) < MAX_CONNECTIONS).map(|limit| {
        format!(
            "the hard limit of {limit} open files leaves room for only {connections} connections; \
             raise it to 16384, as with LimitNOFILE in systemd"
        )
    })
}
