//! The command: arguments, script mode, JSON and the prompt.

mod arguments;
mod blocking;
mod json;
mod magnitude;
mod manual;
mod output;
mod palette;
mod prompt;
mod split_sum;
mod table;
mod text;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};
use std::process::ExitCode;

use arguments::{CommandLine, Task};
use blocking::Blocking;
use output::Output;

use crate::session::{Abort, Diagnostic, Listener, Session, Source, SourceKind};
use crate::term::Indicator;

const FAILURE: u8 = 1;
const WRONG_USAGE: u8 = 2;

/// Runs the `quorem` command. Not part of the library's API.
pub fn run() -> ExitCode {
    let (arguments, tasks) = match arguments::parse() {
        Ok(parsed) => parsed,
        Err(error) if error.use_stderr() => {
            let _ = error.print();
            return WRONG_USAGE.into();
        }
        Err(help) => return print_and_exit(help.render().to_string().as_bytes()),
    };
    if let Some(text) = arguments.generated_text() {
        return print_and_exit(&text);
    }
    let mut output = Output::new(arguments.output.color);
    let mut session = arguments.session();
    session.set_input(Blocking(io::stdin()));
    let reads_input = arguments.work.interactive
        || (tasks.iter().all(|task| matches!(task, Task::Assignment(_)))
            && arguments.table.csv.is_empty());
    let at_terminal =
        !arguments.output.json && io::stdin().is_terminal() && io::stdout().is_terminal();
    let prompts = reads_input && at_terminal;
    if prompts {
        prompt::load_init_files(&mut session, &mut output);
    }
    session.set_quiet(!arguments.table.csv.is_empty());
    let only_loads = !reads_input
        && arguments.table.csv.is_empty()
        && tasks.iter().all(|task| matches!(task, Task::File(_)));
    let mut flow =
        perform(&mut session, &arguments, tasks, reads_input && !at_terminal, &mut output);
    if !arguments.table.csv.is_empty() && flow.is_continue() {
        let style =
            table::TableStyle { json: arguments.output.json, verbatim: arguments.table.verbatim };
        flow = table::run(
            &mut session,
            &arguments.table.csv,
            &arguments.table_job(),
            style,
            &mut output,
        );
    }
    if only_loads
        && at_terminal
        && flow.is_continue()
        && !output.has_written
        && !session.has_failed()
    {
        output.diagnostic(&Diagnostic::note(
            "the program is loaded, and has run nothing; add -i to ask at the prompt, or -g GOAL",
        ));
    }
    if prompts && flow.is_continue() {
        flow = prompt::run(&mut session, &mut output);
    }
    let status = match flow {
        Break(Abort::Halt(status)) => status as u8,
        Break(Abort::Unreadable(diagnostic)) => {
            output.diagnostic(&diagnostic);
            WRONG_USAGE
        }
        _ if session.has_failed() && arguments.work.test.is_some() => WRONG_USAGE,
        _ => u8::from(session.has_failed() || session.is_refuted()) * FAILURE,
    };
    output.close(status)
}

fn print_and_exit(text: &[u8]) -> ExitCode {
    let mut output = Output::new(clap::ColorChoice::Auto);
    output.write(&String::from_utf8_lossy(text));
    output.close(0)
}

fn perform(
    session: &mut Session,
    arguments: &CommandLine,
    tasks: Vec<Task>,
    then_input: bool,
    output: &mut Output,
) -> ControlFlow<Abort> {
    let (mut json, mut text);
    let listener: &mut dyn Listener = if arguments.output.json {
        json = json::JsonPrinter::new(output);
        &mut json
    } else {
        text = text::TextPrinter::new(output, None);
        &mut text
    };
    for task in tasks {
        match task {
            Task::File(path) if path.as_os_str() == "-" => {
                session.read(Source::standard_input(SourceKind::Program("stdin".into())), listener)
            }
            Task::File(path) => session.read_file(&path, listener),
            Task::Query(query) => {
                session.read(Source::argument("-e", &query, SourceKind::Script), listener)
            }
            Task::Assignment(line) => {
                let was_quiet = session.set_quiet(true);
                let flow =
                    session.read(Source::argument("--let", &line, SourceKind::Script), listener);
                session.set_quiet(was_quiet);
                flow
            }
            Task::Goal(goal) => {
                session.read(Source::argument("-g", &goal, SourceKind::Goals), listener)
            }
            Task::Test(goal) => {
                session.read(Source::argument("--test", &goal, SourceKind::Tests), listener)
            }
            Task::Main => {
                let engine = session.engine();
                let with_words = Indicator::new(engine.intern("main"), 1);
                let goal = if engine.definitions().is_user_predicate(with_words) {
                    "current_prolog_flag(argv, _Words), main(_Words)"
                } else {
                    "main"
                };
                session.read(Source::argument("--script", goal, SourceKind::Goals), listener)
            }
        }?;
    }
    if then_input {
        session.read(Source::standard_input(SourceKind::Script), listener)
    } else {
        Continue(())
    }
}
