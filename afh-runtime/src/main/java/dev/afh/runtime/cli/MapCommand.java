package dev.afh.runtime.cli;

import dev.afh.api.ChannelMap;
import dev.afh.io.InputException;
import dev.afh.io.MapReading;
import dev.afh.runtime.report.MapReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "map",
    description =
        "Shows a channel map as channels, MHz, the Wi-Fi channels avoided and bytes for C.",
    footer = "%nExample:%n  afh map ff 07 c0 ff 1f")
final class MapCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "TEXT",
      description = "Channels (0-10,22-36), ten hex digits, or five bytes in wire order.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = "--wire",
      description = "The digits are bytes in wire order, as Wireshark shows them.")
  private boolean isWireOrder;

  @Option(names = "--format", paramLabel = "table|json", description = "Default: table.")
  private String format = "table";

  @Override
  public Integer call() throws IOException {
    boolean wantsJson = Flags.wantsJson(format);
    String text = String.join(" ", words);
    List<MapReading> readings = read(text);
    MapReport report = new MapReport(readings);
    if (wantsJson) {
      report.writeJson(stdout());
    } else {
      report.writeText(stdout());
    }
    stdout().flush();
    MapReading first = readings.get(0);
    if (!isWireOrder && first.order() == MapReading.Order.WIRE && MapReading.isTenDigits(text)) {
      terminal()
          .warn(
              "only wire order makes these digits a map; YAML and flags take the other byte order, so write "
                  + first.map()
                  + " there");
    }
    if (first.map().size() < ChannelMap.MIN_CHANNELS) {
      terminal().warn("a link needs at least 2 channels, so it cannot use this map");
    }
    return AfhCommand.SUCCESS;
  }

  private List<MapReading> read(String text) {
    try {
      return isWireOrder ? List.of(MapReading.ofWire(text)) : MapReading.all(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }
}
