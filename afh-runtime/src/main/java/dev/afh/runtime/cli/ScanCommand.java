package dev.afh.runtime.cli;

import dev.afh.firmware.hci.Advertiser;
import dev.afh.firmware.host.Board;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.io.Place;
import dev.afh.io.TextTable;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.SettingNames;
import dev.afh.io.settings.Values;
import dev.afh.runtime.live.LiveReader;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "scan",
    description = "Lists the devices that a board hears advertising.",
    footer = "%nExample:%n  afh scan --port /dev/ttyACM0")
final class ScanCommand extends Subcommand {
  @Mixin private PortFlags port = new PortFlags();

  @Option(names = "--duration", paramLabel = "TIME", description = "Default: 3s.")
  private String duration = "3s";

  @Override
  public Integer call() throws IOException {
    Duration time =
        Values.duration(
            Flags.node("--duration", duration), Duration.ofMillis(100), Duration.ofHours(1));
    List<Advertiser> heard =
        Board.scan(
            LiveReader.port(port.over(Mapping.empty("a scan", Place.named("scan")))),
            Nordic.VENDOR,
            afh().clock(),
            time,
            terminal().catchInterrupt());
    if (heard.isEmpty()) {
      terminal()
          .say(
              "Nothing was heard. Check that the peripheral is on, is not connected elsewhere, and uses legacy advertising.");
    } else {
      TextTable table = new TextTable("llrll");
      table.row("address", "type", "dBm", "connectable", "name");
      heard.stream()
          .sorted(Comparator.comparingInt(device -> -device.rssiDbm()))
          .forEach(
              device ->
                  table.row(
                      device.address().toString(),
                      SettingNames.of(device.type()),
                      Integer.toString(device.rssiDbm()),
                      device.isConnectable() ? "yes" : "no",
                      device.name()));
      table.writeTo(stdout());
    }
    return AfhCommand.SUCCESS;
  }
}
