//! Why a message was not taken, in words that are fit for a log.

/// Why a message was not taken.
#[derive(Debug)]
pub struct Failure {
    /// The server's answer, or what happened in place of one.
    pub cause: String,
    /// Trying again would change nothing.
    pub is_final: bool,
}

impl Failure {
    pub(super) fn for_now(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), is_final: false }
    }

    pub(super) fn for_good(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), is_final: true }
    }
}

/// As long as a code.
const SHORTEST_TELLING_PIECE: usize = 6;

/// Takes out of a server's answer each word that quotes a piece of `secret`.
pub(super) fn hide(answer: &str, secret: &str) -> String {
    let length = secret.len().clamp(1, SHORTEST_TELLING_PIECE);
    let is_telling = |word: &str| {
        let mut pieces = word.as_bytes().windows(length);
        pieces.any(|piece| secret.as_bytes().windows(length).any(|own| own == piece))
    };
    let words = answer.split(' ').map(|word| if is_telling(word) { "[hidden]" } else { word });
    words.collect::<Vec<_>>().join(" ")
}
