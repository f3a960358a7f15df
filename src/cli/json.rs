//! `--json`: one line for each reply.

use serde::{Serialize, Serializer};

use super::output::Output;
use crate::session::{Collector, Diagnostic, Ending, Listener, Reply, Solution, Status, Value};

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    True,
    False,
    Error,
}

#[derive(Serialize)]
struct Line<'a> {
    line: usize,
    status: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    solutions: Vec<Bindings<'a>>,
    output: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Error<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    truncated: bool,
}

#[derive(Serialize)]
struct Error<'a> {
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

impl<'a> From<&'a Reply> for Line<'a> {
    fn from(reply: &'a Reply) -> Self {
        let error = reply.error().map(|error| Error {
            term: error.term(),
            message: std::iter::once(error.message())
                .chain(error.hints())
                .collect::<Vec<_>>()
                .join("; "),
            line: error.line(),
            column: error.column(),
            file: error.file(),
        });
        Line {
            line: reply.line(),
            status: match reply.status() {
                Status::True | Status::Halted(_) => Verdict::True,
                Status::False => Verdict::False,
                Status::Error => Verdict::Error,
            },
            value: reply.value().map(Value::text),
            solutions: reply.solutions().iter().map(Bindings).collect(),
            output: reply.output(),
            error,
            truncated: reply.is_truncated(),
        }
    }
}

pub struct Printer<'a> {
    collector: Collector,
    output: &'a mut Output,
}

impl<'a> Printer<'a> {
    pub fn new(output: &'a mut Output) -> Self {
        Printer { collector: Collector::default(), output }
    }
}

impl Listener for Printer<'_> {
    fn begin(&mut self, line: usize, asked: bool) {
        self.collector.begin(line, asked);
    }

    fn output(&mut self, text: &str) {
        self.collector.output(text);
    }

    fn value(&mut self, value: Value) {
        self.collector.value(value);
    }

    fn solution(&mut self, solution: Solution, may_be_more: bool) -> bool {
        self.collector.solution(solution, may_be_more)
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.output.diagnostic(&diagnostic);
    }

    fn end(&mut self, ending: Ending) {
        self.collector.end(ending);
        for reply in self.collector.take_replies().iter().filter(|reply| reply.is_eventful()) {
            if serde_json::to_writer(&mut *self.output, &Line::from(reply)).is_ok() {
                self.output.write("\n");
            }
        }
    }

    fn flush(&mut self) {
        self.output.send();
    }

    fn held(&self) -> usize {
        self.collector.held()
    }

    fn error_output(&mut self, text: &str) {
        self.output.error_text(text);
    }

    fn is_closed(&self) -> bool {
        self.output.is_closed()
    }
}
