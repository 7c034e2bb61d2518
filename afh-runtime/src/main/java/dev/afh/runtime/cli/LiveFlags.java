package dev.afh.runtime.cli;

import dev.afh.io.InputException;
import dev.afh.io.OutputFolder;
import dev.afh.io.OutputTarget;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.live.LiveSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the commands that run a policy on a controller. */
final class LiveFlags {
  @Mixin private PortFlags port = new PortFlags();

  @Option(names = "--policy", paramLabel = "ID[:key=value,...]", description = "Default: spectrum.")
  private @Nullable String policy;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "In link time, such as 10m. Default: until Ctrl-C.")
  private @Nullable String duration;

  @Option(
      names = "--set",
      paramLabel = "link.KEY=VALUE",
      description = "A link setting, such as link.min_channels=10.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For a policy that draws random numbers. Default: 1.")
  private @Nullable String seed;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Write an event trace, which 'afh compare --trace' replays.")
  private @Nullable String record;

  @Option(
      names = "--snoop",
      paramLabel = "FILE",
      description = "Write the HCI traffic as btsnoop, with keys blanked.")
  private @Nullable String snoop;

  @Option(
      names = "--rotate",
      paramLabel = "SIZE",
      description = "Write those two in numbered parts of this size, such as 100MB.")
  private @Nullable String rotate;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "Delete all but the latest N parts of each. Default: delete none.")
  private @Nullable String keep;

  @Option(
      names = "--metrics",
      paramLabel = "[HOST:]PORT",
      description = "Serve /metrics for Prometheus, on 127.0.0.1 unless a host is given.")
  private @Nullable String metrics;

  Mapping over(Mapping given) {
    Mapping keys =
        Flags.over(Flags.over(port.over(given), "--policy", policy), "--duration", duration);
    keys =
        Flags.over(
            Flags.over(Flags.over(keys, "--seed", seed), "--record", record), "--snoop", snoop);
    keys =
        Flags.over(
            Flags.over(Flags.over(keys, "--rotate", rotate), "--keep", keep), "--metrics", metrics);
    return keys.with(Flags.overLink(keys.mapping("link"), assignments));
  }

  /** Refuses at once a recording or a capture that could not be written later. */
  static void checkOutputs(LiveSettings settings, List<Path> inputs) {
    List<OutputTarget> targets =
        Stream.concat(settings.record().stream(), settings.snoop().stream())
            .map(
                output ->
                    OutputFolder.around(output, inputs).target(output.getFileName().toString()))
            .toList();
    if (targets.size() == 2 && targets.get(0).isSameAs(targets.get(1))) {
      throw new InputException(
          "the recording and the capture are the same file; give each its own");
    }
  }
}
