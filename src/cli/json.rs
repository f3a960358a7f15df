//! `--json`: one line for each reply.

use super::output::Output;
use crate::session::{Collector, Diagnostic, Ending, JsonLine, Listener, Solution, Value};

pub struct JsonPrinter<'a> {
    collector: Collector,
    output: &'a mut Output,
}

impl<'a> JsonPrinter<'a> {
    pub fn new(output: &'a mut Output) -> Self {
        JsonPrinter { collector: Collector::default(), output }
    }
}

impl Listener for JsonPrinter<'_> {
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
            if serde_json::to_writer(&mut *self.output, &JsonLine::from(reply)).is_ok() {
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
