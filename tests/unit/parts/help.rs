//! The first page of help.

use rpcheck::internal::command_line;

#[test]
fn the_help_lists_each_command_once_with_its_description() {
    let mut root = command_line();
    let commands = Vec::from_iter(root.get_subcommands().cloned());
    let help = root.render_help().to_string();
    for command in commands {
        let line = format!("  {:<12} {}", command.get_name(), command.get_about().unwrap());
        assert_eq!(help.lines().filter(|listed| *listed == line).count(), 1, "{line}");
    }
}
