package dev.afh.runtime.cli;

import picocli.CommandLine.Command;

@Command(
    name = "trace",
    subcommands = {TraceInfoCommand.class, TraceConvertCommand.class},
    description = "Looks into recordings.",
    footer = "%nExample:%n  afh trace info office.csv")
final class TraceCommand {}
