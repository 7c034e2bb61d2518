package dev.afh.runtime.cli;

import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.live.LiveOutcome;
import dev.afh.runtime.live.ProxyRun;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "proxy",
    description = "Runs a policy between your own Bluetooth host and its controller, until Ctrl-C.",
    footer = "%nExample:%n  afh proxy --port /dev/ttyACM0 --listen 127.0.0.1:5285")
final class ProxyCommand extends Subcommand {
  @Option(
      names = "--listen",
      paramLabel = "[HOST:]PORT|unix:PATH",
      description =
          "Where the host connects. Default: 127.0.0.1:5285. Port 0 takes any that is free. Only its owner and group may use a Unix socket.")
  private @Nullable String listen;

  @Mixin private LiveFlags live = new LiveFlags();
  @Mixin private PluginOptions plugins = new PluginOptions();
  @Mixin private FormatFlag format = new FormatFlag();

  @Override
  public Integer call() throws IOException {
    Services services = wire(plugins.folders());
    ResultOutput output = new ResultOutput(terminal(), format, null, List.of());
    Mapping keys = live.over(Mapping.empty("a proxy", Place.named("afh")));
    ProxyRun proxy = services.liveRuns().readProxy(Flags.over(keys, "--listen", listen));
    LiveFlags.checkOutputs(proxy.settings(), List.of());

    LiveOutcome outcome =
        proxy.run(
            afh().clock(),
            LiveDisplay.orLog(terminal(), afh().clock()),
            address -> {},
            terminal().catchInterrupt());
    int code = AfhCommand.SUCCESS;
    if (outcome.results().isPresent()) {
      code = output.deliver(outcome.results().get());
    } else if (outcome.errors().isEmpty()) {
      // Making links is the host's business, so a proxy without any has not failed.
      terminal().say("No link reported, so there are no results.");
    }
    outcome.errors().forEach(terminal()::error);
    return outcome.errors().isEmpty() ? code : AfhCommand.FAILURE;
  }
}
