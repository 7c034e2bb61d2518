package dev.afh.runtime.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Prints a completion script for bash and zsh.",
    footer = "%nExample:%n  source <(afh completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() throws IOException {
    stdout().write(AutoComplete.bash("afh", root().commandLine()));
    return AfhCommand.SUCCESS;
  }
}
