//! A reply in the form of `--json`.

use serde::{Serialize, Serializer};

use crate::session::{Reply, Solution, Status, Value};

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum JsonStatus {
    True,
    False,
    Error,
}

#[derive(Serialize)]
pub struct JsonLine<'a> {
    line: usize,
    status: JsonStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    solutions: Vec<Bindings<'a>>,
    /// The pending constraints of each solution, if any has some.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pending: Vec<&'a [String]>,
    output: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<JsonError<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    truncated: bool,
}

#[derive(Serialize)]
struct JsonError<'a> {
    term: Option<&'a str>,
    message: String,
    line: Option<usize>,
    column: Option<usize>,
    file: Option<&'a str>,
}

struct Bindings<'a>(&'a Solution);

impl Serialize for Bindings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value.text())))
    }
}

impl<'a> From<&'a Reply> for JsonLine<'a> {
    fn from(reply: &'a Reply) -> Self {
        let error = reply.error().map(|error| JsonError {
            term: error.term(),
            message: std::iter::once(error.message())
                .chain(error.hints())
                .collect::<Vec<_>>()
                .join("; "),
            line: error.line(),
            column: error.column(),
            file: error.file(),
        });
        let pending = reply.solutions().iter().map(|solution| &solution.pending[..]);
        let has_pending = pending.clone().any(|goals| !goals.is_empty());
        JsonLine {
            pending: if has_pending { pending.collect() } else { Vec::new() },
            line: reply.line(),
            status: match reply.status() {
                Status::True | Status::Halted(_) => JsonStatus::True,
                Status::False => JsonStatus::False,
                Status::Error => JsonStatus::Error,
            },
            value: reply.value().map(Value::text),
            solutions: reply.solutions().iter().map(Bindings).collect(),
            output: reply.output(),
            error,
            truncated: reply.is_truncated(),
        }
    }
}
