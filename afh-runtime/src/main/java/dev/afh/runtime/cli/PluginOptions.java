package dev.afh.runtime.cli;

import com.google.common.base.Splitter;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/**
 * The folders of plugins that the user has named. Plugins are trusted code, so nothing else may add
 * one.
 */
final class PluginOptions {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description =
          "A folder of policy jars and .wasm files, or one of them, besides the bundled ones and those in AFH_PLUGINS. Plugins are trusted code.")
  private List<Path> folders = new ArrayList<>();

  List<Path> folders() {
    // An empty entry, as a stray separator leaves, must not come to mean the current folder.
    Stream<Path> fromEnvironment =
        Splitter.on(File.pathSeparatorChar)
            .omitEmptyStrings()
            .splitToStream(Objects.requireNonNullElse(System.getenv("AFH_PLUGINS"), ""))
            .map(Place.named("AFH_PLUGINS")::resolve);
    List<Path> all = Stream.concat(folders.stream(), fromEnvironment).toList();
    if (all.contains(Path.of(""))) {
      throw new InputException("--plugins is empty; name a folder, or . for the current one");
    }
    return all;
  }
}
