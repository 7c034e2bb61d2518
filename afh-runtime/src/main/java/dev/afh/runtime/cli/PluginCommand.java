package dev.afh.runtime.cli;

import picocli.CommandLine.Command;

@Command(
    name = "plugin",
    subcommands = {PluginNewCommand.class, PluginCheckCommand.class},
    description = "Starts and checks a policy of your own.",
    footer = "%nExample:%n  afh plugin new my-idea")
final class PluginCommand {}
