package dev.afh.runtime.cli;

import static java.util.Objects.requireNonNull;

import dev.afh.runtime.wiring.Services;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command under {@code afh}, which returns its exit code. Picocli makes it. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  CommandSpec root() {
    return requireNonNull(spec).root();
  }

  AfhCommand afh() {
    return (AfhCommand) root().userObject();
  }

  Terminal terminal() {
    return afh().terminal();
  }

  /** Where results go. */
  Writer stdout() {
    return terminal().out();
  }

  /** The runtime with the bundled policies, and those in these folders. */
  Services wire(List<Path> pluginFolders) {
    return afh().installation().wire(List.of(), pluginFolders, terminal());
  }
}
