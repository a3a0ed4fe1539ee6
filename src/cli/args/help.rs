//! The first page of help, which groups the commands by what a user wants to do.

use clap::CommandFactory;

use super::Cli;

/// Each heading, with the names of the commands under it.
const GROUPS: [(&str, &[&str]); 7] = [
    ("Check the paper", &["verify", "merge", "experiment"]),
    ("Check your own trace or heap", &["check", "audit"]),
    ("See what an operation does", &["ledger", "report", "draw"]),
    ("Prove bounds, or search every small heap", &["prove", "recheck", "explore"]),
    ("Try another potential function", &["analysis", "synthesize"]),
    ("Get a trace", &["generate", "witness", "convert"]),
    ("Set up your shell", &["completions"]),
];

const AFTER_HELP: &str = "Start with `rpcheck verify`. `rpcheck help COMMAND` explains one command.\n\n\
    A trace is a file of heap operations. An analysis is a heap, a potential function for it, \
    and claims about the two.\n\n\
    The exit status is 1 if a claim that should hold is refuted, or if a recorded refutation is not reproduced. \
    It is 2 for bad usage or input, and otherwise 0. In CI add --strict, so that a run that settles nothing fails.";

/// The parser of the command line, with its help.
pub fn command_line() -> clap::Command {
    let root = Cli::command();
    // clap puts all commands under one heading, so the template lists them itself.
    let commands = grouped_commands(&root);
    let header = root.get_styles().get_header();
    let template = format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n\
         {commands}{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    root.help_template(template).after_help(AFTER_HELP)
}

fn grouped_commands(root: &clap::Command) -> String {
    let header = root.get_styles().get_header();
    let literal = root.get_styles().get_literal();
    let mut text = String::new();
    for (heading, names) in GROUPS {
        text += &format!("{header}{heading}:{header:#}\n");
        for name in names {
            let about = root.find_subcommand(name).and_then(clap::Command::get_about);
            text += &format!("  {literal}{name:<12}{literal:#} {}\n", about.cloned().unwrap_or_default());
        }
        text.push('\n');
    }
    text
}
