package dev.afh.runtime.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag of the commands that load policies. */
final class PluginOptions {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "A folder of policy jars, besides the bundled ones. Plugins are trusted code.")
  private List<Path> folders = new ArrayList<>();

  List<Path> folders() {
    return folders;
  }
}
