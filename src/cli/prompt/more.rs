//! The one key that asks for another solution. It is read through the line editor, which holds
//! whatever has been typed ahead.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, EventHandler, KeyCode, KeyEvent, Modifiers,
    RepeatCount,
};

use super::Editor;
use crate::cli::palette::is_dumb_terminal;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    NotAsking,
    Asking,
    More,
    Enough,
}

#[derive(Clone, Default)]
pub struct Question(Arc<Mutex<State>>);

impl Question {
    pub fn attach(editor: &mut Editor) -> Self {
        let question = Question::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(question.clone())));
        question
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What to show in place of the key that was pressed.
    pub fn echo(&self) -> Option<&'static str> {
        match *self.state() {
            State::More => Some(";"),
            State::Enough => Some("."),
            State::NotAsking | State::Asking => None,
        }
    }

    pub fn ask(&self, editor: &mut Editor, solution: &str) -> bool {
        // The editor redraws its prompt, which it cannot do for more than a screenful.
        const LONGEST_PROMPT: usize = 400;
        let mut prompt = format!("{solution} ");
        if prompt.len() > LONGEST_PROMPT {
            let _ = writeln!(std::io::stdout(), "{}", std::mem::take(&mut prompt));
        }
        *self.state() = if is_dumb_terminal() { State::NotAsking } else { State::Asking };
        let line = editor.readline(&prompt);
        std::mem::take(&mut *self.state()) == State::More
            || line.is_ok_and(|line| line.trim() == ";")
    }
}

impl ConditionalEventHandler for Question {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let mut state = self.state();
        if *state != State::Asking {
            return None;
        }
        let more = matches!(
            event.get(0)?,
            KeyEvent(KeyCode::Char(';' | ' ' | 'n') | KeyCode::Tab, Modifiers::NONE)
        );
        *state = if more { State::More } else { State::Enough };
        Some(Cmd::AcceptLine)
    }
}
