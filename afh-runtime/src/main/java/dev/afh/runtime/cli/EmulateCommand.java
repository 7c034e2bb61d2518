package dev.afh.runtime.cli;

import dev.afh.api.Durations;
import dev.afh.firmware.emulator.BoardSettings;
import dev.afh.firmware.emulator.Radio;
import dev.afh.firmware.emulator.VirtualBoard;
import dev.afh.firmware.transport.SocketListener;
import dev.afh.io.Input;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Peripherals;
import dev.afh.runtime.live.SimulatedRadio;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.wiring.Installation;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "emulate",
    description =
        "Serves a virtual nRF52840 on a socket, until Ctrl-C, to try 'afh run' without a board.",
    footer = "%nExample:%n  afh emulate --scenario fast-dynamics --speed 10")
final class EmulateCommand extends Subcommand {
  private static final int EVENTS_TO_TIME_OUT = 8;
  private static final List<String> HOST_KEYS = List.of("peripheral_latency", "policy_samples");

  @Option(
      names = "--experiment",
      paramLabel = "FILE",
      description = "Serve its peripherals on one radio, in its first source. Flags override it.")
  private @Nullable Path experiment;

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
      paramLabel = "[HOST:]PORT|unix:PATH",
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
  private @Nullable String peripherals;

  @Option(
      names = "--firmware",
      paramLabel = "current|legacy|no_qos",
      description = "13-byte reports and surveys, 10-byte reports, or none. Default: current.")
  private String firmware = "current";

  @Option(
      names = "--set",
      paramLabel = "link.KEY=VALUE",
      description =
          "Its traffic, in the keys of the packet model, such as link.payload_bytes=244. NAME.KEY is one peripheral's.")
  private List<String> assignments = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    int count =
        Values.integer(
            Flags.node("--peripherals", Objects.requireNonNullElse(peripherals, "1")),
            1,
            BoardSettings.MAX_PERIPHERALS);
    double topSpeed = Values.number(Flags.node("--speed", speed), 1, 10_000);
    BoardSettings.Firmware imitated =
        Values.choice(Flags.node("--firmware", firmware), BoardSettings.Firmware.values());
    long radioSeed = Values.seed(Flags.node("--seed", seed));
    SocketAddress address = Place.named("--listen").checked(() -> SocketListener.parse(listen));
    Mapping keys = keys();
    Case source = Installation.wire(terminal()).experiments().readForBoard(keys);
    List<PeripheralInfo> several = source.info().peripherals();
    if (peripherals != null && !several.isEmpty()) {
      throw Place.named("--peripherals")
          .error(
              (keys.has(Peripherals.KEY)
                      ? "the experiment lists the peripherals"
                      : "the recording's connections are the peripherals")
                  + "; leave the flag out");
    }
    warnOfHostKeys(keys);
    BoardSettings settings =
        several.isEmpty()
            ? new BoardSettings(count, topSpeed, imitated)
            : new BoardSettings(
                several.stream().map(PeripheralInfo::name).toList(), topSpeed, imitated);
    BooleanSupplier isStopped = terminal().catchInterrupt();
    try (VirtualBoard board =
        listen(
            address,
            settings,
            () ->
                several.isEmpty()
                    ? new SimulatedRadio(source.environment(), source.link().packets(), radioSeed)
                    : new SimulatedRadio(
                        source.environment(), several, source.heard(), radioSeed))) {
      stdout().write("listening on " + board.portName() + "\n");
      stdout().flush();
      for (int i = 0; i < several.size(); i++) {
        terminal().say(BoardSettings.address(i) + "  " + several.get(i).name());
      }
      terminal()
          .say(
              "A virtual nRF52840 in "
                  + source.name()
                  + ". In another terminal: afh run --port "
                  + board.portName()
                  + hostFlags(several));
      while (!isStopped.getAsBoolean()) {
        afh().clock().pause(Duration.ofMillis(50));
      }
    }
    return AfhCommand.SUCCESS;
  }

  /** What {@code afh run} needs to hold every peripheral. */
  private static String hostFlags(List<PeripheralInfo> several) {
    StringBuilder flags = new StringBuilder(" --peer");
    for (int i = 0; i < Math.max(1, several.size()); i++) {
      flags.append(' ').append(BoardSettings.address(i));
    }
    Duration interval = SimulatedRadio.intervalThatHolds(several);
    if (interval.compareTo(LinkSettings.DEFAULTS.interval()) > 0) {
      flags.append(" --set link.interval=").append(Durations.format(interval));
    }
    Duration timeout = interval.multipliedBy(EVENTS_TO_TIME_OUT);
    if (timeout.compareTo(LinkSettings.DEFAULTS.supervisionTimeout()) > 0) {
      flags.append(" --set link.supervision_timeout=").append(Durations.format(timeout));
    }
    return flags.toString();
  }

  /** A virtual board has its own air and traffic, and its host decides the rest of its links. */
  private static boolean isHostKey(String key) {
    return LinkKeys.ALL.contains(key) && (!LinkKeys.isModelKey(key) || HOST_KEYS.contains(key));
  }

  /** An experiment is written for other commands too, so it is not refused for them. */
  private void warnOfHostKeys(Mapping keys) {
    List<String> unused =
        Stream.concat(
                Stream.of(keys),
                keys.find(Peripherals.KEY).stream().flatMap(list -> Values.list(list).stream()))
            .flatMap(owner -> Mapping.of(owner).mapping("link").entries().stream())
            .map(key -> key.name().substring(key.name().lastIndexOf('.') + 1))
            .filter(EmulateCommand::isHostKey)
            .distinct()
            .toList();
    if (!unused.isEmpty()) {
      terminal()
          .warn(
              "these keys have no effect on a virtual board, as its host decides them: "
                  + String.join(", ", unused));
    }
  }

  /** The experiment with the flags laid over it, and with one source at most. */
  private Mapping keys() {
    if (trace != null && scenario != null) {
      throw new InputException("a board has one radio; give either --scenario or --trace");
    }
    Mapping keys =
        experiment == null
            ? Mapping.empty("an experiment", Place.named("--set"))
            : Input.read(experiment, input -> Yaml.read(input, "an experiment", terminal()));
    Mapping link = Flags.overLinks(keys.mapping("link"), assignments);
    for (Node key : link.entries()) {
      if (experiment == null && isHostKey(key.name())) {
        throw key.place()
            .error(
                key.name()
                    + " has no effect on a virtual board, as its host decides it; leave it out");
      }
    }
    Mapping flagged =
        Flags.over(
            Flags.over(Mapping.empty("a source", Place.named("emulate")), "--trace", trace),
            "--scenario",
            scenario);
    if (!flagged.entries().isEmpty()) {
      keys = Flags.replace(keys, "sources", List.of(flagged));
    } else if (keys.find("sources").orElse(null) instanceof Node.Sequence sources
        && sources.items().size() > 1) {
      terminal()
          .warn(
              sources.place()
                  + ": a board has one radio, so it takes the first of these sources; --scenario or --trace gives it another");
      keys = Flags.replace(keys, "sources", sources.items().subList(0, 1));
    }
    return traceFlags.overExperiment(keys.with(link));
  }

  private VirtualBoard listen(
      SocketAddress address, BoardSettings settings, Supplier<Radio> radios) {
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
