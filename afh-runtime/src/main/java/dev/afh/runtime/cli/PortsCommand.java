package dev.afh.runtime.cli;

import dev.afh.firmware.transport.SerialTransport;
import dev.afh.io.TextTable;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "ports",
    description = "Lists this machine's serial ports.",
    footer = "%nExample:%n  afh ports")
final class PortsCommand extends Subcommand {
  @Override
  public Integer call() throws IOException {
    List<SerialTransport.Listing> ports = SerialTransport.list();
    if (ports.isEmpty()) {
      terminal()
          .say(
              "There is no serial port. Plug a board in, or try a virtual one with 'afh emulate'.");
    } else {
      TextTable table = new TextTable("llll");
      table.row("port", "description", "serial number", "");
      ports.forEach(
          port -> table.row(port.device(), port.description(), port.serialNumber(), port.hint()));
      table.writeTo(stdout());
    }
    return AfhCommand.SUCCESS;
  }
}
