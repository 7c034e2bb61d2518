package dev.afh.runtime.cli;

import dev.afh.api.Durations;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.export.Exporter;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Writes a policy as C for firmware, with its settings and a test vector.",
    footer = "%nExample:%n  afh export eafh:preset=firmware --set link.min_channels=8 --out afh")
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "POLICY[:key=value,...]", description = "A policy and its settings.")
  private String policy = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty folder.")
  private Path folder = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "link.KEY=VALUE",
      description =
          "A link setting. The C keeps min_channels, min_update_spacing (1s by default) and the blocked channels; the rest shape the test vector.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--scenario",
      paramLabel = "NAME|FILE",
      description = "A scenario for the test vector. Default: fast-dynamics.")
  private List<String> scenarios = new ArrayList<>();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "The length of each run in the test vector. Default: 3,000 events.")
  private @Nullable String duration;

  @Mixin private PluginOptions plugins = new PluginOptions();

  @Override
  public Integer call() throws IOException {
    if (folder.toString().isEmpty()) {
      throw new InputException("--out is empty; name a folder, or . for the current one");
    }
    Exporter.Request request =
        new Exporter.Request(
            Flags.policy("export", policy),
            Flags.overLink(Mapping.empty("link", Place.named("--set")), assignments),
            scenarios.stream().map(name -> Flags.node("--scenario", name)).toList(),
            Optional.ofNullable(duration).map(time -> Flags.node("--duration", time)),
            folder);
    LinkSettings link = wire(plugins.folders()).exporter().export(request);
    stdout()
        .write(
            """
            Exported %s to %s, with a floor of %d channels and %s between updates.
            Its README.md shows how to call it. To check it, in that folder:
              cmake -S . -B build && cmake --build build
              build/check example/vector.txt
            """
                .formatted(
                    Text.printable(policy),
                    Text.printable(folder.toString()),
                    link.minChannels(),
                    Durations.format(link.minUpdateSpacing())));
    return AfhCommand.SUCCESS;
  }
}
