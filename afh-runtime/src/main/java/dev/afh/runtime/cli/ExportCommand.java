package dev.afh.runtime.cli;

import dev.afh.api.Durations;
import dev.afh.io.Input;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.export.ExportChoice;
import dev.afh.runtime.export.Exporter;
import dev.afh.runtime.plugin.PolicyVariantReader;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.wiring.Services;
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
    description =
        "Writes a policy as C and as a Zephyr module, with its settings and a test vector.",
    footer =
        "%nExample:%n  afh export eafh:preset=firmware --set link.min_channels=8 --out afh%nOr, from an experiment:%n  afh export --experiment product.yaml spectrum --out afh")
final class ExportCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "POLICY[:key=value,...]",
      description =
          "A policy and its settings. With --experiment, the label of one of its policies, if it has several.")
  private @Nullable String policy;

  @Option(
      names = "--experiment",
      paramLabel = "FILE",
      description = "Takes the policy's settings and the link's rules from an experiment.")
  private @Nullable Path experiment;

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
          "A link setting. The C keeps min_channels, min_update_spacing (1s by default), remember_for and the blocked channels; the rest shape the test vector.")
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
    Services services = wire(plugins.folders());
    ExportChoice choice = choose(services);
    Exporter.Request request =
        new Exporter.Request(
            choice,
            scenarios.stream().map(name -> Flags.node("--scenario", name)).toList(),
            Optional.ofNullable(duration).map(time -> Flags.node("--duration", time)),
            folder);
    LinkSettings link = services.exporter().export(request);
    stdout()
        .write(
            """
            Exported %s to %s, with a floor of %d channels and %s between updates.
            In Zephyr, add that folder as a module and set CONFIG_AFH=y, as its README.md shows.
            To check it, in that folder:
              cmake -S . -B build && cmake --build build
              build/check example/vector.txt
            """
                .formatted(
                    Text.printable(choice.policy().configured().spelling()),
                    Text.printable(folder.toString()),
                    link.minChannels(),
                    Durations.format(link.minUpdateSpacing())));
    if (choice.links() > 1) {
      stdout()
          .write(
              "It has room for the experiment's "
                  + choice.links()
                  + " peripherals. In Zephyr, CONFIG_BT_MAX_CONN decides that.\n");
    }
    if (!choice.undecided().isEmpty()) {
      stdout()
          .write(
              "It cannot keep the experiment's "
                  + String.join(", ", choice.undecided())
                  + ", which your application and its controller decide.\n");
    }
    return AfhCommand.SUCCESS;
  }

  private ExportChoice choose(Services services) {
    Optional<Node> named = Optional.ofNullable(policy).map(text -> Flags.policy("export", text));
    Mapping link = Flags.overLink(Mapping.empty("link", Place.named("--set")), assignments);
    if (experiment != null) {
      Mapping keys = Input.read(experiment, input -> Yaml.read(input, "an experiment", terminal()));
      return ExportChoice.of(services.experiments(), keys, named, link, terminal());
    }
    Node given =
        named.orElseThrow(
            () ->
                new InputException(
                    "no policy is given; name one from 'afh policies', or add --experiment FILE"));
    return ExportChoice.of(
        new PolicyVariantReader(services.policies()).read(given), given.place(), link);
  }
}
