//! The man page and the shell completions.

use std::io::{self, Write};

use clap::Command;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;

/// The values to offer. The options themselves also take other spellings.
const CHOICES: [(&str, &[&str]); 4] = [
    ("base", &["2", "8", "10", "16"]),
    ("separator", &["comma", "semicolon", "bar", "tab"]),
    ("decimal_mark", &["point", "comma"]),
    ("date_order", &["dmy", "mdy"]),
];

/// Each section's title, and its terms with their descriptions.
#[rustfmt::skip]
const SECTIONS: [(&str, &[(&str, &str)]); 4] = [
    ("EXAMPLES", &[
        ("quorem -c '19.99 * 3'", "Prints 59.97."),
        ("quorem --csv a.csv --total Net", "Adds up a column exactly."),
        ("quorem loan.pl -g main", "Loads a program and runs a goal."),
    ]),
    ("EXIT STATUS", &[
        ("0", "No error was left uncaught. With --test, the query is true."),
        ("1", "An error was not caught, or a directive failed. With --test, the query is false."),
        ("2", "The usage was wrong, or a file could not be read. With --test, any error."),
        ("N", "The program called halt(N)."),
    ]),
    ("FILES", &[
        ("~/.config/quorem/init.pl", "A program that is read before the prompt opens."),
        ("~/.config/quorem/init.calc", "Names and functions that the calculator's prompt reads after it."),
        ("~/.local/state/quorem/history", "What was typed at the prompt, one entry a line."),
    ]),
    ("ENVIRONMENT", &[
        ("QUOREM_HISTORY", "Another file for the history."),
        ("XDG_CONFIG_HOME, XDG_STATE_HOME", "The folders that take the place of ~/.config and ~/.local/state."),
        ("NO_COLOR", "If it is set, --color auto uses no colour."),
        ("TERM", "If it is dumb, the prompt reads whole lines and edits nothing."),
    ]),
];

fn with_choices(command: Command) -> Command {
    CHOICES.iter().fold(command, |command, &(option, values)| {
        command.mut_arg(option, |option| option.value_parser(PossibleValuesParser::new(values)))
    })
}

pub fn completions(command: Command, shell: Shell) -> Vec<u8> {
    let mut text = Vec::new();
    clap_complete::generate(shell, &mut with_choices(command), "quorem", &mut text);
    text
}

fn escaped(text: &str) -> String {
    text.replace('-', "\\-").replace('\'', "\\(aq")
}

/// The generator's own synopsis leaves out the values of the options.
fn write_synopsis(command: &Command, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(out, ".SH SYNOPSIS\n.B quorem")?;
    for option in command.get_arguments().filter(|argument| !argument.is_positional()) {
        let short = || format!("-{}", option.get_short().unwrap_or_default());
        let name = option.get_long().map_or_else(short, |long| format!("--{long}"));
        let value = match option.get_value_names() {
            Some(names) if option.get_action().takes_values() => {
                format!("\\ \\fI{}\\fR", names.join(" "))
            }
            _ => String::new(),
        };
        writeln!(out, "[\\fB{}\\fR{value}]", escaped(&name))?;
    }
    writeln!(out, "[\\fIFILE\\fR]...")
}

pub fn man_page(command: Command) -> io::Result<Vec<u8>> {
    let mut out = Vec::new();
    let command = with_choices(command).mut_args(|option| option.hide_possible_values(false));
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(&mut out)?;
    page.render_name_section(&mut out)?;
    write_synopsis(&command, &mut out)?;
    page.render_description_section(&mut out)?;
    page.render_options_section(&mut out)?;
    for (title, entries) in SECTIONS {
        writeln!(out, ".SH \"{title}\"")?;
        for (term, description) in entries {
            writeln!(out, ".TP\n\\fB{}\\fR\n{}", escaped(term), escaped(description))?;
        }
    }
    page.render_version_section(&mut out)?;
    Ok(out)
}
