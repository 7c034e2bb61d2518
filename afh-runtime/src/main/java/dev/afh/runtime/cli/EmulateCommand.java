package dev.afh.runtime.cli;

import dev.afh.firmware.emulator.BoardSettings;
import dev.afh.firmware.emulator.Radio;
import dev.afh.firmware.emulator.VirtualBoard;
import dev.afh.firmware.transport.TcpListener;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.live.SimulatedRadio;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.wiring.Installation;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "emulate",
    description =
        "Serves a virtual nRF52840 over TCP, until Ctrl-C, to try 'afh run' without a board.",
    footer = "%nExample:%n  afh emulate --scenario fast-dynamics --speed 10")
final class EmulateCommand extends Subcommand {
  private static final List<String> HOST_KEYS = List.of("peripheral_latency", "policy_samples");

  @Option(
      names = "--scenario",
      paramLabel = "NAME|FILE",
      description = "Its radio. Default: constant-wifi.")
  private @Nullable String scenario;

  @Option(names = "--trace", paramLabel = "FILE", description = "A recording as its radio.")
  private @Nullable String trace;

  @Mixin private TraceFlags traceFlags = new TraceFlags();

  @Option(
      names = "--listen",
      paramLabel = "[HOST:]PORT",
      description = "Default: 127.0.0.1:5284. Port 0 takes any that is free.")
  private String listen = "5284";

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Times real time, from 1 to 10000. Default: 1.")
  private String speed = "1";

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
  private String seed = "1";

  @Option(
      names = "--peripherals",
      paramLabel = "N",
      description = "How many advertise, from C0:00:00:00:00:01 up. Default: 1.")
  private String peripherals = "1";

  @Option(
      names = "--firmware",
      paramLabel = "current|legacy|no_qos",
      description = "13-byte reports and surveys, 10-byte reports, or none. Default: current.")
  private String firmware = "current";

  @Option(
      names = "--set",
      paramLabel = "link.KEY=VALUE",
      description = "Its traffic, in the keys of the packet model, such as link.payload_bytes=244.")
  private List<String> assignments = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    BoardSettings settings =
        new BoardSettings(
            Values.integer(
                Flags.node("--peripherals", peripherals), 1, BoardSettings.MAX_PERIPHERALS),
            Values.number(Flags.node("--speed", speed), 1, 10_000),
            Values.choice(Flags.node("--firmware", firmware), BoardSettings.Firmware.values()));
    long radioSeed = Values.seed(Flags.node("--seed", seed));
    InetSocketAddress address = Place.named("--listen").checked(() -> TcpListener.parse(listen));

    Mapping linkKeys = Flags.overLink(Mapping.empty("link", Place.named("--set")), assignments);
    Node entry = source();
    linkKeys.entries().forEach(EmulateCommand::checkLinkKey);
    Case source = Installation.wire(terminal()).sources().read(entry, linkKeys);

    BooleanSupplier isStopped = terminal().catchInterrupt();
    try (VirtualBoard board =
        listen(
            address,
            settings,
            () -> new SimulatedRadio(source.environment(), source.link().packets(), radioSeed))) {
      stdout().write("listening on " + board.portName() + "\n");
      stdout().flush();
      terminal()
          .say(
              "A virtual nRF52840 in "
                  + source.name()
                  + ". In another terminal: afh run --port "
                  + board.portName()
                  + " --peer "
                  + BoardSettings.address(0));
      while (!isStopped.getAsBoolean()) {
        afh().clock().pause(Duration.ofMillis(50));
      }
    }
    return AfhCommand.SUCCESS;
  }

  /** A virtual board has its own air and traffic, and its host decides the rest of its links. */
  private static void checkLinkKey(Node key) {
    if (!LinkKeys.isModelKey(key.name()) || HOST_KEYS.contains(key.name())) {
      throw key.place()
          .error(
              key.name()
                  + " has no effect on a virtual board, as its host decides it; leave it out");
    }
  }

  private Node source() {
    if (trace != null && scenario != null) {
      throw new InputException("a board has one radio; give either --scenario or --trace");
    }
    Mapping keys = Mapping.empty("a source", Place.named("emulate"));
    return traceFlags.over(
        trace != null
            ? Flags.over(keys, "--trace", trace)
            : Flags.over(
                keys, "--scenario", Objects.requireNonNullElse(scenario, "constant-wifi")));
  }

  private VirtualBoard listen(
      InetSocketAddress address, BoardSettings settings, Supplier<Radio> radios) {
    VirtualBoard.Log log =
        new VirtualBoard.Log() {
          @Override
          public void note(String message) {
            terminal().say(message);
          }

          @Override
          public void complain(String message) {
            terminal().warn("the host broke a rule: " + message);
          }
        };
    return new VirtualBoard(address, settings, afh().clock(), radios, log);
  }
}
