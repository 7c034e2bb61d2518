package dev.afh.runtime.cli;

import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.live.LiveOutcome;
import dev.afh.runtime.live.LiveRun;
import dev.afh.runtime.live.LiveSettings;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Runs a policy live on a board, until the duration is over or Ctrl-C.",
    footer =
        "%nExample:%n  afh run --port /dev/ttyACM0 --peer C0:00:00:00:00:01 --record office.csv")
final class RunCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "LIVE.yaml",
      description = "The same settings as a file. Flags override it.")
  private @Nullable Path file;

  @Mixin private LiveFlags live = new LiveFlags();

  @Option(
      names = "--peer",
      arity = "1..*",
      paramLabel = "ADDRESS",
      description = "A peripheral to connect to, from 'afh scan'.")
  private List<String> peers = new ArrayList<>();

  @Option(names = "--connect-timeout", paramLabel = "TIME", description = "Default: 10s.")
  private @Nullable String connectTimeout;

  @Mixin private PluginOptions plugins = new PluginOptions();
  @Mixin private FormatFlag format = new FormatFlag();

  @Override
  public Integer call() throws IOException {
    Services services = wire(plugins.folders());
    ResultOutput output = new ResultOutput(terminal(), format, null, List.of());
    LiveSettings settings = services.liveRuns().read(keys());
    LiveFlags.checkOutputs(settings, Stream.ofNullable(file).toList());

    LiveOutcome outcome =
        new LiveRun(settings, afh().clock(), LiveDisplay.orLog(terminal(), afh().clock()))
            .run(terminal().catchInterrupt());
    int code = AfhCommand.FAILURE;
    if (outcome.results().isPresent()) {
      code = output.deliver(outcome.results().get());
    } else if (outcome.errors().isEmpty()) {
      terminal().error("the run was stopped before any link reported, so there are no results");
    }
    outcome.errors().forEach(terminal()::error);

    return outcome.errors().isEmpty() ? code : AfhCommand.FAILURE;
  }

  private Mapping keys() {
    Mapping keys =
        live.over(
            file == null
                ? Mapping.empty("a live run", Place.named("afh"))
                : Input.read(file, input -> Yaml.read(input, "a live run", terminal())));
    keys =
        Flags.replace(
            keys, "peers", peers.stream().map(peer -> Flags.node("--peer", peer)).toList());
    return Flags.over(keys, "--connect-timeout", connectTimeout);
  }
}
